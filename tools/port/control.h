/* SPDX-License-Identifier: GPL-2.0 */
/* The module's control device, which reaches a terminal without opening it. */
#ifndef RINGCTL_CONTROL_H
#define RINGCTL_CONTROL_H

#include <linux/n_ring_control.h>
#include <stdbool.h>

#include "text/report.h"

static inline bool terminal_is_on_ring(const struct n_ring_terminal *terminal)
{
	return terminal->state == N_RING_STATE_ATTACHED || terminal->state == N_RING_STATE_BY_RULE;
}

bool control_is_available(void);
bool control_may_hold_rules(void);
void control_load_module(void);
enum status control_require(const char *purpose);
enum status control_fail_old_module(const char *purpose);

int control_call(unsigned long request, void *argument);
const struct n_ring_rule *control_rules(size_t *count);
int control_call_on(const char *path, unsigned long request, struct n_ring_terminal *terminal);

#endif
