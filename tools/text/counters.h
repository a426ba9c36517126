/* SPDX-License-Identifier: GPL-2.0 */
/* A terminal's counters, by name. */
#ifndef RINGCTL_COUNTERS_H
#define RINGCTL_COUNTERS_H

#include <linux/n_ring.h>

void counters_print_table(const struct n_ring_counters *counters);
void counters_print_json(const struct n_ring_counters *counters);
void counters_print_losses(const struct n_ring_counters *counters);

#endif
