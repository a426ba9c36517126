// SPDX-License-Identifier: GPL-2.0
/* ringctl show: a port's settings and counters, for people or as JSON. */
#include <ctype.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands/commands.h"
#include "port/check.h"
#include "port/reach.h"
#include "port/users.h"
#include "rules/check.h"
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

static struct users users_now(const struct reach *reach)
{
	struct users users = { };
	struct stat node;

	if (is_closed(reach) || stat(reach->port.path, &node))
		return users;
	if (node.st_rdev == reach->port.device)
		return users_of(reach->port.path);

	/* We opened it as /dev/tty, and that file is not among those of its own node. */
	users = users_of(reach_node_of(reach->terminal.name).path);
	users.files++;
	return users;
}

static void print_user(const struct user *user)
{
	static const char *const modes[2][2] = {
		{ "only holds it", "writing" }, { "reading", "reading and writing" },
	};

	printf("  %-8d ", user->pid);
	/* A process chooses its own name. */
	for (const char *byte = user->name; *byte; byte++)
		putchar(isprint((unsigned char)*byte) ? *byte : '?');
	printf(" (%s)\n", modes[user->reads][user->writes]);
}

static void print_users(const struct reach *reach)
{
	struct users users = users_now(reach);
	bool has_more = reach->terminal.users > users.files;

	if (!users.count && !has_more)
		return;
	printf("open in\n");
	for (unsigned int i = 0; i < users.count; i++)
		print_user(&users.list[i]);
	if (has_more)
		printf("  %u more open file%s%s\n", reach->terminal.users - users.files,
		       reach->terminal.users - users.files == 1 ? "" : "s",
		       geteuid() ? "; run as root to see whose" : ", as through /dev/tty");
	if (users.readers > 1)
		printf("  %u programs have it open for reading, and each byte goes to only one of them\n",
		       users.readers);
}

static void print_users_json(const struct reach *reach)
{
	struct users users = users_now(reach);

	printf(", \"readers\": %u, \"processes\": [", users.readers);
	for (unsigned int i = 0; i < users.count; i++) {
		printf("%s{\"pid\": %d, \"name\": ", i ? ", " : "", users.list[i].pid);
		json_print_string(users.list[i].name);
		printf(", \"reads\": %s, \"writes\": %s}", json_bool(users.list[i].reads),
		       json_bool(users.list[i].writes));
	}
	putchar(']');
}

/* The silence that is sure to end a frame, or 0 without a gap or a wire; and at which speed. */
struct shortest_gap {
	unsigned int us, baud;
};

static struct shortest_gap shortest_gap(const struct reach *reach, const struct n_ring_rule *rule)
{
	const struct n_ring_terminal *terminal = &reach->terminal;
	struct plan plan;

	if (!is_closed(reach))
		return (struct shortest_gap){
			.us = terminal_has_wire(terminal->name) ? terminal->shortest_gap_us : 0,
			.baud = terminal->speed,
		};
	plan = rule_plan(rule, terminal->name);
	return (struct shortest_gap){ plan_shortest_gap_us(&plan), plan.line.baud };
}

static void print_table(const struct reach *reach, const struct n_ring_rule *rule)
{
	struct n_ring_settings settings = settings_in_effect(&reach->terminal);
	bool awaits_speed = is_closed(reach) && rule && (rule->flags & N_RING_RULE_MODBUS_GAP);
	struct shortest_gap shortest = shortest_gap(reach, rule);

	print_heading(reach);
	if (rule)
		printf("rule\n  %s\n", rule_format(rule).text);
	printf("settings\n");
	for_each_setting(setting)
		printf("  %-20s %s\n", setting->option + strlen("--"),
		       awaits_speed && setting->change == CHANGE_FRAME_GAP ?
		       "modbus" : setting_format(setting, &settings).text);
	if (shortest.us)
		printf("  at %u baud, a silence of %s is sure to end a frame\n", shortest.baud,
		       format_time(shortest.us).text);
	printf("counters\n");
	counters_print_table(&reach->terminal.counters);
	print_users(reach);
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
	printf(", \"shortest_gap_us\": %u, \"counters\": ", shortest_gap(reach, rule).us);
	counters_print_json(&terminal->counters);
	print_users_json(reach);
	if (rule) {
		printf(", \"rule\": {");
		rule_print_json_members(rule);
		putchar('}');
	}
	printf("}\n");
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
		check_canonical(reach.port.path, &reach.terminal);
		if (is_closed(&reach))
			check_rule(rule, reach.terminal.name);
		else
			check_terminal(reach.port.path, &reach.terminal);
	}
	return STATUS_OK;
}
