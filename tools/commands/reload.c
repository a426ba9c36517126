// SPDX-License-Identifier: GPL-2.0
/* ringctl reload: make a file's rules the kernel's, all or nothing. */
#include <stdio.h>
#include <string.h>

#include "commands/commands.h"
#include "port/control.h"
#include "rules/check.h"
#include "rules/file.h"
#include "rules/hardware.h"
#include "rules/kernel.h"

/* udev tells us of a link just before it makes it, so what it said outlasts a reload. */
static void bind(struct n_ring_rule *rule, const struct rule_set *before)
{
	const struct n_ring_rule *old = rule_set_find(before, rule->label);

	if (old && tty_exists(old->device))
		memcpy(rule->device, old->device, sizeof(rule->device));
	target_bind(rule);
}

static void check_all(const struct rule_set *set, bool is_in_force)
{
	for_each_rule(rule, set)
		check_new_rule(set, rule, is_in_force);
}

/* It needs neither root nor the module. */
static enum status only_check(const char *path)
{
	struct rules_file file;
	enum status status = rules_file_read(&file, path);

	if (status)
		return status;
	for_each_rule(rule, file.set) {
		target_check_node(rule);
		target_bind(rule);
	}
	check_all(file.set, false);
	printf("%s would load, with %u rule%s. Nothing is changed.\n", file.path, file.set->count,
	       file.set->count == 1 ? "" : "s");
	return STATUS_OK;
}

int command_reload(const char *path, struct arguments *arguments)
{
	struct kernel_rules before;
	struct rules_file file;
	enum status status;

	if (arguments->check)
		return only_check(path);
	status = kernel_rules_lock() ?: rules_file_read(&file, path);
	if (status)
		return status;
	if (file.set->count)
		control_load_module();
	if (file.set->count || control_may_hold_rules())
		status = control_require("ringctl reload");
	if (!status)
		status = kernel_rules_get(&before);
	if (status)
		return status;

	for_each_rule(rule, file.set) {
		/* Only a warning: what is plugged in must not decide whether a boot gets its rules. */
		target_check_node(rule);
		bind(rule, before.set);
	}
	if (control_is_available())
		status = kernel_rules_set(file.set);
	if (status)
		return status;

	printf("%u rule%s in force.\n", file.set->count, file.set->count == 1 ? " is" : "s are");
	hardware_follow_all(file.set);
	fflush(stdout);
	check_all(file.set, true);
	kernel_rules_warn_if_off(&before);
	return STATUS_OK;
}
