/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BENCH_FOOTPRINT_H
#define BENCH_FOOTPRINT_H

/* Bytes of kernel memory that a discipline takes for a port, over 1,000 ptys. */
struct footprint {
	long attached;
	long used;	/* once a line has been typed, echoed, read and answered */
};

struct footprint measure_footprint(int ldisc);

#endif
