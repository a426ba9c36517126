// SPDX-License-Identifier: GPL-2.0
/* Turns the signals that ask for an end into a flag, which no wait can miss. */
#include <signal.h>
#include <stddef.h>

#include "text/report.h"
#include "process/stop.h"

static const int stop_signals[] = {
	SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGUSR1, SIGUSR2,
};

static sig_atomic_t requested;

static void request_stop(int signal)
{
	__atomic_store_n(&requested, 1, __ATOMIC_RELAXED);
}

/* Without SA_RESTART, so that a write to a stalled pipe gives way too. */
void stop_catch_signals(void)
{
	struct sigaction action = { .sa_handler = request_stop }, inherited;

	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		sigaction(stop_signals[i], NULL, &inherited);
		/* Under nohup(1). */
		if (stop_signals[i] == SIGHUP && inherited.sa_handler == SIG_IGN)
			continue;
		sigaction(stop_signals[i], &action, NULL);
	}
}

bool stop_requested(void)
{
	return __atomic_load_n(&requested, __ATOMIC_RELAXED);
}

/* poll() that cannot sleep through a request made just before it. */
void stop_poll(struct pollfd *watches, nfds_t count, int timeout_ms)
{
	struct timespec timeout = { timeout_ms / 1000, timeout_ms % 1000 * 1000000L };
	sigset_t all, usual;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	if (!stop_requested())
		ppoll(watches, count, &timeout, &usual);
	sigprocmask(SIG_SETMASK, &usual, NULL);
}
