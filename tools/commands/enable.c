// SPDX-License-Identifier: GPL-2.0
/* ringctl enable and disable: change one rule, in the kernel and in the file or in neither. */
#include <stdio.h>
#include <string.h>

#include "commands/commands.h"
#include "port/control.h"
#include "port/reach.h"
#include "rules/check.h"
#include "rules/file.h"
#include "rules/hardware.h"
#include "rules/kernel.h"

#define NAMES_SHOWN 16

/**
 * struct change - one rule's coming or going
 * @target: the rule; for "disable", only its target counts
 * @enables: it comes
 * @runtime: the file is left alone
 * @file: the file, unless @runtime
 * @before: what the kernel had
 * @after: what it is to have
 * @open_count: the open terminals that the change concerns, as they are listed
 */
struct change {
	struct n_ring_rule target;
	bool enables;
	bool runtime;
	struct rules_file file;
	struct kernel_rules before;
	struct rule_set *after;
	unsigned int open_count;
};

static enum status begin(struct change *change)
{
	enum status status = kernel_rules_lock();

	if (!status && !change->runtime)
		status = rules_file_read(&change->file, NULL);
	if (!status && change->enables) {
		control_load_module();
		status = control_require("ringctl enable");
	}
	return status ?: kernel_rules_get(&change->before);
}

/* The file is written first and renamed last, so that little can fail once the kernel has agreed. */
static enum status apply(struct change *change)
{
	const struct n_ring_rule *rule = change->enables ? &change->target : NULL;
	enum status status = STATUS_OK;

	change->after = rule_set_new();
	*change->after = *change->before.set;
	if (rule)
		status = rule_set_put(change->after, rule);
	else
		rule_set_remove(change->after, change->target.label);
	if (!status && !change->runtime)
		status = rules_file_draft(&change->file, change->target.label, rule);
	if (!status && control_is_available())
		status = kernel_rules_set(change->after);
	if (status) {
		rules_file_abandon(&change->file);
		return status;
	}

	status = rules_file_commit(&change->file);
	if (status && control_is_available())
		kernel_rules_set(change->before.set);
	return status;
}

static void list_if_open(const char *name, void *context)
{
	struct change *change = context;
	const struct n_ring_rule *rule;
	struct n_ring_terminal terminal;

	rule = rule_set_choose(change->enables ? change->after : change->before.set, name);
	if (!rule || strcmp(rule->label, change->target.label) ||
	    control_call_on(reach_node_of(name).path, N_RING_CTL_GET_TERMINAL, &terminal) ||
	    terminal.state == N_RING_STATE_CLOSED)
		return;
	/* Where n_ring is to go, one that is not on it has nothing to wait for. */
	if (change->enables == !!(rule->flags & N_RING_RULE_EXCLUDE) &&
	    terminal.state != N_RING_STATE_BY_RULE)
		return;

	if (!change->open_count++)
		printf("Open now, and so unchanged until opened afresh:");
	if (change->open_count <= NAMES_SHOWN)
		printf(" %s", target_in_dev(reach_node_of(name).path));
}

static void report_effects(struct change *change)
{
	hardware_follow_all(change->after);
	tty_for_each(list_if_open, change);
	if (change->open_count > NAMES_SHOWN)
		printf(" and %u more", change->open_count - NAMES_SHOWN);
	if (change->open_count)
		putchar('\n');
	fflush(stdout);
}

static void report_device(const struct change *change)
{
	const struct n_ring_rule *rule = &change->target, *winner;

	if (rule->scope != N_RING_SCOPE_DEVICE)
		return;
	winner = rule_set_choose(change->after, rule->device);
	if (!tty_exists(rule->device))
		printf("%s is not there now; the rule waits for it.\n", rule->label);
	else if (strcmp(winner->label, rule->label))
		printf("The rule for %s comes first for this device.\n", winner->label);
}

static void advise_on_frames(const struct n_ring_rule *rule)
{
	struct plan plan = rule_plan(rule, rule->device);
	unsigned int shortest_us = plan_shortest_gap_us(&plan);

	if (!rule_makes_frames(rule))
		return;
	if (shortest_us)
		printf("At %u baud, a silence of %s is sure to end a frame on %s.\n", plan.line.baud,
		       format_time(shortest_us).text, rule->device);
	if (!(rule->flags & N_RING_RULE_RAW))
		printf("There are frames only in raw mode. Unless the program sets that itself, %s.\n",
		       target_is_serial(rule) ? "add --raw" : "run: stty raw -echo");
	if (plan.settings.frame_gap_us)
		printf("A reader gets nothing until a frame has ended. That does not suit a program with\n"
		       "timeouts or time stamps of its own, such as libmodbus or gpsd; for a Modbus\n"
		       "client, use --turnaround modbus instead.\n");
}

int command_enable(const char *name, struct arguments *arguments)
{
	struct change change = { .enables = true, .runtime = arguments->runtime };
	const struct n_ring_rule *old;
	enum status status;

	status = rule_make(name, arguments, &change.target) ?:
		 target_check_node(&change.target) ?: begin(&change);
	if (status)
		return status;
	target_bind(&change.target);
	status = apply(&change);
	if (status)
		return status;

	printf("Enabled%s: %s\n", change.runtime ? " until the next boot or reload" : "",
	       rule_format(&change.target).text);
	old = rule_set_find(change.before.set, change.target.label);
	if (old && !rule_equals(old, &change.target))
		printf("It replaces: %s\n", rule_format(old).text);
	report_device(&change);
	report_effects(&change);
	advise_on_frames(&change.target);
	fflush(stdout);
	check_new_rule(change.after, &change.target, true);
	kernel_rules_warn_if_off(&change.before);
	return STATUS_OK;
}

/* The rule in @set, other than its own, that puts a target on n_ring; or NULL. */
static const struct n_ring_rule *covering(const struct rule_set *set,
					  const struct n_ring_rule *target)
{
	const struct n_ring_rule *rule;

	if (target->scope != N_RING_SCOPE_DEVICE)
		rule = rule_set_find(set, "all");
	else if (target->device[0])
		rule = rule_set_choose(set, target->device);
	else
		rule = rule_set_find(set, "serial") ?: rule_set_find(set, "all");
	return rule && !(rule->flags & N_RING_RULE_EXCLUDE) ? rule : NULL;
}

static void explain_cover(const struct change *change, const struct n_ring_rule *cover)
{
	const char *label = change->target.label, *runtime = change->runtime ? " --runtime" : "";

	if (cover->scope == N_RING_SCOPE_DEVICE)
		note("the rule for %s puts %s on n_ring; to remove that: ringctl disable %s%s",
		     cover->label, label, cover->label, runtime);
	else
		note("the rule for %s puts %s on n_ring; to leave it out: ringctl enable %s --exclude%s",
		     cover->label, label, label, runtime);
}

/* That is no failure, unless what the user wants off n_ring stays on it. */
static enum status report_no_rule(const struct change *change)
{
	const struct n_ring_rule *cover = covering(change->before.set, &change->target);

	if (cover) {
		explain_cover(change, cover);
		return STATUS_FAILED;
	}
	if (change->target.scope == N_RING_SCOPE_ALL && change->before.set->count)
		return fail(STATUS_FAILED,
			    "there is no rule for the class all; disable each rule that ringctl list shows");
	printf("There is no rule for %s.\n", change->target.label);
	hardware_follow_all(change->before.set);
	return STATUS_OK;
}

int command_disable(const char *name, struct arguments *arguments)
{
	struct change change = { .runtime = arguments->runtime };
	const char *label = change.target.label;
	const struct n_ring_rule *old, *cover;
	enum status status;

	status = target_parse(name, &change.target) ?: begin(&change);
	/* Rules that are out of our reach must not pass for none. */
	if (!status && control_may_hold_rules())
		status = control_require("ringctl disable");
	if (status)
		return status;
	target_bind(&change.target);

	old = rule_set_find(change.before.set, label);
	if (!old && !change.runtime)
		old = rule_set_find(change.file.set, label);
	if (!old)
		return report_no_rule(&change);
	status = apply(&change);
	if (status)
		return status;

	printf("Disabled%s: %s\n", change.runtime ? " until the next boot or reload" : "",
	       rule_format(old).text);
	report_effects(&change);
	cover = covering(change.after, &change.target);
	if (cover && !(old->flags & N_RING_RULE_EXCLUDE))
		explain_cover(&change, cover);
	return STATUS_OK;
}
