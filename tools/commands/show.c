// SPDX-License-Identifier: GPL-2.0
/* ringctl show: a port's settings and counters, for people or as JSON. */
#include <stdio.h>

#include "commands/commands.h"
#include "port/batching.h"
#include "port/reach.h"
#include "rules/kernel.h"
#include "text/counters.h"
#include "text/json.h"
#include "text/units.h"

static bool is_closed(const struct reach *reach)
{
	return reach->terminal.state == N_RING_STATE_CLOSED;
}

static void print_heading(const struct reach *reach)
{
	const struct n_ring_terminal *terminal = &reach->terminal;

	if (is_closed(reach))
		printf("%s: closed; will start on n_ring\n", reach->port.path);
	else if (terminal->state == N_RING_STATE_BY_RULE)
		printf("%s: n_ring (by a rule), %u bytes readable\n", reach->port.path,
		       terminal->readable);
	else
		printf("%s: n_ring (discipline %d), %u bytes readable\n", reach->port.path,
		       terminal->ldisc, terminal->readable);
}

static void print_table(const struct reach *reach, const struct n_ring_rule *rule)
{
	struct n_ring_settings settings = settings_in_effect(&reach->terminal);
	bool awaits_speed = is_closed(reach) && rule && (rule->flags & N_RING_RULE_MODBUS_GAP);

	print_heading(reach);
	if (rule)
		printf("rule\n  %s\n", rule_format(rule).text);
	printf("settings\n");
	for_each_setting(setting)
		printf("  %-20s %s\n", setting->option + strlen("--"),
		       awaits_speed && setting->change == CHANGE_FRAME_GAP ?
		       "modbus" : setting_format(setting, &settings).text);
	printf("counters\n");
	counters_print_table(&reach->terminal.counters);
}

static void print_json(const struct reach *reach, const struct n_ring_rule *rule)
{
	const struct n_ring_terminal *terminal = &reach->terminal;
	struct n_ring_settings settings = settings_in_effect(terminal);

	printf("{\"device\": ");
	json_print_string(reach->asked);
	printf(", \"state\": \"%s\", \"ldisc\": %d, \"readable\": %u, \"settings\": ",
	       reach_state_name(terminal), is_closed(reach) ? 0 : terminal->ldisc, terminal->readable);
	settings_print_json(&settings);
	printf(", \"counters\": ");
	counters_print_json(&terminal->counters);
	if (rule) {
		printf(", \"rule\": {");
		rule_print_json_members(rule);
		putchar('}');
	}
	printf("}\n");
}

static void warn_about_frames(const struct reach *reach)
{
	const struct n_ring_settings *settings = &reach->terminal.settings;
	struct line_format line = reach_line(reach);
	const char *path = reach->port.path;

	if ((settings->frame_gap_us || (settings->flags & N_RING_BREAK_STARTS_FRAME)) &&
	    (reach->terminal.flags & N_RING_TERMINAL_CANONICAL))
		note("%s does nothing while %s is in canonical mode; to leave it: stty -F %s raw -echo",
		     settings->frame_gap_us ? "the frame gap" : "--frame-break", path, path);
	batching_warn_for(&reach->port, &line, settings->frame_gap_us);
}

int command_show(const char *name, struct arguments *arguments)
{
	const struct n_ring_rule *rule = NULL;
	struct kernel_rules rules;
	struct reach reach;
	enum status status;

	status = reach_find(&reach, name);
	if (!status && (reach.terminal.flags & N_RING_TERMINAL_HAS_RULE)) {
		status = kernel_rules_get(&rules);
		rule = rule_set_choose(rules.set, reach.terminal.name);
	}
	if (!status && !(rule && is_closed(&reach)))
		status = reach_require_on_ring(&reach);
	if (status)
		return status;

	if (arguments->json) {
		print_json(&reach, rule);
	} else {
		print_table(&reach, rule);
		fflush(stdout);
		warn_about_frames(&reach);
	}
	return STATUS_OK;
}
