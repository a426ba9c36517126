/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a conformance test is declared. Each gets a fresh port with "sane"
 * settings, and must pass on n_tty and on n_ring alike.
 */
#ifndef CONFORMANCE_SUITE_H
#define CONFORMANCE_SUITE_H

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <kselftest_harness.h>

#include "call.h"
#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "stty.h"
#include "wait.h"

#define BODY(name) \
	static void name##_body(struct __test_metadata *_metadata, struct port *port)

#define RUN_ON(name, suffix, kind)				\
	TEST(name##_##suffix)					\
	{							\
		struct port port;				\
								\
		port_open(&port, kind);				\
		name##_body(_metadata, &port);			\
		port_close(&port);				\
	}

/* Followed by a body, which has a `struct port *port`. */
#define PTY_TEST(name)		BODY(name); RUN_ON(name, pty, PORT_PTY) BODY(name)
#define MASTER_TEST(name)	BODY(name); RUN_ON(name, master, PORT_PTY_MASTER) BODY(name)
#define UART_TEST(name)		BODY(name); RUN_ON(name, uart, PORT_UART) BODY(name)
#define PORT_TEST(name) \
	BODY(name); RUN_ON(name, pty, PORT_PTY) RUN_ON(name, uart, PORT_UART) BODY(name)

/* The call fails with the given errno. */
#define EXPECT_ERROR(error, call)	EXPECT_EQ(-(error), (call) < 0 ? -errno : 0)
#define EXPECT_RETURNS(call, text)	EXPECT_TRUE(call_returns(call, BYTES(text)))
#define EXPECT_SIZED_READ(port, size, text) EXPECT_TRUE(port_reads(port, size, BYTES(text)))
#define EXPECT_INPUT(port, want)	EXPECT_TRUE(bytes_match("input", port_input(port), want))

/* @reads lists what each read returns, with a | after each. Nothing is left. */
static inline bool port_reads_in_turn(struct port *port, struct bytes reads)
{
	while (reads.len) {
		size_t len = (char *)memchr(reads.data, '|', reads.len) - reads.data;

		if (!port_reads(port, 4096, bytes_of(reads.data, len)))
			return false;
		reads = bytes_of(reads.data + len + 1, reads.len - len - 1);
	}
	return port_reads_nothing(port);
}

/* A row of a table: with these settings and keys, these reads and this screen. */
#define KEYS(name, settings, keys, reads, screen)			\
	PORT_TEST(name)							\
	{								\
		port_stty(port, settings);				\
		TYPE(port, keys);					\
		EXPECT_TRUE(port_reads_in_turn(port, BYTES(reads)));	\
		EXPECT_SCREEN(port, screen);				\
	}

/* What rubs out one column. */
#define RUB	"\b \b"

#endif
