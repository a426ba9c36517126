// SPDX-License-Identifier: GPL-2.0
/*
 * Counts free pages, which misses nothing that a discipline allocates. The base
 * is the same ptys on n_null, which keeps no state.
 */
#include <sys/resource.h>
#include <unistd.h>

#include <linux/tty.h>

#include "expect.h"
#include "fatal.h"
#include "footprint.h"

#define PORTS	1000

static struct port ports[PORTS];

/* MemFree leaves out the pages on the CPUs' own lists, which can be megabytes. */
static long free_bytes(void)
{
	FILE *file = fopen("/proc/zoneinfo", "r");
	long total = 0, pages;
	char line[128];

	if (!file)
		fatal("opening /proc/zoneinfo");
	while (fgets(line, sizeof(line), file)) {
		if (sscanf(line, " pages free %ld", &pages) == 1 ||
		    sscanf(line, " count: %ld", &pages) == 1)
			total += pages;
	}
	fclose(file);
	return total * getpagesize();
}

static void attach_all(int ldisc)
{
	for (int i = 0; i < PORTS; i++)
		set_ldisc(ports[i].fd, ldisc);
}

static void use_all(void)
{
	for (struct port *port = ports; port < ports + PORTS; port++) {
		write_all(port->far, BYTES("ping\n"));
		if (!port_reads(port, 64, BYTES("ping\n")))
			fatal("a port lost its input");
		write_all(port->fd, BYTES("pong\n"));
		if (!port_shows(port, BYTES("ping\r\npong\r\n")))
			fatal("a port lost its output");
	}
}

struct footprint measure_footprint(int ldisc)
{
	struct rlimit files = { 4 * PORTS, 4 * PORTS };
	struct footprint footprint;
	long base;

	MUST(setrlimit(RLIMIT_NOFILE, &files));
	for (int i = 0; i < PORTS; i++)
		port_open_on(&ports[i], PORT_PTY, N_TTY);
	/* The ptys' flip buffers, which they keep, belong to the base. */
	use_all();
	attach_all(N_NULL);
	base = free_bytes();

	attach_all(ldisc);
	footprint.attached = (base - free_bytes()) / PORTS;
	use_all();
	footprint.used = (base - free_bytes()) / PORTS;

	for (int i = 0; i < PORTS; i++)
		port_close(&ports[i]);
	return footprint;
}
