/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the tests of docs/differences.md share.
 *
 * Every test passes on n_ring and fails on n_tty, except that those named
 * same_* mark where a difference ends, and pass on both. Tests use EXPECT, never
 * ASSERT: against-n_tty does not take an abort as a difference in behaviour.
 */
#ifndef SELFTESTS_DIFFERENCES_H
#define SELFTESTS_DIFFERENCES_H

#include <string.h>
#include <unistd.h>

#include "kselftest_harness.h"

#include "call.h"
#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "support.h"
#include "wait.h"

#define INTR	"\003"
#define EOT	"\004"
#define DISCARD	"\017"
#define XON	"\021"
#define REPRINT	"\022"
#define XOFF	"\023"
#define KILL	"\025"
#define LNEXT	"\026"
#define WERASE	"\027"
#define SUSP	"\032"
#define QUIT	"\034"
#define ERASE	"\177"

#define PORT	(&self->port)

/* Declares a fixture whose tests get PORT, once @prepare has had it. */
#define PORT_FIXTURE_ON(name, prepare, label, its_kind)			\
	static void (*const name##_prepare)(struct port *) = prepare;		\
	FIXTURE(name) { struct port port; };					\
	FIXTURE_VARIANT(name) { enum port_kind kind; };				\
	FIXTURE_SETUP(name) { port_open(PORT, variant->kind); name##_prepare(PORT); } \
	FIXTURE_TEARDOWN(name) { port_close(PORT); }				\
	FIXTURE_VARIANT_ADD(name, label) { its_kind }
#define PORT_FIXTURE(name, prepare)	PORT_FIXTURE_ON(name, prepare, pty, PORT_PTY)

/* n_tty has no counters or settings, and must not fail a test for that alone. */
#define EXPECT_COUNTER(port, counter, value) do {				\
	if (on_n_ring())							\
		EXPECT_EQ(value, port_counters(port).counter);			\
} while (0)

#define EXPECT_INPUT(port, want)	EXPECT_TRUE(bytes_match("input", port_input(port), want))

#endif
