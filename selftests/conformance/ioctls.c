// SPDX-License-Identifier: GPL-2.0
/* The ioctls that pass through the discipline. Also built as a 32-bit program. */
#include "suite.h"

#define UNKNOWN_IOCTL	_IO('T', 0xf7)

/* A row: FIONREAD after these keys. */
static void check_fionread(struct __test_metadata *_metadata, struct port *port,
			   const char *settings, struct bytes keys, int count)
{
	port_stty(port, settings);
	port_type(port, keys);
	EXPECT_EQ(count, port_readable(port));
}

#define READABLE(name, settings, keys, count) \
	PORT_ROW(name, check_fionread, settings, BYTES(keys), count)

READABLE(fionread_counts_finished_lines, "", "ab\nc\nde", 5)
READABLE(fionread_leaves_out_eof, "", "ab\4\4\0\n", 4)
READABLE(fionread_counts_bytes, "raw min 9", "ab\nc", 4)
READABLE(fionread_with_extproc, "extproc", "ab\nc", 4)
READABLE(fionread_with_parmrk, "raw parmrk", "\377", 2)

static void inject(struct port *port, const char *keys)
{
	while (*keys)
		MUST(ioctl(port->fd, TIOCSTI, keys++));
}

static int unsent(struct port *port)
{
	int count;

	MUST(ioctl(port->fd, TIOCOUTQ, &count));
	return count;
}

PORT_TEST(fionread_follows_reads)
{
	TYPE(port, "abc\4d\n");
	EXPECT_SIZED_READ(port, 2, "ab");
	EXPECT_EQ(3, port_readable(port));
	EXPECT_READ(port, "c");
	EXPECT_EQ(2, port_readable(port));
}

PORT_TEST(counts_are_ints)
{
	int counts[3] = { -1, -1, -1 };

	TYPE(port, "a\n");
	EXPECT_EQ(0, ioctl(port->fd, TIOCOUTQ, &counts[1]));
	EXPECT_EQ(0, ioctl(port->fd, FIONREAD, &counts[0]));
	EXPECT_EQ(2, counts[0]);
	EXPECT_EQ(0, counts[1]);
	EXPECT_EQ(-1, counts[2]);
}

PORT_TEST(bad_requests)
{
	EXPECT_ERROR(EFAULT, ioctl(port->fd, FIONREAD, NULL));
	EXPECT_ERROR(EFAULT, ioctl(port->fd, TIOCOUTQ, NULL));
	EXPECT_ERROR(EFAULT, ioctl(port->fd, TCSETS, NULL));
	EXPECT_ERROR(ENOTTY, ioctl(port->fd, UNKNOWN_IOCTL, 0));
	TYPE(port, "a\n");
	EXPECT_ERROR(EINVAL, tcflush(port->fd, 3));
	EXPECT_READ(port, "a\n");
}

PORT_TEST(failed_tcsaflush_keeps_input)
{
	TYPE(port, "a\n");
	EXPECT_ERROR(EFAULT, ioctl(port->fd, TCSETSF, NULL));
	EXPECT_READ(port, "a\n");
}

PORT_TEST(termio_calls)
{
	struct termio termio;

	TYPE(port, "a\n");
	ASSERT_EQ(0, ioctl(port->fd, TCGETA, &termio));
	termio.c_cc[VERASE] = 'x';
	EXPECT_EQ(0, ioctl(port->fd, TCSETAF, &termio));
	TYPE(port, "bcx\n");
	EXPECT_READ(port, "b\n");
}

PORT_TEST(tciflush_discards_all_input)
{
	TYPE(port, "a\n\4b");
	EXPECT_EQ(0, tcflush(port->fd, TCIFLUSH));
	EXPECT_EQ(0, port_readable(port));
	TYPE(port, "c\n");
	EXPECT_READ(port, "c\n");
	EXPECT_SCREEN(port, "a\r\nbc\r\n");
}

PORT_TEST(tcioflush_discards_a_backlog)
{
	port_make_backlog(port);
	EXPECT_EQ(0, tcflush(port->fd, TCIOFLUSH));
	TYPE(port, "a\n");
	EXPECT_READ(port, "a\n");
	EXPECT_NO_INPUT(port);
}

PORT_TEST(tcoflush_keeps_input)
{
	TYPE(port, "a\n");
	EXPECT_EQ(0, tcflush(port->fd, TCOFLUSH));
	EXPECT_READ(port, "a\n");
}

UART_TEST(tiocoutq_counts_what_tcoflush_discards)
{
	tcflow(port->fd, TCOOFF);
	PRINT(port, "abc\n");
	EXPECT_EQ(5, unsent(port));
	EXPECT_EQ(0, tcflush(port->fd, TCOFLUSH));
	EXPECT_EQ(0, unsent(port));
	tcflow(port->fd, TCOON);
	EXPECT_SCREEN(port, "");
}

UART_TEST(tcdrain_waits_for_stopped_output)
{
	pid_t drainer;

	TYPE(port, "\23");
	PRINT(port, "abc");
	drainer = fork_tied();
	if (!drainer)
		_exit(tcdrain(port->fd) || unsent(port));
	EXPECT_TRUE(wait_until_asleep(drainer));
	TYPE(port, "\21");
	EXPECT_EQ(0, child_wait(drainer));
	EXPECT_SCREEN(port, "abc");
}

PORT_TEST(tcdrain_leaves_nothing_unsent)
{
	struct bytes text = bytes_text(2000);

	write_all(port->fd, text);
	EXPECT_EQ(0, tcdrain(port->fd));
	EXPECT_EQ(0, unsent(port));
	EXPECT_TRUE(port_shows(port, text));
}

PORT_TEST(tiocsti_is_typing)
{
	session_enter(port);
	TYPE(port, "a");
	inject(port, "bc\177\r");
	EXPECT_READ(port, "ab\n");
	EXPECT_SCREEN(port, "abc" RUB "\r\n");
	inject(port, "\3");
	EXPECT_EQ(1, signal_take(SIGINT));
}

PORT_TEST(tiocsti_wakes_a_reader)
{
	struct call *reader = call_read(port, 64);

	inject(port, "a\n");
	EXPECT_RETURNS(reader, "a\n");
}

PTY_TEST(tiocsti_quotes_after_the_master_flushed_a_backlog)
{
	struct bytes input;

	port_stty(port, "-echo");
	port_make_backlog(port);
	tcflush(port->far, TCOFLUSH);
	port_input(port);
	inject(port, "\26\177\n");
	input = port_input(port);
	ASSERT_GE(input.len, 2);
	EXPECT_TRUE(bytes_match("end", bytes_of(input.data + input.len - 2, 2), BYTES("\177\n")));
}

PORT_TEST(tiocsti_into_a_full_ring_spoils_nothing)
{
	struct bytes backlog, input;

	port_stty(port, "raw");
	backlog = port_make_backlog(port);
	inject(port, "!");
	/* It is lost, or kept at the end. */
	input = port_input(port);
	input.len -= input.len > backlog.len && input.data[input.len - 1] == '!';
	EXPECT_TRUE(bytes_match("input", input, backlog));
}

TEST_HARNESS_MAIN
