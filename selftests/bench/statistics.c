// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <stdlib.h>

#include "statistics.h"

static int compare_doubles(const void *a, const void *b)
{
	return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

struct interval median(double *values, int count)
{
	int last = count - 1;

	qsort(values, count, sizeof(*values), compare_doubles);
	return (struct interval){ (values[last / 2] + values[(last + 1) / 2]) / 2,
				  values[last / 4], values[last - last / 4] };
}

/* The 97.5th percentile of Student's t. Past the table, a series gives it to 0.5%. */
static double student(int freedom)
{
	static const double few[] = { 12.71, 4.30, 3.18, 2.78, 2.57 };

	if (freedom <= 5)
		return few[freedom - 1];
	return 1.96 + 2.372 / freedom + 2.823 / freedom / freedom;
}

struct interval paired_ratio(const double *a, const double *b, int count)
{
	double mean = 0, squares = 0, margin;

	for (int i = 0; i < count; i++)
		mean += log(a[i] / b[i]) / count;
	for (int i = 0; i < count; i++)
		squares += pow(log(a[i] / b[i]) - mean, 2);
	margin = student(count - 1) * sqrt(squares / (count - 1) / count);
	return (struct interval){ exp(mean), exp(mean - margin), exp(mean + margin) };
}
