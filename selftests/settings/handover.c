// SPDX-License-Identifier: GPL-2.0
/*
 * Measures, for docs/frames.md, how long a byte takes from the driver to its
 * time stamp. It is no test: run it with qemu/guest --icount.
 */
#include <sched.h>
#include <unistd.h>

#include "fatal.h"
#include "port.h"
#include "random.h"
#include "session.h"
#include "wait.h"

#define SAMPLES 1000

static int by_value(const void *a, const void *b)
{
	int64_t left = *(const int64_t *)a, right = *(const int64_t *)b;

	return (left > right) - (left < right);
}

static int64_t measure_once(struct port *port)
{
	struct n_ring_frame_info info;
	int64_t sent_ns = now_ns();
	char byte;

	write_all(port->far, BYTES("x"));
	/* Sleep before looking: read() would hurry the worker along. */
	usleep(10000);
	if (!EVENTUALLY(read(port->fd, &byte, 1) == 1))
		fatal("no frame came");
	MUST(ioctl(port->fd, N_RING_GET_FRAME_INFO, &info));
	return info.first_ns - sent_ns;
}

static void report(struct port *port, int busy)
{
	struct random random = { 1 };
	int64_t delays_ns[SAMPLES];

	for (int i = 0; i < SAMPLES; i++) {
		usleep(random_below(&random, 4000));
		delays_ns[i] = measure_once(port);
	}
	qsort(delays_ns, SAMPLES, sizeof(*delays_ns), by_value);
	printf("%d busy processes: least %.0f us, median %.0f us, 99%% %.0f us, most %.0f us\n",
	       busy, delays_ns[0] / 1e3, delays_ns[SAMPLES / 2] / 1e3,
	       delays_ns[SAMPLES * 99 / 100] / 1e3, delays_ns[SAMPLES - 1] / 1e3);
}

int main(void)
{
	struct sched_param urgent = { .sched_priority = 1 };
	struct n_ring_settings settings;
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "raw");
	settings = port_settings(&port);
	settings.frame_gap_us = N_RING_FRAME_GAP_MIN_US;
	MUST(ioctl(port.fd, N_RING_SET_SETTINGS, &settings));
	/* The sender stands for an interrupt, so nothing may hold it up. */
	MUST(sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &urgent));

	report(&port, 0);
	for (int i = 0; i < 2; i++) {
		if (fork_tied())
			continue;
		for (;;)
			;
	}
	report(&port, 2);
	return 0;
}
