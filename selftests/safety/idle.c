// SPDX-License-Identifier: GPL-2.0
/*
 * A grown ring is given back when the port rests, and then nothing of n_ring's runs.
 * Needs the instruction clock, which skips the waits, and a kernel with tracing.
 */
#include <sys/mount.h>

#include <kselftest_harness.h>

#include "expect.h"
#include "fatal.h"
#include "support.h"

#define TRACING		"/sys/kernel/tracing"
#define LONG_LINE	30000
#define REST_S		60
#define TIMEOUT_S	1000

FIXTURE(resting) {
	struct port port;
};

FIXTURE_VARIANT(resting) {
	int ldisc;
};

FIXTURE_VARIANT_ADD(resting, attached) { N_RING_DEFAULT_LDISC };
FIXTURE_VARIANT_ADD(resting, born) { LDISC_BORN };

/* On x86-64 the kernel's own functions lie below those of modules. */
static void trace_modules(void)
{
	static const char *const events[] = {
		"timer/timer_expire_entry", "timer/hrtimer_expire_entry",
		"workqueue/workqueue_execute_start",
	};
	char directory[128];

	if (access(TRACING "/trace", F_OK))
		MUST(mount("tracefs", TRACING, "tracefs", 0, NULL));
	for (size_t i = 0; i < ARRAY_SIZE(events); i++) {
		snprintf(directory, sizeof(directory), TRACING "/events/%s", events[i]);
		file_write(directory, "filter", "function >= 0xffffffffa0000000");
		file_write(directory, "enable", "1");
	}
}

FIXTURE_SETUP(resting)
{
	trace_modules();
	port_open_on(&self->port, PORT_PTY, variant->ldisc);
}

FIXTURE_TEARDOWN(resting)
{
	port_close(&self->port);
	file_write(TRACING, "events/enable", "0");
}

/* How many of n_ring's timers and works run in that time. */
static int wakeups_during(unsigned int seconds)
{
	FILE *trace = fopen(TRACING "/trace", "w");
	char line[256];
	int count = 0;

	if (!trace || fclose(trace))
		fatal("emptying the trace");
	sleep(seconds);
	trace = fopen(TRACING "/trace", "r");
	if (!trace)
		fatal("opening the trace");
	while (fgets(line, sizeof(line), trace))
		count += !!strstr(line, "[n_ring]");
	fclose(trace);
	return count;
}

static size_t ring_now(const struct port *port)
{
	return port_counters(port).ring_allocated;
}

/* With echo, so that both queues have reason to grow. */
static void type_and_watch(struct port *port, struct bytes keys)
{
	for (size_t at = 0; at < keys.len; at += 1000) {
		port_type(port, bytes_of(keys.data + at, 1000));
		if (!port_shows(port, bytes_of(keys.data + at, 1000)))
			fatal("echo was lost");
	}
}

static bool passes_a_long_line(struct port *port)
{
	struct bytes line = bytes_text(LONG_LINE);

	type_and_watch(port, line);
	TYPE(port, "\004");
	return port_reads(port, LONG_LINE + 1, line) && ring_now(port) > LONG_LINE;
}

TEST_F_TIMEOUT(resting, port_that_never_grew_runs_nothing, TIMEOUT_S)
{
	ASSERT_TRUE(port_works(&self->port));
	EXPECT_EQ(0, wakeups_during(2 * REST_S));
	EXPECT_EQ(N_RING_SIZE_MIN, ring_now(&self->port));
}

TEST_F_TIMEOUT(resting, port_shrinks_each_time_and_then_runs_nothing, TIMEOUT_S)
{
	struct port *port = &self->port;
	size_t limit = port_ring_size(port);

	for (int i = 0; i < 2; i++) {
		ASSERT_TRUE(passes_a_long_line(port));
		EXPECT_GT(wakeups_during(REST_S), 0);
		EXPECT_EQ(N_RING_SIZE_MIN, ring_now(port));
		EXPECT_EQ(0, wakeups_during(2 * REST_S));
	}
	EXPECT_EQ(limit, port_ring_size(port));
}

TEST_F_TIMEOUT(resting, unfinished_line_is_kept_and_editable, TIMEOUT_S)
{
	struct bytes line = bytes_text(LONG_LINE);
	struct port *port = &self->port;

	type_and_watch(port, line);
	sleep(2 * REST_S);
	TYPE(port, "\177\004");
	EXPECT_SCREEN(port, "\b \b");
	EXPECT_TRUE(port_reads(port, LONG_LINE, bytes_of(line.data, LONG_LINE - 1)));
	sleep(REST_S);
	EXPECT_EQ(N_RING_SIZE_MIN, ring_now(port));
}

TEST_F_TIMEOUT(resting, a_little_input_and_its_echo_move_to_the_small_ring, TIMEOUT_S)
{
	struct port *port = &self->port;

	ASSERT_TRUE(passes_a_long_line(port));
	MUST(tcflow(port->fd, TCOOFF));
	TYPE(port, "one\ntw");
	sleep(REST_S);
	EXPECT_EQ(N_RING_SIZE_MIN, ring_now(port));
	MUST(tcflow(port->fd, TCOON));
	TYPE(port, "o\n");
	EXPECT_READ(port, "one\n");
	EXPECT_READ(port, "two\n");
	EXPECT_SCREEN(port, "one\r\ntwo\r\n");
}

TEST_F_TIMEOUT(resting, typing_does_not_keep_the_large_ring, TIMEOUT_S)
{
	ASSERT_TRUE(passes_a_long_line(&self->port));
	for (int i = 0; i < REST_S / 5; i++) {
		TYPE(&self->port, "ls\n");
		EXPECT_READ(&self->port, "ls\n");
		sleep(5);
	}
	EXPECT_EQ(N_RING_SIZE_MIN, ring_now(&self->port));
}

TEST_F_TIMEOUT(resting, closed_port_leaves_no_timer, TIMEOUT_S)
{
	ASSERT_TRUE(passes_a_long_line(&self->port));
	port_close(&self->port);
	sleep(1);
	EXPECT_EQ(0, wakeups_during(REST_S));
}

TEST_HARNESS_MAIN
