/* SPDX-License-Identifier: GPL-2.0 */
/* Waiting for conditions, so that no test depends on how fast the host is. */
#ifndef SELFTESTS_WAIT_H
#define SELFTESTS_WAIT_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define NS_PER_MS	1000000LL
/* Only a failing test waits this long. The harness allows a test 30 seconds. */
#define WAIT_MAX_MS	20000

struct attempts {
	unsigned int tries;
	int64_t deadline_ns;
};

/* CLOCK_MONOTONIC. */
int64_t now_ns(void);
/* Lets others run for a moment. False once WAIT_MAX_MS have gone by. */
bool wait_a_little(struct attempts *attempts);

/* True as soon as @condition is; false if it never comes true. */
#define EVENTUALLY(condition) ({						\
	struct attempts attempts = {};						\
	bool came_true;								\
										\
	do {									\
		came_true = (condition);					\
	} while (!came_true && wait_a_little(&attempts));			\
	came_true;								\
})

/* The state letter of proc_pid_stat(5), or 0 if there is no such process. */
char process_state(pid_t pid);
/* False if the process ended, stopped or kept running instead. */
bool wait_until_asleep(pid_t pid);
/* Returns once no kernel worker has anything left to do. Quickest on one CPU. */
void wait_for_workers(void);

#endif
