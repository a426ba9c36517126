// SPDX-License-Identifier: GPL-2.0
/* One end changes discipline in mid-stream. n_tty then loses what its ring held, and no more. */
#include "control.h"
#include "suite.h"

#define WAITING		10000
#define SWITCHES	8

/* To n_tty from n_ring's number; otherwise to that number, which always starts afresh. */
static void change_discipline(int fd)
{
	int ldisc = get_ldisc(fd) == N_RING_DEFAULT_LDISC ? N_TTY : N_RING_DEFAULT_LDISC;

	MUST(ioctl(fd, TIOCSETD, &ldisc));
}

/* With no rule left, discipline 0 is n_tty. */
static void leave_for_n_tty(struct port *port, int fd)
{
	rules_clear();
	if (get_ldisc(fd) == LDISC_BORN)
		change_discipline(fd);
	change_discipline(fd);
}

static bool is_tail_of(struct bytes got, struct bytes sent, size_t most_lost)
{
	if (got.len > sent.len || sent.len - got.len > most_lost) {
		fprintf(stderr, "# %zu of %zu bytes came\n", got.len, sent.len);
		return false;
	}
	return bytes_match("input", got, bytes_of(sent.data + sent.len - got.len, got.len));
}

EACH_END_TEST(writing_end_loses_nothing)
{
	struct bytes text = comment_lines(WAITING + KIB);

	write_all(port->far, bytes_of(text.data, WAITING));
	leave_for_n_tty(port, port->far);
	write_all(port->far, bytes_of(text.data + WAITING, KIB));
	EXPECT_INPUT(port, text);
}

EACH_END_TEST(writing_end_comes_and_goes_under_a_stream)
{
	struct bytes text = comment_lines(2 * MORE_THAN_FITS);
	pid_t writer = start_writer(port->far, text, 3000);
	size_t part = text.len / SWITCHES;

	for (int i = 0; i < SWITCHES; i++) {
		EXPECT_RECEIVES(port->fd, bytes_of(text.data + i * part, part));
		change_discipline(port->far);
		rules_clear();
	}
	EXPECT_EQ(0, child_wait(writer));
}

EACH_END_TEST(reading_end_passes_its_backlog_on)
{
	struct bytes text = comment_lines(WAITING + KIB);

	port_type(port, bytes_of(text.data, WAITING));
	change_discipline(port->fd);
	port_type(port, bytes_of(text.data + WAITING, KIB));
	EXPECT_TRUE(is_tail_of(port_input(port), text, N_TTY_RING_SIZE - 1));
}

EACH_END_TEST(writer_that_waits_for_room_goes_on)
{
	struct bytes text = comment_lines(MORE_THAN_FITS);
	pid_t writer = start_writer(port->far, text, 64 * KIB);
	struct bytes first;
	size_t lost;

	ASSERT_TRUE(wait_until_asleep(writer));
	port_settle(port);
	change_discipline(port->fd);
	first = receive(port->fd, 2 * LINE);
	ASSERT_EQ(2 * LINE, first.len);
	lost = (char *)memmem(text.data, text.len, first.data, first.len) - text.data;
	ASSERT_LT(lost, N_TTY_RING_SIZE);
	EXPECT_RECEIVES(port->fd, bytes_of(text.data + lost + first.len, text.len - lost - first.len));
	EXPECT_EQ(0, child_wait(writer));
}

EACH_END_TEST(stream_goes_on_to_n_tty)
{
	struct bytes text = comment_lines(MORE_THAN_FITS);
	pid_t writer;

	TYPE(port, "before");
	EXPECT_READ(port, "before");
	leave_for_n_tty(port, port->fd);
	writer = start_writer(port->far, text, 3000);
	EXPECT_RECEIVES(port->fd, text);
	EXPECT_EQ(0, child_wait(writer));
}

PTY_TEST(pty_works_after_a_hangup_of_the_slave)
{
	write_all(port->fd, BYTES("before "));
	port_settle(port);
	MUST(ioctl(port->fd, TIOCVHANGUP));
	port->fd = port_reopen(port, O_NONBLOCK);
	TYPE(port, "typed\n");
	EXPECT_READ(port, "typed\n");
	PRINT(port, "after");
	EXPECT_SCREEN(port, "before typed\r\nafter");
}

TEST_HARNESS_MAIN
