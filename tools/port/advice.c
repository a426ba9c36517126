// SPDX-License-Identifier: GPL-2.0
/* Finds a target that "ringctl enable" takes, and that no other rule would outrank. */
#include <string.h>

#include "port/advice.h"
#include "port/control.h"

/* Of the rules for a device, the module takes the first. */
static const struct n_ring_rule *rule_of_device(const char *name)
{
	size_t count;
	const struct n_ring_rule *rules = control_rules(&count);

	if (!rules)
		return NULL;
	for (size_t i = 0; i < count; i++)
		if (rules[i].scope == N_RING_SCOPE_DEVICE && !strcmp(rules[i].device, name))
			return &rules[i];
	return NULL;
}

/* For the terminal at @path. Valid until the next call. */
const char *advice_target(const char *path)
{
	static struct n_ring_terminal terminal;
	const struct n_ring_rule *rule;

	if (control_call_on(path, N_RING_CTL_GET_TERMINAL, &terminal))
		return starts_with(path, "/dev/pts/") ? "pty" : path;
	if (starts_with(terminal.name, "pts"))
		return "pty";
	rule = rule_of_device(terminal.name);
	if (rule)
		return rule->label;
	/* A link from elsewhere takes no rule. */
	return starts_with(path, "/dev/") ? path : terminal.name;
}
