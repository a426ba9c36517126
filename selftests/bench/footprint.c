// SPDX-License-Identifier: GPL-2.0
/*
 * Counts free pages, which misses nothing that a discipline allocates. A port's
 * base is the same pty on n_null, which keeps no state.
 */
#include <sys/resource.h>
#include <unistd.h>

#include <linux/tty.h>

#include "control.h"
#include "corpus.h"
#include "fatal.h"
#include "footprint.h"
#include "transfer.h"

#define PORTS		1000
#define IDLE_SECONDS	60

/* MemFree leaves out the pages on the CPUs' own lists, which can be megabytes. */
static long free_bytes(void)
{
	long total = 0, pages;
	char line[128];
	FILE *file;

	/* Some memory is freed by a worker, after an RCU grace period. */
	sleep(1);
	file = fopen("/proc/zoneinfo", "r");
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

static struct port *new_ports(int count)
{
	struct rlimit files = { 2 * count + 100, 2 * count + 100 };
	FILE *most = fopen("/proc/sys/kernel/pty/max", "w");

	if (!most || fprintf(most, "%d", count + 2048) < 0 || fclose(most))
		fatal("allowing %d ptys", count);
	MUST(setrlimit(RLIMIT_NOFILE, &files));
	return (struct port *)buffer_new(count * sizeof(struct port));
}

static void close_ports(struct port *ports, int count)
{
	for (int i = 0; i < count; i++)
		port_close(&ports[i]);
	free(ports);
}

static void attach_all(struct port *ports, int ldisc)
{
	for (int i = 0; i < PORTS; i++)
		set_ldisc(ports[i].fd, ldisc);
}

static void pass(int from, int to, struct bytes sent, struct bytes want)
{
	static char got[2 * CALL_SIZE];

	write_all(from, sent);
	read_exactly(to, got, want.len);
	if (!bytes_match("line", bytes_of(got, want.len), want))
		fatal("a port lost bytes");
}

static void use_all(struct port *ports)
{
	for (struct port *port = ports; port < ports + PORTS; port++) {
		pass(port->far, port->fd, BYTES("ping\n"), BYTES("ping\n"));
		pass(port->fd, port->far, BYTES("pong\n"), BYTES("ping\r\npong\r\n"));
	}
}

static void type_long_lines(struct port *ports)
{
	struct bytes line = corpus_lines_of(LONG_LINE, LONG_LINE);

	for (struct port *port = ports; port < ports + PORTS; port++) {
		port_stty(port, "-echo");
		pass(port->far, port->fd, line, line);
	}
	buffer_free(line);
}

struct footprint measure_footprint(int ldisc)
{
	struct port *ports = new_ports(PORTS);
	struct footprint footprint = {};
	long base, grown, rested;

	for (int i = 0; i < PORTS; i++)
		bench_open(&ports[i], PORT_PTY, N_TTY, "sane");
	/* The ptys' flip buffers, which they keep, belong to the base. */
	use_all(ports);
	attach_all(ports, N_NULL);
	base = free_bytes();

	attach_all(ports, ldisc);
	footprint.attached = (base - free_bytes()) / PORTS;
	use_all(ports);
	footprint.used = (base - free_bytes()) / PORTS;

	if (ldisc != N_TTY) {
		type_long_lines(ports);
		grown = free_bytes();
		/* With the second that each count takes. */
		sleep(IDLE_SECONDS - 2);
		rested = free_bytes();
		/* The line has left larger flip buffers. */
		attach_all(ports, N_NULL);
		base = free_bytes();
		footprint.grown = (base - grown) / PORTS;
		footprint.rested = (base - rested) / PORTS;
	}
	close_ports(ports, PORTS);
	return footprint;
}

long measure_idle_ptys(int count, bool born)
{
	struct port *ports = new_ports(count);
	long bytes;

	if (born)
		SET_RULES(CLASS_RULE(PTY));
	bytes = free_bytes();
	for (int i = 0; i < count; i++)
		port_open_by_rules(&ports[i], PORT_PTY);
	bytes -= free_bytes();

	for (int i = 0; i < count; i++) {
		if ((get_ldisc(ports[i].fd) == LDISC_BORN) != born ||
		    (get_ldisc(ports[i].far) == LDISC_BORN) != born)
			fatal("the wrong discipline was measured");
	}
	close_ports(ports, count);
	rules_clear();
	return bytes;
}
