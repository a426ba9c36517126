/* SPDX-License-Identifier: GPL-2.0 */
/* Signals that ask a long-running command to tidy up and end. */
#ifndef RINGCTL_STOP_H
#define RINGCTL_STOP_H

#include <poll.h>
#include <stdbool.h>

void stop_catch_signals(void);
bool stop_requested(void);
void stop_poll(struct pollfd *watches, nfds_t count, int timeout_ms);

#endif
