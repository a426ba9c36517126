// SPDX-License-Identifier: GPL-2.0
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "fatal.h"
#include "wait.h"
#include "waiter.h"

static void *serve(void *argument)
{
	struct waiter *waiter = argument;
	sigset_t all;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, NULL);
	waiter->thread = gettid();
	while (!sem_post(&waiter->finished) && !TEMP_FAILURE_RETRY(sem_wait(&waiter->wanted))) {
		ssize_t len = read(waiter->fd, waiter->data, waiter->size);

		waiter->result = len < 0 ? -errno : len;
	}
	fatal("a semaphore failed");
}

void waiter_open(struct waiter *waiter, int blocking_fd)
{
	pthread_t thread;

	waiter->fd = blocking_fd;
	sem_init(&waiter->wanted, 0, 0);
	sem_init(&waiter->finished, 0, 0);
	errno = pthread_create(&thread, NULL, serve, waiter);
	if (errno)
		fatal("starting a thread");
	MUST(sem_wait(&waiter->finished));
}

void waiter_start(struct waiter *waiter, size_t size)
{
	if (waiter->busy)
		return;
	waiter->busy = true;
	waiter->size = size;
	MUST(sem_post(&waiter->wanted));
}

bool waiter_collect(struct waiter *waiter)
{
	if (!waiter->busy)
		return false;
	if (!wait_until_asleep(waiter->thread))
		fatal("the reader neither slept nor returned");
	waiter->busy = sem_trywait(&waiter->finished);
	return !waiter->busy;
}
