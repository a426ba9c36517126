/* SPDX-License-Identifier: GPL-2.0 */
/* A thread that makes one blocking read() at a time, while the case goes on. */
#ifndef DIFFERENTIAL_WAITER_H
#define DIFFERENTIAL_WAITER_H

#include <semaphore.h>

#include "script.h"

struct waiter {
	int fd;
	pid_t thread;
	sem_t wanted, finished;
	bool busy;		/* its read has yet to be collected */
	size_t size;
	long result;		/* or -errno */
	char data[MAX_STEP_BYTES];
};

void waiter_open(struct waiter *waiter, int blocking_fd);
/* Does nothing if it is busy. */
void waiter_start(struct waiter *waiter, size_t size);
/* True once for each read, when it has returned; false if it is asleep or there is none. */
bool waiter_collect(struct waiter *waiter);

#endif
