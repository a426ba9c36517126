/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping FIFO triggers and latency timers as the rules need them. */
#ifndef RINGCTL_HARDWARE_H
#define RINGCTL_HARDWARE_H

#include "port/lease.h"
#include "rules/rule.h"

void hardware_follow(const struct rule_set *set, const char *name, bool quietly);
void hardware_follow_all(struct rule_set *set);
enum status hardware_end_lease(const struct lease *lease, struct port *port);
bool hardware_is_adjustable(const char *name);
bool hardware_would_change(const struct n_ring_rule *rule, const char *name);

#endif
