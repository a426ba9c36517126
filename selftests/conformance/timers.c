// SPDX-License-Identifier: GPL-2.0
/* The four cases of VMIN and VTIME. Run this on the instruction clock. */
#include "suite.h"

/* n_tty rounds to a tick, and its timer wheel can be an eighth late. */
#define EXPECT_LASTED(ms, from_ns, to_ns) do {				\
	int64_t lasted_ms = ((to_ns) - (from_ns)) / NS_PER_MS;		\
									\
	EXPECT_GE(lasted_ms, (ms) - 10);				\
	EXPECT_LE(lasted_ms, (ms) + (ms) / 8 + 20);			\
} while (0)

/*
 * The instruction clock races while a byte is on the wire, so a key whose time
 * matters is put straight into a UART's discipline. Returns when that was.
 */
static int64_t key_now(struct port *port, char key)
{
	int64_t now = now_ns();

	if (port->kind == PORT_UART)
		MUST(ioctl(port->fd, TIOCSTI, &key));
	else
		port_type(port, bytes_of(&key, 1));
	return now;
}

static void sleep_ms(unsigned int ms)
{
	usleep(ms * 1000);
}

PORT_TEST(neither_returns_what_is_there)
{
	struct call *reader;

	port_stty(port, "raw min 0 time 0");
	reader = call_read(port, 64);
	EXPECT_RETURNS(reader, "");
	EXPECT_LASTED(0, reader->start_ns, reader->end_ns);
	EXPECT_READ(port, "");
	TYPE(port, "abc");
	EXPECT_RETURNS(call_read(port, 64), "abc");
}

PORT_TEST(vtime_times_out)
{
	struct call *reader;

	port_stty(port, "raw min 0 time 5");
	reader = call_read(port, 64);
	EXPECT_RETURNS(reader, "");
	EXPECT_LASTED(500, reader->start_ns, reader->end_ns);
}

PTY_TEST(longest_vtime)
{
	char byte;
	int64_t start = now_ns();

	port_stty(port, "raw min 0 time 255");
	EXPECT_EQ(0, read(port_reopen(port, 0), &byte, 1));
	EXPECT_LASTED(25500, start, now_ns());
}

PORT_TEST(vtime_returns_at_the_first_byte)
{
	struct call *reader;
	int64_t typed;

	port_stty(port, "raw min 0 time 50");
	reader = call_read(port, 64);
	typed = key_now(port, 'a');
	EXPECT_RETURNS(reader, "a");
	EXPECT_LASTED(0, typed, reader->end_ns);
}

PORT_TEST(vtime_is_not_restarted_by_a_key_without_data)
{
	struct call *reader;

	port_stty(port, "raw igncr min 0 time 5");
	reader = call_read(port, 64);
	sleep_ms(300);
	key_now(port, '\r');
	port_stty(port, "");
	EXPECT_RETURNS(reader, "");
	EXPECT_LASTED(500, reader->start_ns, reader->end_ns);
}

PORT_TEST(vmin_waits_without_limit)
{
	struct call *reader;

	port_stty(port, "raw min 3");
	reader = call_read(port, 64);
	TYPE(port, "ab");
	sleep_ms(1000);
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(port, "c");
	EXPECT_RETURNS(reader, "abc");
}

PORT_TEST(vmin_is_no_maximum)
{
	port_stty(port, "raw min 3");
	TYPE(port, "abcde");
	EXPECT_RETURNS(call_read(port, 64), "abcde");
}

PORT_TEST(vmin_of_64)
{
	struct bytes text = bytes_text(64);
	struct call *reader;

	port_stty(port, "raw min 64");
	reader = call_read(port, 200);
	port_type(port, bytes_of(text.data, 63));
	EXPECT_TRUE(call_is_blocked(reader));
	port_type(port, bytes_of(text.data + 63, 1));
	EXPECT_TRUE(call_returns(reader, text));
}

PORT_TEST(full_buffer_beats_vmin)
{
	struct bytes text = bytes_text(64);
	struct call *reader;

	port_stty(port, "raw min 255");
	reader = call_read(port, 2);
	TYPE(port, "ab");
	EXPECT_RETURNS(reader, "ab");
	reader = call_read(port, 64);
	port_type(port, text);
	EXPECT_TRUE(call_returns(reader, text));
}

PORT_TEST(signal_returns_a_short_count)
{
	struct call *reader;

	port_stty(port, "raw min 5");
	reader = call_read(port, 64);
	TYPE(port, "ab");
	EXPECT_TRUE(call_is_blocked(reader));
	kill(reader->pid, SIGUSR1);
	EXPECT_RETURNS(reader, "ab");
}

PORT_TEST(both_wait_for_the_first_byte)
{
	struct call *reader;
	int64_t typed;

	port_stty(port, "raw min 5 time 2");
	reader = call_read(port, 64);
	sleep_ms(1000);
	EXPECT_TRUE(call_is_blocked(reader));
	typed = key_now(port, 'a');
	EXPECT_RETURNS(reader, "a");
	EXPECT_LASTED(200, typed, reader->end_ns);
}

PORT_TEST(both_restart_the_timer_at_each_byte)
{
	struct call *reader;
	int64_t typed = 0;

	port_stty(port, "raw min 9 time 3");
	reader = call_read(port, 64);
	for (char key = 'a'; key <= 'd'; key++) {
		sleep_ms(200);
		typed = key_now(port, key);
	}
	EXPECT_RETURNS(reader, "abcd");
	EXPECT_LASTED(300, typed, reader->end_ns);
}

PORT_TEST(both_time_earlier_bytes_from_the_read)
{
	struct call *reader;

	port_stty(port, "raw min 5 time 3");
	TYPE(port, "ab");
	sleep_ms(1000);
	reader = call_read(port, 64);
	EXPECT_RETURNS(reader, "ab");
	EXPECT_LASTED(300, reader->start_ns, reader->end_ns);
}

PORT_TEST(both_return_at_vmin)
{
	struct call *reader;
	int64_t typed;

	port_stty(port, "raw min 2 time 50");
	reader = call_read(port, 64);
	key_now(port, 'a');
	typed = key_now(port, 'b');
	EXPECT_RETURNS(reader, "ab");
	EXPECT_LASTED(0, typed, reader->end_ns);
}

PORT_TEST(nonblocking_reads_ignore_both)
{
	port_stty(port, "raw min 0 time 50");
	EXPECT_NO_INPUT(port);
	port_stty(port, "min 5");
	EXPECT_NO_INPUT(port);
	TYPE(port, "ab");
	EXPECT_READ(port, "ab");
}

PORT_TEST(canonical_mode_ignores_both)
{
	struct call *reader;

	port_stty(port, "min 0 time 1");
	reader = call_read(port, 64);
	sleep_ms(1000);
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(port, "a\n");
	EXPECT_RETURNS(reader, "a\n");
	port_stty(port, "min 9 time 0");
	TYPE(port, "b\n");
	EXPECT_RETURNS(call_read(port, 64), "b\n");
}

TEST_HARNESS_MAIN
