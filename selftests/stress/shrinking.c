// SPDX-License-Identifier: GPL-2.0
/*
 * shrinking PAUSE_US: grows some ptys' rings, and keeps half a line in each while
 * they shrink by themselves, which takes longer than a round of the stress lasts.
 */
#include <ctype.h>
#include <pthread.h>
#include <unistd.h>

#include <kselftest.h>

#include "fatal.h"
#include "port.h"
#include "wait.h"

#define PTYS		4
#define BURST		40000
#define WAIT_MAX_NS	(120000 * NS_PER_MS)

static unsigned int pause_us;

static bool reads(int fd, struct bytes want)
{
	char line[BURST + 16];

	return bytes_match("line", bytes_of(line, MUST(read(fd, line, sizeof(line)))), want);
}

/* Returns the port if its ring grew and shrank, and every line was whole. */
static void *trickle(void *argument)
{
	struct port *port = argument;
	struct bytes burst = bytes_text(BURST);
	int64_t deadline = now_ns() + WAIT_MAX_NS;
	int fd = port_reopen(port, 0);
	bool shrunk = false;

	((char *)burst.data)[BURST - 1] = '\n';
	write_all(port->far, burst);
	if (!reads(fd, burst) || port_counters(port).ring_allocated < BURST)
		return NULL;
	write_all(port->far, BYTES("half "));
	while (!shrunk && now_ns() < deadline) {
		shrunk = port_counters(port).ring_allocated == N_RING_SIZE_MIN;
		write_all(port->far, BYTES("a linx\177e\nhalf "));
		if (!reads(fd, BYTES("half a line\n")))
			return NULL;
		usleep(pause_us);
	}
	return shrunk ? port : NULL;
}

int main(int argc, char **argv)
{
	struct port ports[PTYS];
	pthread_t threads[PTYS];

	if (argc < 2 || !isdigit(argv[1][0])) {
		fprintf(stderr, "usage: shrinking PAUSE_US\n");
		return 2;
	}
	pause_us = atoi(argv[1]);
	ksft_print_header();
	ksft_set_plan(PTYS);
	for (int i = 0; i < PTYS; i++) {
		port_open_on(&ports[i], PORT_PTY, N_RING_DEFAULT_LDISC);
		port_resize_ring(&ports[i], 65536);
		port_stty(&ports[i], "-echo");
	}
	for (int i = 0; i < PTYS; i++)
		if (pthread_create(&threads[i], NULL, trickle, &ports[i]))
			fatal("starting a thread");
	for (int i = 0; i < PTYS; i++) {
		void *result;

		pthread_join(threads[i], &result);
		ksft_test_result(result, "pty %d shrank in use and lost nothing\n", i);
	}
	ksft_finished();
}
