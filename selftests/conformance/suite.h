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

#define BODY_ARGS	struct __test_metadata *_metadata, struct port *port

typedef void test_body(BODY_ARGS);

static inline void run_on(enum port_kind kind, test_body *body, struct __test_metadata *_metadata)
{
	struct port port;

	port_open(&port, kind);
	body(_metadata, &port);
	port_close(&port);
}

/* Registers the test NAME_SUFFIX, which runs NAME's body on a port of @kind. */
#define REGISTER(name, suffix, kind)			\
	static void name##_body(BODY_ARGS);		\
	TEST(name##_##suffix)				\
	{						\
		run_on(kind, name##_body, _metadata);	\
	}

/* Each is followed by a body, which has a `struct port *port`. */
#define PTY_TEST(name) \
	REGISTER(name, pty, PORT_PTY) static void name##_body(BODY_ARGS)
#define MASTER_TEST(name) \
	REGISTER(name, master, PORT_PTY_MASTER) static void name##_body(BODY_ARGS)
#define UART_TEST(name) \
	REGISTER(name, uart, PORT_UART) static void name##_body(BODY_ARGS)
#define PORT_TEST(name) \
	REGISTER(name, pty, PORT_PTY) REGISTER(name, uart, PORT_UART) \
	static void name##_body(BODY_ARGS)

/* A row of a table: a test that only calls @check with the row's values. */
#define UART_ROW(name, check, ...) \
	static void name##_body(BODY_ARGS) { check(_metadata, port, __VA_ARGS__); } \
	REGISTER(name, uart, PORT_UART)
#define PORT_ROW(name, check, ...) \
	static void name##_body(BODY_ARGS) { check(_metadata, port, __VA_ARGS__); } \
	REGISTER(name, pty, PORT_PTY) REGISTER(name, uart, PORT_UART)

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

/* A row: with these settings and keys, these reads and this screen. */
static inline void check_keys(struct __test_metadata *_metadata, struct port *port,
			      const char *settings, struct bytes keys, struct bytes reads,
			      struct bytes screen)
{
	port_stty(port, settings);
	port_type(port, keys);
	EXPECT_TRUE(port_reads_in_turn(port, reads));
	EXPECT_TRUE(port_shows(port, screen));
}

#define KEYS(name, settings, keys, reads, screen) \
	PORT_ROW(name, check_keys, settings, BYTES(keys), BYTES(reads), BYTES(screen))

/* What rubs out one column. */
#define RUB	"\b \b"

#endif
