/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel memory that terminals take. Meant for the instruction clock, which skips the waits. */
#ifndef BENCH_FOOTPRINT_H
#define BENCH_FOOTPRINT_H

#include <stdbool.h>

#define LONG_LINE	30000

/* Bytes that a discipline takes for a port, over 1,000 ptys. */
struct footprint {
	long attached;
	long used;	/* once a line has been typed, echoed, read and answered */
	long grown;	/* once a LONG_LINE has been read; not for n_tty, which cuts it */
	long rested;	/* 60 s after that */
};

struct footprint measure_footprint(int ldisc);
/* Bytes for @count new ptys in all, with both ends on n_ring by a rule, or on n_tty. */
long measure_idle_ptys(int count, bool born);

#endif
