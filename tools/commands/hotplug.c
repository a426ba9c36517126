// SPDX-License-Identifier: GPL-2.0
/* ringctl hotplug: udev's word that a terminal has come with these links, or gone. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/commands.h"
#include "port/control.h"
#include "rules/hardware.h"
#include "rules/kernel.h"

/* udev may give several links in one word, with spaces between. */
static bool is_among(const char *label, char **links)
{
	const char *wanted = target_in_dev(label);

	for (; *links; links++) {
		for (const char *link = *links; *link; link += strspn(link, " ")) {
			const char *name = target_in_dev(link);

			link += strcspn(link, " ");
			if (link - name == (ptrdiff_t)strlen(wanted) &&
			    !strncmp(name, wanted, link - name))
				return true;
		}
	}
	return false;
}

/* Two adapters with no serial number share a link, which then goes back to the other. */
static void release(struct n_ring_rule *rule, const char *name, bool has_gone)
{
	target_unbind(rule);
	target_bind(rule);
	if (has_gone && !strcmp(rule->device, name))
		target_unbind(rule);
}

/* A link that udev did not tell of was made by a later file of its rules, or by hand. */
static bool leads_to(const struct n_ring_rule *rule, const char *name)
{
	struct n_ring_rule now = *rule;

	target_unbind(&now);
	target_bind(&now);
	return !strcmp(now.device, name);
}

static bool rebind(struct rule_set *set, const char *name, char **links)
{
	const char *action = getenv("ACTION");
	bool has_gone = !*links && (!action || !strcmp(action, "remove")), changed = false;

	for_each_rule(rule, set) {
		bool was_bound = !strcmp(rule->device, name);

		if (rule->scope != N_RING_SCOPE_DEVICE)
			continue;
		if (is_among(rule->label, links) || (!has_gone && leads_to(rule, name)))
			snprintf(rule->device, sizeof(rule->device), "%s", name);
		else if (was_bound && target_is_link(rule))
			release(rule, name, has_gone);
		changed |= was_bound != !strcmp(rule->device, name);
	}
	return changed;
}

int command_hotplug(const char *device, struct arguments *arguments)
{
	const char *name = target_in_dev(device);
	struct kernel_rules rules;
	enum status status;

	if (!*name || strchr(name, '/') || strlen(name) >= N_RING_TTY_NAME_SIZE)
		return fail(STATUS_USAGE, "'%s' is not the kernel's name for a terminal, as ttyUSB0 is",
			    device);
	if (!control_is_available())
		return STATUS_OK;

	status = kernel_rules_lock() ?: kernel_rules_get(&rules);
	if (!status && rebind(rules.set, name, arguments->command + 1))
		status = kernel_rules_set(rules.set);
	if (!status)
		hardware_follow(rules.set, name, true);
	return status;
}
