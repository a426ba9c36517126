/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping FIFO triggers and latency timers as the rules need them. */
#ifndef RINGCTL_HARDWARE_H
#define RINGCTL_HARDWARE_H

#include "rules/rule.h"

void hardware_follow(const struct rule_set *set, const char *name, bool quietly);
void hardware_follow_all(struct rule_set *set);

#endif
