// SPDX-License-Identifier: GPL-2.0
/* Breaks and errors from a pl2303, whose driver flags a whole transfer for one. */
#include <stddef.h>

#include "suite.h"
#include "system.h"

/* A row: under raw termios with @iflags, HELLO after @event reads as @want, and is counted. */
static void check_event(BODY_ARGS, const char *iflags, const char *event, size_t counter,
			struct bytes want)
{
	struct n_ring_counters counters;

	port_stty(port, "raw");
	port_stty(port, iflags);
	adapter_do(adapter, event);
	SEND(port->far, "HELLO");
	if (ldisc_under_test() != N_TTY) {
		ASSERT_TRUE(EVENTUALLY(port_counters(port).bytes_in >= 5));
		counters = port_counters(port);
		EXPECT_LE(1, *(__u64 *)((char *)&counters + counter));
	}
	EXPECT_TRUE(arrives(port->fd, want));
	SEND(port->far, "!");
	EXPECT_ARRIVES(port->fd, "!");
}

#define EVENT(name, iflags, event, counter, want)				\
	static void name##_body(BODY_ARGS)					\
	{									\
		check_event(_metadata, adapter, port, iflags, event,		\
			    offsetof(struct n_ring_counters, counter), BYTES(want)); \
	}									\
	ON_DRIVER(name, pl2303, "pl2303")

EVENT(break_keeps_the_bytes, "", "break", breaks, "HELLO")
EVENT(break_under_ignbrk, "ignbrk", "break", breaks, "HELLO")
EVENT(break_under_ignpar, "ignpar inpck", "break", breaks, "HELLO")
EVENT(parity_keeps_the_bytes, "", "parity", parity_errors, "HELLO")
EVENT(parity_under_ignbrk, "ignbrk", "parity", parity_errors, "HELLO")
EVENT(parity_under_ignpar, "ignpar inpck", "parity", parity_errors, "HELLO")
EVENT(framing_under_ignpar, "ignpar inpck", "framing", framing_errors, "HELLO")
/* Here the program has asked to know. */
EVENT(parity_under_inpck, "inpck", "parity", parity_errors, "\0\0\0\0\0")

PL2303_TEST(break_under_brkint_interrupts)
{
	session_enter(port);
	port_stty(port, "brkint");
	adapter_do(adapter, "break");
	SEND(port->far, "\0");
	EXPECT_EQ(1, signals_caught(SIGINT));
	expect_working(_metadata, port);
}

static bool has_logged(int log, const char *text)
{
	char line[2048];
	ssize_t length;

	while ((length = read(log, line, sizeof(line))) > 0)
		if (memmem(line, length, text, strlen(text)))
			return true;
	return false;
}

PL2303_TEST(an_overrun_is_logged)
{
	int log = kernel_log_open();

	/* n_tty logs none in its first second. */
	sleep(2);
	adapter_do(adapter, "overrun");
	SEND(port->far, "HELLO\n");
	EXPECT_TRUE(EVENTUALLY(has_logged(log, "1 input overrun(s)")));
	close(log);
}

TEST_HARNESS_MAIN
