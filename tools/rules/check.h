/* SPDX-License-Identifier: GPL-2.0 */
/* Warnings about a rule that loads, but cannot do what was meant. */
#ifndef RINGCTL_RULES_CHECK_H
#define RINGCTL_RULES_CHECK_H

#include "port/check.h"
#include "rules/rule.h"

struct plan rule_plan(const struct n_ring_rule *rule, const char *name);
void check_rule(const struct n_ring_rule *rule, const char *name);
void check_new_rule(const struct rule_set *set, const struct n_ring_rule *rule, bool is_in_force);

#endif
