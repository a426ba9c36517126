/* SPDX-License-Identifier: GPL-2.0 */
/* Hardware that hands bytes over in batches, and so makes silences of its own. */
#ifndef RINGCTL_BATCHING_H
#define RINGCTL_BATCHING_H

#include "port/port.h"

void batching_warn(const struct port *port, unsigned int gap_us);
unsigned int batching_lower_trigger(const struct port *port, unsigned int gap_us);
void batching_restore_trigger(const struct port *port, unsigned int level);

#endif
