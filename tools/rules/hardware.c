// SPDX-License-Identifier: GPL-2.0
/*
 * For each value that we lower, a file under /run holds what it was and what it
 * became. If it is no longer that, it is a new device's or someone else's, and stays.
 */
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "port/batching.h"
#include "port/control.h"
#include "port/reach.h"
#include "port/sysfs.h"
#include "rules/hardware.h"
#include "rules/kernel.h"

/* Start, eight data, parity and two stop bits. */
#define LONGEST_CHARACTER_BITS	12

static bool trigger_cuts(const struct n_ring_rule *rule, unsigned int level)
{
	struct line_format line = { rule->speed ?: SLOWEST_FIFO_BAUD, LONGEST_CHARACTER_BITS };

	return batching_trigger_defeats(&line, level, rule->settings.frame_gap_us);
}

static bool latency_cuts(const struct n_ring_rule *rule, unsigned int ms)
{
	return batching_latency_defeats(ms, rule->settings.frame_gap_us);
}

static const struct knob {
	const char *name;
	const char *attribute;
	bool (*cuts_frames)(const struct n_ring_rule *rule, unsigned int value);
} knobs[] = {
	{ FIFO_TRIGGER, FIFO_TRIGGER, trigger_cuts },
	{ "latency_timer", USB_LATENCY_MS, latency_cuts },
};

/**
 * struct adjustment - one knob of one terminal
 * @name: the terminal's
 * @knob: which knob
 * @path: the attribute in sysfs
 * @record: the file that says what it was
 * @quietly: say nothing of success
 */
struct adjustment {
	const char *name;
	const struct knob *knob;
	char path[PATH_MAX];
	char record[PATH_MAX];
	bool quietly;
};

static bool must_be_low(const struct n_ring_rule *rule, const struct knob *knob, unsigned int value)
{
	if (!rule || value <= 1)
		return false;
	/* A Modbus gap follows whatever speed the program sets. */
	if (rule->flags & (N_RING_RULE_LOW_LATENCY | N_RING_RULE_MODBUS_GAP))
		return true;
	return rule->settings.frame_gap_us && knob->cuts_frames(rule, value);
}

/* What the value was before we made it @now, or 0 if we did not. */
static unsigned int recall(const struct adjustment *adjustment, unsigned int now)
{
	FILE *file = fopen(adjustment->record, "re");
	unsigned int was, became;

	if (!file)
		return 0;
	if (fscanf(file, "%u %u", &was, &became) != 2 || became != now)
		was = 0;
	fclose(file);
	return was;
}

static bool record(const struct adjustment *adjustment, unsigned int was, unsigned int became)
{
	FILE *file = fopen(adjustment->record, "we");

	if (!file)
		return false;
	fprintf(file, "%u %u\n", was, became);
	return !fclose(file);
}

static void turn_down(const struct adjustment *adjustment, unsigned int was)
{
	unsigned int now;

	if (!batching_write(adjustment->path, 1)) {
		note("warning: cannot lower %s, so bytes will come in batches: %m",
		     adjustment->path);
		return;
	}
	/* Some UARTs have no level as low as 1. */
	now = batching_read(adjustment->path);
	if (!record(adjustment, was, now))
		note("warning: cannot write %s, so the old value will not be put back: %m",
		     adjustment->record);
	if (!adjustment->quietly && now != was)
		printf("%s: lowered %s from %u to %u\n", adjustment->name, adjustment->knob->name,
		       was, now);
}

static void put_back(const struct adjustment *adjustment, unsigned int was)
{
	if (!batching_write(adjustment->path, was))
		note("warning: cannot put %s back to %u: %m", adjustment->path, was);
	else if (!adjustment->quietly)
		printf("%s: put %s back to %u\n", adjustment->name, adjustment->knob->name, was);
}

/* An open port keeps the settings with which it started, whatever the rules now say. */
static bool is_open_on_ring(const char *name)
{
	struct n_ring_terminal terminal;

	return !control_call_on(reach_node_of(name).path, N_RING_CTL_GET_TERMINAL, &terminal) &&
	       terminal_is_on_ring(&terminal);
}

static void follow(const struct adjustment *adjustment, const struct n_ring_rule *rule)
{
	unsigned int now = batching_read(adjustment->path), was = recall(adjustment, now);

	if (must_be_low(rule, adjustment->knob, was ?: now)) {
		if (!was)
			turn_down(adjustment, now);
		return;
	}
	if (was && is_open_on_ring(adjustment->name)) {
		if (!adjustment->quietly)
			printf("%s: %s stays at %u while it is open; the next enable, disable or reload after that puts back %u\n",
			       adjustment->name, adjustment->knob->name, now, was);
		return;
	}
	if (was)
		put_back(adjustment, was);
	unlink(adjustment->record);
}

/* Lowers or puts back what the terminal @name has. It may have just been unplugged. */
void hardware_follow(const struct rule_set *set, const char *name, bool quietly)
{
	if (tty_class(name) != N_RING_SCOPE_SERIAL)
		return;

	for (const struct knob *knob = knobs; knob < knobs + ARRAY_SIZE(knobs); knob++) {
		struct adjustment adjustment = { .name = name, .knob = knob, .quietly = quietly };

		strcpy(adjustment.path, tty_attribute(name, knob->attribute).path);
		snprintf(adjustment.record, sizeof(adjustment.record), RUN_DIRECTORY "/%s.%s", name,
			 knob->name);
		follow(&adjustment, rule_set_choose(set, name));
	}
}

static void follow_aloud(const char *name, void *set)
{
	hardware_follow(set, name, false);
}

void hardware_follow_all(struct rule_set *set)
{
	tty_for_each(follow_aloud, set);
}

/* A rule that came during @lease found the trigger low already, and has it lowered anew. */
enum status hardware_end_lease(const struct lease *lease, struct port *port)
{
	enum status status = lease_end(lease, port);
	struct n_ring_terminal terminal;
	struct kernel_rules rules;

	if (lease->old_trigger && !control_call_on(port->path, N_RING_CTL_GET_TERMINAL, &terminal) &&
	    (terminal.flags & N_RING_TERMINAL_HAS_RULE) && !kernel_rules_lock() &&
	    !kernel_rules_get(&rules))
		hardware_follow(rules.set, terminal.name, true);
	return status;
}

static unsigned int read_knob(const char *name, const struct knob *knob)
{
	return batching_read(tty_attribute(name, knob->attribute).path);
}

/* Whether --low-latency has anything to lower. */
bool hardware_is_adjustable(const char *name)
{
	for (const struct knob *knob = knobs; knob < knobs + ARRAY_SIZE(knobs); knob++)
		if (read_knob(name, knob))
			return true;
	return false;
}

/* Whether putting @rule in force would lower anything. */
bool hardware_would_change(const struct n_ring_rule *rule, const char *name)
{
	for (const struct knob *knob = knobs; knob < knobs + ARRAY_SIZE(knobs); knob++)
		if (must_be_low(rule, knob, read_knob(name, knob)))
			return true;
	return false;
}
