/* SPDX-License-Identifier: GPL-2.0 */
/* Doing what the core's events ask: flow control, signals and their flush. */
#ifndef NRING_KEYS_H
#define NRING_KEYS_H

#include "port.h"

/* Whether a key could start output. */
static inline bool nring_keys_stopped(struct tty_struct *tty)
{
	return READ_ONCE(tty->flow.stopped) && !READ_ONCE(tty->flow.tco_stopped);
}

/* Needs port->lock. */
void nring_keys_act(struct nring_port *port, enum nring_event event);

#endif
