// SPDX-License-Identifier: GPL-2.0
/* Checks what only a rule has, and hands its settings to the check that all commands share. */
#include <stdio.h>

#include "port/batching.h"
#include "port/check.h"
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
	char path[PATH_MAX];
	unsigned int fastest;

	snprintf(path, sizeof(path), "/sys/class/tty/%s/uartclk", name);
	fastest = batching_read(path) / CLOCKS_PER_BIT;
	if (fastest && rule->speed > fastest)
		note("warning: the clock of %s gives at most %u baud, so it may start at another speed than %u; to see: stty -F /dev/%s speed",
		     name, fastest, rule->speed, name);
}

static bool is_kernel_console(const char *name)
{
	FILE *active = fopen("/sys/class/tty/console/active", "re");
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
	struct plan plan = {
		.label = *name ? name : rule->label,
		.name = name,
		.has_wire = *name ? terminal_has_wire(name) : target_is_serial(rule),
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

/* For a rule that is bound to its device, if that is there. */
void check_new_rule(const struct n_ring_rule *rule)
{
	bool is_present = rule->scope == N_RING_SCOPE_DEVICE && tty_exists(rule->device);

	if (rule->scope != N_RING_SCOPE_DEVICE)
		check_class(rule);
	else if (!is_present)
		spelling_check(rule->label);
	if (!is_present && starts_with(rule->label, "ttyACM"))
		check_port(rule, rule->label);
	check_rule(rule, is_present ? rule->device : "");
}
