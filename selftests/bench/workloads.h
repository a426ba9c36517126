/* SPDX-License-Identifier: GPL-2.0 */
/* The rows of the benchmark. */
#ifndef BENCH_WORKLOADS_H
#define BENCH_WORKLOADS_H

#include <stdint.h>

#include "setting.h"

/* Either moves @size bytes of a corpus, or makes @size calls. */
struct workload {
	const char *name, *title, *unit, *stty;
	double goal;		/* the least ratio on the instruction clock; 0 is none */
	double wall_goal;	/* the same on the wall clock */
	size_t size;
	int64_t (*calls)(struct port *port, size_t count);
	int64_t (*transfer)(struct port *port, struct bytes sent, struct bytes want);
	int64_t (*piped)(struct bytes sent);	/* the same work through pipes, if any */
	struct bytes (*corpus)(size_t size);
	struct bytes (*expected)(struct bytes sent);
	enum port_kind kind;
};

struct group {
	const char *name;
	enum setting setting;
	const struct workload *workloads;
};

/* Both kinds of list end with an entry that has no name. */
extern const struct group groups[];

#endif
