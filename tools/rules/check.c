// SPDX-License-Identifier: GPL-2.0
/* Checks what only a rule has, and hands its settings to the check that all commands share. */
#include <stdio.h>

#include "port/batching.h"
#include "port/check.h"
#include "port/sysfs.h"
#include "rules/check.h"
#include "rules/hardware.h"
#include "rules/spelling.h"

/* A 16550 samples each bit this often. */
#define CLOCKS_PER_BIT	16
/* For a rule that leaves the speed to the program: a slow one would cause false alarms. */
#define FAST_BAUD	115200
#define MODBUS_BAUD	9600

#define FOR_WIRES	(CHANGE_OWN_ECHO | CHANGE_TURNAROUND | CHANGE_OUTPUT_DELAY | CHANGE_LINE_DELAY)

static void check_class(const struct n_ring_rule *rule)
{
	for_each_setting(setting) {
		if (!(setting->change & FOR_WIRES) || !setting_is_given(setting, &rule->settings))
			continue;
		if (rule->scope == N_RING_SCOPE_ALL)
			note("through the class all, %s reaches only serial ports", setting->option);
		else if (rule->scope != N_RING_SCOPE_SERIAL)
			note("warning: through a class, %s reaches only serial ports, so it does nothing for %s; for one terminal, use ringctl set",
			     setting->option, rule->label);
	}
}

/* Only a warning, since some drivers change their clock to suit. */
static void check_speed(const struct n_ring_rule *rule, const char *name)
{
	unsigned int fastest = batching_read(tty_attribute(name, "uartclk").path) / CLOCKS_PER_BIT;

	if (fastest && rule->speed > fastest)
		note("warning: the clock of %s gives at most %u baud, so it may start at another speed than %u; to see: stty -F /dev/%s speed",
		     name, fastest, rule->speed, name);
}

static bool is_kernel_console(const char *name)
{
	FILE *active = fopen(tty_attribute("console", "active").path, "re");
	char console[N_RING_TTY_NAME_SIZE];
	bool found = false;

	if (!active)
		return false;
	while (!found && fscanf(active, "%63s", console) == 1)
		found = !strcmp(console, name);
	fclose(active);
	return found;
}

static void check_port(const struct n_ring_rule *rule, const char *name)
{
	check_speed(rule, name);
	if ((rule->flags & N_RING_RULE_LOW_LATENCY) && !hardware_is_adjustable(name))
		note("warning: --low-latency does nothing for %s, whose driver has neither a FIFO trigger level nor a latency timer to lower",
		     name);
	if ((rule->speed || rule->flow || (rule->flags & (N_RING_RULE_RAW | N_RING_RULE_FORMAT))) &&
	    is_kernel_console(name))
		note("warning: %s is the kernel's console, which once opened ignores --speed, --format, --flow and --raw; use console= on the kernel's command line, or stty(1)",
		     name);
}

/* The rule's settings, for a port that starts as it says. @name is empty if none is there. */
struct plan rule_plan(const struct n_ring_rule *rule, const char *name)
{
	bool is_modbus = rule->flags & N_RING_RULE_MODBUS_GAP;
	bool is_serial = target_is_serial(rule) || rule->scope == N_RING_SCOPE_ALL;
	struct plan plan = {
		.label = *name ? name : rule->label,
		.name = name,
		.has_wire = *name ? terminal_has_wire(name) : is_serial,
		.is_virtual = !is_serial,
		.line = line_format_of(rule->speed ?: is_modbus ? MODBUS_BAUD : FAST_BAUD,
				       rule->flags & N_RING_RULE_FORMAT ? rule->format : CS8),
		.settings = rule->settings,
	};

	if (is_modbus)
		plan.settings.frame_gap_us = modbus_gap_us(&plan.line);
	return plan;
}

/* As it would act on the terminal @name, which is empty for a class or an absent device. */
void check_rule(const struct n_ring_rule *rule, const char *name)
{
	struct plan plan = rule_plan(rule, name);

	if (*name && rule->scope == N_RING_SCOPE_DEVICE)
		check_port(rule, name);
	check_plan(&plan);
}

/**
 * struct review - a rule that is being checked
 * @set: all the rules, bound to the devices that are there
 * @rule: one of them
 * @is_in_force: the hardware has been set up for it
 */
struct review {
	const struct rule_set *set;
	const struct n_ring_rule *rule;
	bool is_in_force;
};

/* Levels that the rule is yet to lower are no fault of its. */
static bool is_settled(const struct review *review, const char *name)
{
	return review->is_in_force || !hardware_would_change(review->rule, name);
}

static void check_member(const char *name, void *context)
{
	const struct review *review = context;
	const struct n_ring_rule *rule;
	struct plan plan;

	if (tty_class(name) != N_RING_SCOPE_SERIAL)
		return;
	rule = rule_set_choose(review->set, name);
	if (!rule || strcmp(rule->label, review->rule->label) || !is_settled(review, name))
		return;
	plan = rule_plan(rule, name);
	if (plan_shortest_gap_us(&plan) > plan.settings.frame_gap_us)
		check_gap(&plan);
}

void check_new_rule(const struct rule_set *set, const struct n_ring_rule *rule, bool is_in_force)
{
	struct review review = { set, rule, is_in_force };
	struct plan anywhere = rule_plan(rule, "");

	if (rule->scope != N_RING_SCOPE_DEVICE) {
		check_class(rule);
		check_plan(&anywhere);
		if (anywhere.settings.frame_gap_us)
			tty_for_each(check_member, &review);
	} else if (!tty_exists(rule->device)) {
		spelling_check(rule->label);
		/* That driver is known to have nothing to lower. */
		if (starts_with(rule->label, "ttyACM"))
			check_port(rule, rule->label);
		check_plan(&anywhere);
	} else if (is_settled(&review, rule->device)) {
		check_rule(rule, rule->device);
	} else {
		check_port(rule, rule->device);
		check_plan(&anywhere);
	}
}
