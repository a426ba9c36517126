/* SPDX-License-Identifier: GPL-2.0 */
/* The rules that are in force, and the right to change them. */
#ifndef RINGCTL_KERNEL_H
#define RINGCTL_KERNEL_H

#include "rules/rule.h"

/* Holds the lock, and the hardware's values from before we lowered them. */
#define RUN_DIRECTORY "/run/n-ring"

/**
 * struct kernel_rules - what the module holds
 * @set: its rules; none if there is no control device
 * @are_off: it was loaded with rules=off
 * @fallbacks: terminals that got n_tty for want of memory
 */
struct kernel_rules {
	struct rule_set *set;
	bool are_off;
	unsigned long long fallbacks;
};

enum status kernel_rules_lock(void);
enum status kernel_rules_get(struct kernel_rules *rules);
enum status kernel_rules_set(struct rule_set *set);
void kernel_rules_warn_if_off(const struct kernel_rules *rules);

#endif
