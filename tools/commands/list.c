// SPDX-License-Identifier: GPL-2.0
/* ringctl list: the rules, and every terminal that is on n_ring. */
#include <errno.h>
#include <linux/major.h>
#include <linux/tty.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/commands.h"
#include "port/control.h"
#include "port/devpts.h"
#include "port/ldisc.h"
#include "port/reach.h"
#include "rules/file.h"
#include "rules/kernel.h"
#include "text/counters.h"
#include "text/json.h"

/**
 * struct entry - one terminal
 * @terminal: what the module says of it
 * @path: its node or, unless @is_found, where that would usually be
 * @is_found: @path is known to lead to it
 */
struct entry {
	struct n_ring_terminal terminal;
	char *path;
	bool is_found;
};

/* By name. */
struct entries {
	struct entry *list;
	size_t count;
};

/**
 * struct listing - all that there is to print
 * @kernel: the rules in force
 * @saved: those in the file, or NULL if it cannot be read
 * @terminals: those on n_ring
 * @taken: those that have a rule, and that a program has put on a third discipline
 */
struct listing {
	struct kernel_rules kernel;
	const struct rule_set *saved;
	struct entries terminals;
	struct entries taken;
};

static enum status read_saved_rules(struct listing *listing)
{
	struct rules_file file;
	enum status status;

	if (access(rules_file_default(), R_OK) && errno == EACCES)
		return STATUS_OK;
	status = rules_file_read(&file, NULL);
	if (!status)
		listing->saved = file.set;
	return status;
}

static bool is_pty_master(const struct n_ring_terminal *terminal)
{
	return terminal->major == PTY_MASTER_MAJOR ||
	       (terminal->major >= UNIX98_PTY_MASTER_MAJOR && terminal->major < UNIX98_PTY_SLAVE_MAJOR);
}

static void add_entry(struct entries *entries, const struct n_ring_terminal *terminal)
{
	bool is_pty = tty_class(terminal->name) == N_RING_SCOPE_PTY;
	struct entry entry = { *terminal };
	struct n_ring_terminal own;
	char path[PATH_MAX];

	entry.is_found = !is_pty || devpts_find_node(terminal, path);
	entry.path = strdup(is_pty && entry.is_found ? path : reach_node_of(terminal->name).path);
	entries->list = reallocarray(entries->list, entries->count + 1, sizeof(entry));
	if (!entry.path || !entries->list)
		exit(fail(STATUS_FAILED, "out of memory"));

	/* Whoever may read a terminal may see its counters. */
	if (!(terminal->flags & N_RING_TERMINAL_COUNTERS) && entry.is_found &&
	    !control_call_on(entry.path, N_RING_CTL_GET_TERMINAL, &own) &&
	    own.instance == terminal->instance)
		entry.terminal = own;
	entries->list[entries->count++] = entry;
}

static int compare_entries(const void *first, const void *second)
{
	const struct entry *one = first, *other = second;

	return strverscmp(one->terminal.name, other->terminal.name) ?: strcmp(one->path, other->path);
}

static enum status gather_terminals(struct entries *terminals)
{
	struct n_ring_request request = { .node = -1 };

	while (!control_call(N_RING_CTL_NEXT_TERMINAL, &request))
		if (!is_pty_master(&request.terminal))
			add_entry(terminals, &request.terminal);
	if (errno != ENOENT)
		return fail(STATUS_FAILED, "cannot list the terminals: %m");
	if (terminals->count)
		qsort(terminals->list, terminals->count, sizeof(struct entry), compare_entries);
	return STATUS_OK;
}

/* How many of @entries have the terminal's @name. */
static unsigned int count_named(const struct entries *entries, const char *name)
{
	unsigned int count = 0;

	for (size_t i = 0; i < entries->count; i++)
		count += !strcmp(entries->list[i].terminal.name, name);
	return count;
}

/* The module knows a pty's discipline only if it is n_ring, and a console takes no other. */
static void add_if_taken(const char *name, void *context)
{
	struct listing *listing = context;
	struct n_ring_terminal terminal;

	if (tty_class(name) == N_RING_SCOPE_SERIAL && rule_set_choose(listing->kernel.set, name) &&
	    !count_named(&listing->terminals, name) &&
	    !control_call_on(reach_node_of(name).path, N_RING_CTL_GET_TERMINAL, &terminal) &&
	    (terminal.flags & N_RING_TERMINAL_HAS_RULE) && terminal.state == N_RING_STATE_OTHER &&
	    terminal.ldisc > N_TTY)
		add_entry(&listing->taken, &terminal);
}

static bool is_in(const struct rule_set *set, const struct n_ring_rule *rule)
{
	return rule_equals(rule_set_find(set, rule->label), rule);
}

/* Those in force, and then those that are only in the file. Returns how many. */
static unsigned int each_rule(const struct listing *listing,
			      void (*print)(const struct listing *listing,
					    const struct n_ring_rule *rule, bool is_first))
{
	unsigned int count = 0;

	for_each_rule(rule, listing->kernel.set)
		print(listing, rule, !count++);
	if (listing->saved)
		for_each_rule(rule, listing->saved)
			if (!is_in(listing->kernel.set, rule))
				print(listing, rule, !count++);
	return count;
}

static bool is_present(const struct n_ring_rule *rule)
{
	return rule->scope == N_RING_SCOPE_DEVICE && tty_exists(rule->device);
}

/* As a line of the file, with what else there is to say as its comment. */
static void print_rule(const struct listing *listing, const struct n_ring_rule *rule, bool is_first)
{
	const char *before = "  # ";

	printf("  %s", rule_format(rule).text);
	if (!is_in(listing->kernel.set, rule)) {
		printf("%ssaved, but not in force until: ringctl reload\n", before);
		return;
	}
	if (rule->scope == N_RING_SCOPE_DEVICE && (!is_present(rule) || target_is_link(rule))) {
		printf("%snow %s", before, is_present(rule) ? rule->device : "absent");
		before = "; ";
	}
	if (listing->saved && !is_in(listing->saved, rule))
		printf("%snot saved", before);
	putchar('\n');
}

static void print_terminal(const struct listing *listing, const struct entry *entry)
{
	const struct n_ring_terminal *terminal = &entry->terminal;
	struct n_ring_settings settings = terminal->settings;

	/* That is what VTIME means everywhere, and not worth the room. */
	if (settings.vtime_unit_us == N_RING_VTIME_UNIT_MAX_US)
		settings.vtime_unit_us = 0;
	printf("  %-9s %-9s %s", target_in_dev(entry->path),
	       terminal->state == N_RING_STATE_BY_RULE ? "by rule" : "attached",
	       rule_format_settings(&settings).text);
	counters_print_losses(&terminal->counters);
	if (!entry->is_found && (!geteuid() || count_named(&listing->terminals, terminal->name) > 1))
		printf("  (instance %llu)", (unsigned long long)terminal->instance);
	printf("%s\n", terminal->flags & N_RING_TERMINAL_COUNTERS ? "" : "  (counters hidden)");
}

static void print_taken(const struct entries *taken)
{
	if (taken->count)
		printf("terminals that a program has moved to another discipline, despite their rule\n");
	for (size_t i = 0; i < taken->count; i++) {
		int number = taken->list[i].terminal.ldisc;

		printf("  %-9s %s (%d)\n", target_in_dev(taken->list[i].path),
		       ldisc_numbered(number).name, number);
	}
}

static void print_table(const struct listing *listing)
{
	printf("rules\n");
	if (!each_rule(listing, print_rule))
		printf("  none; to make one, as root: ringctl enable ttyUSB0, or ringctl enable pty\n");
	printf("terminals on n_ring\n");
	for (size_t i = 0; i < listing->terminals.count; i++)
		print_terminal(listing, &listing->terminals.list[i]);
	if (!listing->terminals.count)
		printf("  none%s\n", control_is_available() ? "" : "; the module is not loaded");
	print_taken(&listing->taken);
	if (listing->kernel.fallbacks)
		printf("terminals that got n_tty for want of memory: %llu\n", listing->kernel.fallbacks);
	fflush(stdout);
	kernel_rules_warn_if_off(&listing->kernel);
}

static void print_rule_json(const struct listing *listing, const struct n_ring_rule *rule,
			    bool is_first)
{
	printf("%s{", is_first ? "" : ", ");
	rule_print_json_members(rule);
	printf(", \"device\": ");
	json_print_string(is_present(rule) ? reach_node_of(rule->device).path : NULL);
	printf(", \"in_force\": %s, \"saved\": %s}", json_bool(is_in(listing->kernel.set, rule)),
	       listing->saved ? json_bool(is_in(listing->saved, rule)) : "null");
}

static void print_terminal_json(const struct entry *entry, bool is_first)
{
	const struct n_ring_terminal *terminal = &entry->terminal;
	struct n_ring_settings settings = settings_in_effect(terminal);

	printf("%s{\"device\": ", is_first ? "" : ", ");
	json_print_string(entry->path);
	printf(", \"instance\": %llu", (unsigned long long)terminal->instance);
	printf(", \"state\": \"%s\", \"settings\": ", reach_state_name(terminal));
	settings_print_json(&settings);
	if (terminal->flags & N_RING_TERMINAL_COUNTERS) {
		printf(", \"counters\": ");
		counters_print_json(&terminal->counters);
	}
	putchar('}');
}

static void print_json(const struct listing *listing)
{
	printf("{\"loaded\": %s, \"rules_off\": %s, \"fallbacks\": %llu, \"rules\": [",
	       json_bool(control_is_available()), json_bool(listing->kernel.are_off),
	       listing->kernel.fallbacks);
	each_rule(listing, print_rule_json);
	printf("], \"terminals\": [");
	for (size_t i = 0; i < listing->terminals.count; i++)
		print_terminal_json(&listing->terminals.list[i], !i);
	printf("], \"taken\": [");
	for (size_t i = 0; i < listing->taken.count; i++) {
		printf("%s{\"device\": ", i ? ", " : "");
		json_print_string(listing->taken.list[i].path);
		ldisc_print_json_members(listing->taken.list[i].terminal.ldisc);
		putchar('}');
	}
	printf("]}\n");
}

int command_list(const char *nothing, struct arguments *arguments)
{
	struct listing listing = { };
	enum status status = STATUS_OK;

	if (ldisc_number() >= 0)
		status = control_require("ringctl list") ?: gather_terminals(&listing.terminals);
	if (!status)
		status = kernel_rules_get(&listing.kernel);
	if (status)
		return status;
	tty_for_each(add_if_taken, &listing);

	/* A fault in the file is no reason to hide what is in force. */
	status = read_saved_rules(&listing);
	if (arguments->json)
		print_json(&listing);
	else
		print_table(&listing);
	return status;
}
