/* SPDX-License-Identifier: GPL-2.0 */
/* Giving up when a test cannot even be set up. */
#ifndef SELFTESTS_FATAL_H
#define SELFTESTS_FATAL_H

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

/* Aborts, which kselftest_harness.h reports as the running test's failure. */
#define fatal(format, ...) do {							\
	fprintf(stderr, "# %s: " format " (errno: %m)\n", __func__, ##__VA_ARGS__); \
	abort();								\
} while (0)

/* The result of a system call that has no reason to fail. */
#define MUST(call) ({								\
	long must_result = (call);						\
										\
	if (must_result < 0)							\
		fatal("%s", #call);						\
	must_result;								\
})

#endif
