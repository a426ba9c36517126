// SPDX-License-Identifier: GPL-2.0
/* The discipline coming and going: TIOCSETD, and hangup. */
#include <sys/param.h>

#include <linux/tty.h>

#include "suite.h"

/* What a terminal starts on. */
static int first_ldisc(void)
{
	return ldisc_under_test() == LDISC_BORN ? LDISC_BORN : N_TTY;
}

PORT_TEST(attaching_keeps_termios_and_starts_empty)
{
	TYPE(port, "old\n");
	set_ldisc(port->fd, N_NULL);
	set_ldisc(port->fd, N_TTY);
	port_stty(port, "-echo erase x");
	set_ldisc(port->fd, N_NULL);
	set_ldisc(port->fd, ldisc_under_test());
	EXPECT_EQ(ldisc_under_test(), get_ldisc(port->fd));
	TYPE(port, "abx\n");
	EXPECT_READ(port, "a\n");
	EXPECT_SCREEN(port, "old\r\n");
}

PORT_TEST(attaching_again_keeps_input)
{
	TYPE(port, "a\nb");
	set_ldisc(port->fd, ldisc_under_test());
	TYPE(port, "\n");
	EXPECT_READ(port, "a\n");
	EXPECT_READ(port, "b\n");
}

PORT_TEST(backlog_passes_to_the_next_discipline)
{
	struct bytes backlog;
	size_t taken = N_RING_SIZE_MIN - 1;

	port_stty(port, "raw");
	backlog = port_make_backlog(port);
	set_ldisc(port->fd, N_NULL);
	set_ldisc(port->fd, ldisc_under_test());
	TYPE(port, "!");
	for (size_t at = taken; at < backlog.len; at += 1000) {
		struct bytes piece = bytes_of(backlog.data + at, MIN(1000, backlog.len - at));

		ASSERT_TRUE(port_reads(port, piece.len, piece));
	}
	EXPECT_READ(port, "!");
}

PORT_TEST(tiocsetd_turns_readers_out)
{
	struct call *first = call_read(port, 64);
	struct call *second = call_read(port, 64);

	set_ldisc(port->fd, N_NULL);
	EXPECT_EQ(-EAGAIN, call_result(first));
	EXPECT_EQ(-EAGAIN, call_result(second));
}

PORT_TEST(tiocsetd_gives_a_reader_its_bytes)
{
	struct call *reader;

	port_stty(port, "raw min 5 time 200");
	reader = call_read(port, 64);
	TYPE(port, "ab");
	EXPECT_TRUE(call_is_blocked(reader));
	set_ldisc(port->fd, N_NULL);
	EXPECT_RETURNS(reader, "ab");
}

PTY_TEST(tiocsetd_turns_a_writer_out)
{
	struct call *writer;

	tcflow(port->fd, TCOOFF);
	writer = call_write(port, BYTES("a"));
	set_ldisc(port->fd, N_NULL);
	EXPECT_EQ(-EAGAIN, call_result(writer));
}

PORT_TEST(hangup_kills_the_descriptor)
{
	session_enter(port);
	TYPE(port, "unread\n");
	ASSERT_EQ(0, ioctl(port->fd, TIOCVHANGUP));
	EXPECT_EQ(1, signal_take(SIGHUP));
	EXPECT_READ(port, "");
	EXPECT_ERROR(EIO, write(port->fd, "a", 1));
	EXPECT_TRUE(port_events(port) & POLLHUP);
}

PORT_TEST(hangup_wakes_sleepers)
{
	struct call *first = call_read(port, 64);
	struct call *second = call_read(port, 64);
	struct call *writer;

	tcflow(port->fd, TCOOFF);
	writer = call_write(port, bytes_text(6000));
	ASSERT_EQ(0, ioctl(port->fd, TIOCVHANGUP));
	EXPECT_EQ(0, call_result(first));
	EXPECT_EQ(0, call_result(second));
	/* A UART had queued some of it. */
	EXPECT_TRUE(port->kind == PORT_UART ? call_result(writer) > 0 :
					      call_result(writer) == -EIO);
}

PTY_TEST(hangup_drops_held_echo)
{
	struct bytes filler = bytes_repeat('o', 4096), screen;

	while (write(port->fd, filler.data, filler.len) > 0)
		port_settle(port);
	TYPE(port, "held");
	ASSERT_EQ(0, ioctl(port->fd, TIOCVHANGUP));
	screen = port_screen(port);
	EXPECT_TRUE(bytes_match("screen", screen, bytes_repeat('o', screen.len)));
}

PORT_TEST(port_works_after_a_hangup)
{
	int hung_up = port->fd;

	TYPE(port, "old\nold");
	ASSERT_EQ(0, ioctl(hung_up, TIOCVHANGUP));
	port->fd = port_reopen(port, O_NONBLOCK);
	close(hung_up);
	EXPECT_EQ(port->kind == PORT_UART ? ldisc_under_test() : first_ldisc(),
		  get_ldisc(port->fd));
	TYPE(port, "new\n");
	EXPECT_READ(port, "new\n");
}

UART_TEST(last_close_detaches)
{
	close(port->fd);
	port->fd = port_reopen(port, O_NONBLOCK);
	EXPECT_EQ(first_ldisc(), get_ldisc(port->fd));
}

TEST_HARNESS_MAIN
