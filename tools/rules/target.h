/* SPDX-License-Identifier: GPL-2.0 */
/* What a rule is for: a class, a device or a link, and the terminal that it stands for now. */
#ifndef RINGCTL_RULES_TARGET_H
#define RINGCTL_RULES_TARGET_H

#include <linux/n_ring_control.h>
#include <stdbool.h>

#include "text/report.h"

/* Returned by value. The kernel's name for a terminal; empty if there is none. */
struct tty_name {
	char text[N_RING_TTY_NAME_SIZE];
};

unsigned int target_scope(const char *word);
enum status target_parse(const char *word, struct n_ring_rule *rule);
const char *target_in_dev(const char *name);
bool target_is_link(const struct n_ring_rule *rule);
bool target_is_serial(const struct n_ring_rule *rule);
enum status target_check_node(const struct n_ring_rule *rule);
void target_bind(struct n_ring_rule *rule);
void target_unbind(struct n_ring_rule *rule);

unsigned int tty_class(const char *name);
bool tty_is_alias(const char *name);
bool tty_exists(const char *name);
void tty_for_each(void (*visit)(const char *name, void *context), void *context);

#endif
