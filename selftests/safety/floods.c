// SPDX-License-Identifier: GPL-2.0
/*
 * No input holds the CPU, costs time by the length of the line, or fills the log.
 * Needs the instruction clock, on which a nanosecond is an instruction.
 */
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>

#include <kselftest_harness.h>

#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "support.h"
#include "wait.h"

#define RING		N_RING_SIZE_MAX
#define HUGE_LINE	(RING - 64 * KIB)
#define FLOOD		4000
#define BLOCK		(64 * KIB)
#define TICK_US		1000

/* In instructions. One pass over the huge line, at one a byte, takes 16 million. */
#define HOLD_MAX	10000000
#define PER_KEY_MAX	100000
#define PER_BYTE_MAX	400

/* A port logs once in 10 s, and all together 10 times in 5 s, after a count of the rest. */
#define PORT_NOTICE_MS	10000
#define BURST_MS	5000
#define BURST_LINES	11

FIXTURE(flood) {
	struct port port;
	bool running;
	int log;
	pthread_t ticker;
	atomic_bool finished;
	atomic_llong longest_hold;
};

FIXTURE_VARIANT(flood) {
	bool running;
};

FIXTURE_VARIANT_ADD(flood, output_running) { true };
FIXTURE_VARIANT_ADD(flood, output_stopped) { false };

static int new_lines(int log)
{
	char record[2048];
	ssize_t length;
	int lines = 0;

	while ((length = read(log, record, sizeof(record))) > 0)
		lines += memmem(record, length, "n_ring", 6) || memmem(record, length, "suppress", 8);
	return lines;
}

/* A real-time thread is late only while the kernel refuses to give way. */
static void *tick(void *argument)
{
	FIXTURE_DATA(flood) * self = argument;

	if (pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){ 1 }))
		fatal("becoming a real-time thread");
	while (!self->finished) {
		int64_t due = now_ns() + TICK_US * 1000, late;

		usleep(TICK_US);
		late = now_ns() - due;
		if (late > self->longest_hold)
			self->longest_hold = late;
	}
	return NULL;
}

FIXTURE_SETUP(flood)
{
	port_open(&self->port, PORT_PTY);
	port_resize_ring(&self->port, RING);
	port_stty(&self->port, "iutf8 imaxbel");
	self->running = variant->running;
	if (!self->running)
		MUST(tcflow(self->port.fd, TCOOFF));
	self->log = kernel_log_open();
	ASSERT_EQ(0, pthread_create(&self->ticker, NULL, tick, self));
}

FIXTURE_TEARDOWN(flood)
{
	self->finished = true;
	pthread_join(self->ticker, NULL);
	printf("# held the CPU for %lld instructions at most\n", (long long)self->longest_hold);
	EXPECT_LT((int64_t)self->longest_hold, HOLD_MAX);
}

/* Types @keys @times over while a screen takes the echo, until all have been received. */
static void type_repeatedly(struct port *port, struct bytes keys, size_t times)
{
	static char block[BLOCK], screen[BLOCK];
	size_t per_block = BLOCK / keys.len * keys.len, total = times * keys.len, sent = 0;
	uint64_t target = port_counters(port).bytes_in + total;

	for (size_t at = 0; at < per_block && at < total; at += keys.len)
		memcpy(block + at, keys.data, keys.len);
	while (sent < total || port_counters(port).bytes_in < target) {
		struct pollfd far = { port->far, sent < total ? POLLIN | POLLOUT : POLLIN };
		size_t at = sent % per_block, size = per_block - at;
		ssize_t taken;

		MUST(poll(&far, 1, 1));
		if (far.revents & POLLIN)
			MUST(read(port->far, screen, sizeof(screen)));
		taken = write(port->far, block + at, size < total - sent ? size : total - sent);
		sent += taken > 0 ? taken : 0;
	}
}

/* Unechoed, since its echo is only ordinary output. */
static void type_line(struct port *port, struct bytes pattern, size_t length)
{
	port_stty(port, "-echo");
	type_repeatedly(port, pattern, length / pattern.len);
	port_stty(port, "echo");
}

/* The flood may cost so much a key, and so much for each byte shown or @erased. */
static void flood(struct __test_metadata *_metadata, FIXTURE_DATA(flood) * self,
		  struct bytes keys, size_t times, size_t erased)
{
	struct port *port = &self->port;
	int64_t shown = -port_counters(port).bytes_out, cost = -now_ns();

	type_repeatedly(port, keys, times);
	cost += now_ns();
	shown += port_counters(port).bytes_out;
	printf("# %lld instructions for %zu keys and %lld bytes of echo\n", (long long)cost,
	       times * keys.len, (long long)shown);
	EXPECT_LT(cost, times * keys.len * PER_KEY_MAX + (shown + erased) * PER_BYTE_MAX);
	EXPECT_LE(new_lines(self->log), 2 + cost / NS_PER_MS / PORT_NOTICE_MS);
	if (!self->running)
		EXPECT_EQ(0, shown);
}

static void expect_line_of(struct __test_metadata *_metadata, struct port *port, int length)
{
	int readable;

	type_repeatedly(port, BYTES("\n"), 1);
	MUST(ioctl(port->fd, FIONREAD, &readable));
	EXPECT_EQ(length + 1, readable);
}

TEST_F(flood, reprint)
{
	type_line(&self->port, BYTES("x"), HUGE_LINE);
	flood(_metadata, self, BYTES("\022"), FLOOD, 0);
	expect_line_of(_metadata, &self->port, HUGE_LINE);
}

/* The first tab has the line measured, once. */
TEST_F(flood, tab_and_erase)
{
	type_line(&self->port, BYTES("x"), HUGE_LINE);
	flood(_metadata, self, BYTES("\t\177"), 1, HUGE_LINE);
	flood(_metadata, self, BYTES("\t\177"), FLOOD, 0);
	flood(_metadata, self, BYTES("\177\177xx\t\177"), FLOOD / 4, 0);
	expect_line_of(_metadata, &self->port, HUGE_LINE);
}

TEST_F(flood, kill)
{
	type_line(&self->port, BYTES("日本語の行\t🙂🙂🙂🙂x"), HUGE_LINE);
	flood(_metadata, self, BYTES("\025"), FLOOD, HUGE_LINE);
	expect_line_of(_metadata, &self->port, 0);
}

/* No character starts anywhere in the line, however far back ERASE looks. */
TEST_F(flood, continuation_bytes)
{
	type_line(&self->port, BYTES("\200"), HUGE_LINE);
	flood(_metadata, self, BYTES("\200\177"), FLOOD / 4, 0);
	flood(_metadata, self, BYTES("\t\177"), FLOOD / 4, HUGE_LINE);
	flood(_metadata, self, BYTES("\027"), 1, HUGE_LINE);

	type_line(&self->port, BYTES("\200"), 4000);
	flood(_metadata, self, BYTES("\177\027\025"), FLOOD / 4, 0);
}

TEST_F(flood, overlong_line)
{
	size_t excess = 100 * FLOOD;

	type_line(&self->port, BYTES("x"), RING - 1);
	flood(_metadata, self, BYTES("y"), excess, 0);
	EXPECT_EQ(excess, port_counters(&self->port).input_dropped);
	expect_line_of(_metadata, &self->port, RING - 1);
}

static int flush_input(int fd)
{
	return tcflush(fd, TCIFLUSH);
}

static int flush_and_set(int fd)
{
	struct termios termios;

	return tcgetattr(fd, &termios) ?: tcsetattr(fd, TCSAFLUSH, &termios);
}

static int hang_up(int fd)
{
	return ioctl(fd, TIOCVHANGUP);
}

/* Each waits for the flip worker, to which the flood gives work without end. */
TEST(flush_and_hangup_return_under_a_flood)
{
	int (*const calls[])(int) = { flush_input, flush_and_set, hang_up };
	struct bytes reprints = bytes_repeat('\022', BLOCK);

	for (size_t i = 0; i < ARRAY_SIZE(calls); i++) {
		struct port port;
		pid_t flooder;
		int64_t start;

		port_open(&port, PORT_PTY);
		port_type(&port, bytes_repeat('x', 4000));
		flooder = fork_tied();
		while (!flooder)
			if (write(port.far, reprints.data, reprints.len) < 0)
				usleep(10);
		ASSERT_TRUE(EVENTUALLY(port_counters(&port).bytes_in > 4000));

		start = now_ns();
		EXPECT_EQ(0, calls[i](port.fd));
		EXPECT_LT(now_ns() - start, (int64_t)BLOCK * PER_KEY_MAX / 10);
		kill(flooder, SIGKILL);
		child_wait(flooder);
		port_close(&port);
	}
}

/* A port's own limit starts afresh with each attach. */
TEST(many_ports_share_one_log_limit)
{
	int log = kernel_log_open(), lines;
	struct port port;
	int64_t start;

	usleep(BURST_MS * 1000);
	start = now_ns();
	for (int i = 0; i < 10 * BURST_LINES; i++) {
		port_open(&port, PORT_PTY);
		port_resize_ring(&port, N_RING_SIZE_MIN);
		type_line(&port, BYTES("x"), N_RING_SIZE_MIN + 10);
		type_line(&port, BYTES("x"), 10);
		port_close(&port);
	}
	lines = new_lines(log);
	EXPECT_GT(lines, 0);
	EXPECT_LE(lines, BURST_LINES * (1 + (now_ns() - start) / NS_PER_MS / BURST_MS));
}

TEST_HARNESS_MAIN
