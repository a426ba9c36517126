/* SPDX-License-Identifier: GPL-2.0 */
/* Making one figure of many rounds. */
#ifndef BENCH_STATISTICS_H
#define BENCH_STATISTICS_H

struct interval {
	double value, low, high;
};

/* With the quartiles. It sorts @values. */
struct interval median(double *values, int count);
/* The geometric mean of @a[i] / @b[i], with its 95% confidence interval; @count > 1. */
struct interval paired_ratio(const double *a, const double *b, int count);

#endif
