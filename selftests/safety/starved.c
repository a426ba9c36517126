// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "expect.h"
#include "fatal.h"
#include "starved.h"
#include "support.h"
#include "wait.h"

#define N_TTY_LINE	(N_TTY_RING_SIZE - 1)
#define N_TTY_ECHO	3800
#define LINES		16

static bool count_is(const char *what, unsigned long long got, unsigned long long want)
{
	if (got != want)
		printf("# %s: %llu, expected %llu\n", what, got, want);
	return got == want;
}

/* Reads only when the port has stopped taking input, or all is sent. */
static bool delivers(struct port *port, struct bytes sent)
{
	size_t written = 0, arrived = 0;

	while (arrived < sent.len) {
		struct bytes got;
		ssize_t len;

		do {
			len = write(port->far, sent.data + written, sent.len - written);
			written += len > 0 ? len : 0;
			port_settle(port);
		} while (len > 0);
		got = port_input(port);
		if (!got.len || got.len > written - arrived)
			return count_is("bytes read", arrived + got.len, written);
		if (!bytes_match("input", got, bytes_of(sent.data + arrived, got.len)))
			return false;
		arrived += got.len;
	}
	return true;
}

bool pushes_back(struct port *port)
{
	struct bytes text = bytes_text(LINES * N_TTY_RING_SIZE);
	struct n_ring_counters before = port_counters(port);
	bool whole;

	for (size_t end = N_TTY_LINE; end < text.len; end += N_TTY_RING_SIZE)
		((char *)text.data)[end] = '\n';
	port_stty(port, "raw");
	whole = delivers(port, text);
	port_stty(port, "sane -echo");
	whole = whole && delivers(port, text);
	port_stty(port, "sane");
	return whole && count_is("dropped", port_counters(port).input_dropped, before.input_dropped);
}

bool keeps_the_start_of_a_long_line(struct port *port)
{
	unsigned long long dropped = port_counters(port).input_dropped;
	struct bytes line = bytes_text(3 * N_TTY_RING_SIZE), got;

	port_stty(port, "-echo");
	port_type(port, line);
	TYPE(port, "\004");
	got = port_input(port);
	port_stty(port, "sane");
	if (got.len < N_TTY_LINE || got.len > line.len)
		return count_is("bytes kept", got.len, N_TTY_LINE);
	return bytes_match("line", bytes_of(got.data, N_TTY_LINE), bytes_of(line.data, N_TTY_LINE)) &&
	       count_is("dropped", port_counters(port).input_dropped - dropped, line.len - got.len);
}

bool holds_echo(struct port *port)
{
	struct bytes keys = bytes_text(N_TTY_ECHO);

	MUST(tcflow(port->fd, TCOOFF));
	port_type(port, keys);
	TYPE(port, "\004");
	MUST(tcflow(port->fd, TCOON));
	return port_shows(port, keys) && port_reads(port, 64 * KIB, keys);
}

static bool passes_whole(struct port *port, struct bytes line)
{
	port_type(port, line);
	TYPE(port, "\004");
	return bytes_equal(port_input(port), line);
}

bool grows_again(struct port *port)
{
	struct bytes line = bytes_text(30000);
	bool whole;

	port_stty(port, "-echo");
	whole = EVENTUALLY(passes_whole(port, line));
	port_stty(port, "sane");
	return whole;
}
