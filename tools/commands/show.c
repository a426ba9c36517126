// SPDX-License-Identifier: GPL-2.0
/* ringctl show: a port's settings and counters, for people or as JSON. */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

#include "port/batching.h"
#include "commands/commands.h"
#include "port/ldisc.h"
#include "text/json.h"
#include "text/units.h"

#define COUNTER(member) { #member, offsetof(struct n_ring_counters, member) }

/* The names are the JSON keys, and so are kept for ever. */
static const struct counter {
	const char *name;
	size_t offset;
} counter_list[] = {
	COUNTER(bytes_in),
	COUNTER(bytes_out),
	COUNTER(lines),
	COUNTER(frames),
	COUNTER(high_water),
	COUNTER(input_dropped),
	COUNTER(echo_dropped),
	COUNTER(parity_errors),
	COUNTER(framing_errors),
	COUNTER(overruns),
	COUNTER(breaks),
	COUNTER(throttles),
	COUNTER(lookahead_keys),
};

struct snapshot {
	int ldisc;
	int readable;
	struct n_ring_settings settings;
	struct n_ring_counters counters;
};

static unsigned long long value_of(const struct counter *counter, const struct snapshot *now)
{
	return *(const __u64 *)((const char *)&now->counters + counter->offset);
}

static void print_table(const struct port *port, const struct snapshot *now)
{
	const struct n_ring_settings *settings = &now->settings;

	printf("%s: n_ring (discipline %d), %d bytes readable\n", port->path, now->ldisc,
	       now->readable);
	printf("settings\n");
	printf("  %-15s %s\n", "ring-size", format_size(settings->ring_size).text);
	printf("  %-15s %s\n", "vtime-unit", format_time(settings->vtime_unit_us).text);
	printf("  %-15s %s\n", "frame-gap",
	       settings->frame_gap_us ? format_time(settings->frame_gap_us).text : "off");
	printf("  %-15s %s\n", "retype", settings->flags & N_RING_RETYPE ? "on" : "off");
	printf("counters\n");
	for (size_t i = 0; i < ARRAY_SIZE(counter_list); i++)
		printf("  %-15s %llu\n", counter_list[i].name, value_of(&counter_list[i], now));
}

static void print_json(const struct port *port, const struct snapshot *now)
{
	const struct n_ring_settings *settings = &now->settings;

	printf("{\"device\": ");
	json_print_string(port->path);
	printf(", \"ldisc\": %d, \"readable\": %d", now->ldisc, now->readable);
	printf(", \"settings\": {\"ring_size\": %u, \"vtime_unit_us\": %u", settings->ring_size,
	       settings->vtime_unit_us);
	printf(", \"frame_gap_us\": %u, \"retype\": %s}", settings->frame_gap_us,
	       settings->flags & N_RING_RETYPE ? "true" : "false");
	printf(", \"counters\": {");
	for (size_t i = 0; i < ARRAY_SIZE(counter_list); i++)
		printf("%s\"%s\": %llu", i ? ", " : "", counter_list[i].name,
		       value_of(&counter_list[i], now));
	printf("}}\n");
}

static void warn_about_frames(const struct port *port, unsigned int gap_us)
{
	if (gap_us && port_is_canonical(port))
		note("the frame gap does nothing while %s is in canonical mode; to leave it: stty -F %s raw -echo",
		     port->path, port->path);
	batching_warn(port, gap_us);
}

int command_show(struct port *port, struct arguments *arguments)
{
	struct snapshot now;
	enum status status;

	status = ldisc_require_attached(port) ?: settings_get(port, &now.settings);
	if (status)
		return status;
	if (port_query(port, N_RING_GET_COUNTERS, &now.counters))
		return port_fail(port, "read the counters");
	now.ldisc = ldisc_number();
	now.readable = port_input_waiting(port);

	if (arguments->json) {
		print_json(port, &now);
	} else {
		print_table(port, &now);
		fflush(stdout);
		warn_about_frames(port, now.settings.frame_gap_us);
	}
	return STATUS_OK;
}
