/* SPDX-License-Identifier: GPL-2.0 */
/* One rule, from words and back to them; and a set of rules. */
#ifndef RINGCTL_RULE_H
#define RINGCTL_RULE_H

#include "options.h"
#include "rules/target.h"

/* Returned by value, as struct quantity is. */
struct words {
	char text[N_RING_LABEL_SIZE + 512];
};

struct rule_set {
	unsigned int count;
	struct n_ring_rule rules[N_RING_RULES_MAX];
};

#define for_each_rule(rule, set) \
	for (typeof(&(set)->rules[0]) rule = (set)->rules; rule < (set)->rules + (set)->count; rule++)

enum status rule_make(const char *target, const struct arguments *arguments,
		      struct n_ring_rule *rule);
bool rule_makes_frames(const struct n_ring_rule *rule);
const char *rule_newest_option(const struct n_ring_rule *rule);
struct words rule_format(const struct n_ring_rule *rule);
struct words rule_format_settings(const struct n_ring_settings *settings);
void rule_print_json_members(const struct n_ring_rule *rule);
bool rule_equals(const struct n_ring_rule *one, const struct n_ring_rule *other);

struct rule_set *rule_set_new(void);
const struct n_ring_rule *rule_set_find(const struct rule_set *set, const char *label);
const struct n_ring_rule *rule_set_choose(const struct rule_set *set, const char *name);
enum status rule_set_put(struct rule_set *set, const struct n_ring_rule *rule);
void rule_set_remove(struct rule_set *set, const char *label);
void rule_set_sort(struct rule_set *set);

#endif
