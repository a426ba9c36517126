// SPDX-License-Identifier: GPL-2.0
/* Prints the counters as a table, as JSON, or only those that tell of loss. */
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "text/counters.h"

#define COUNTER(member)	{ #member, offsetof(struct n_ring_counters, member), false }
#define LOSS(member)	{ #member, offsetof(struct n_ring_counters, member), true }

/* The names are the JSON keys, and so are kept for ever. */
static const struct counter {
	const char *name;
	size_t offset;
	bool is_loss;
} list[] = {
	COUNTER(bytes_in),
	COUNTER(bytes_out),
	COUNTER(lines),
	COUNTER(frames),
	COUNTER(high_water),
	LOSS(input_dropped),
	LOSS(echo_dropped),
	LOSS(parity_errors),
	LOSS(framing_errors),
	LOSS(overruns),
	COUNTER(breaks),
	COUNTER(throttles),
	COUNTER(lookahead_keys),
	COUNTER(own_echo_dropped),
	LOSS(own_echo_missing),
	LOSS(collisions),
	LOSS(growth_failures),
	COUNTER(ring_allocated),
	COUNTER(over_budget),
	COUNTER(uncertain_frames),
	COUNTER(turnaround_timeouts),
	{ }
};

static unsigned long long value_of(const struct counter *counter,
				   const struct n_ring_counters *counters)
{
	return *(const __u64 *)((const char *)counters + counter->offset);
}

void counters_print_table(const struct n_ring_counters *counters)
{
	for (const struct counter *counter = list; counter->name; counter++)
		printf("  %-20s %llu\n", counter->name, value_of(counter, counters));
}

void counters_print_json(const struct n_ring_counters *counters)
{
	for (const struct counter *counter = list; counter->name; counter++)
		printf("%s\"%s\": %llu", counter == list ? "{" : ", ", counter->name,
		       value_of(counter, counters));
	putchar('}');
}

/* To follow other text on a line; nothing if there are none. */
void counters_print_losses(const struct n_ring_counters *counters)
{
	const char *before = "  LOSS: ";

	for (const struct counter *counter = list; counter->name; counter++) {
		if (!counter->is_loss || !value_of(counter, counters))
			continue;
		printf("%s%s %llu", before, counter->name, value_of(counter, counters));
		before = ", ";
	}
}
