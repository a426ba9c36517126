// SPDX-License-Identifier: GPL-2.0
/* Each end hears of input and of room, however it waits. */
#include <sys/epoll.h>

#include "suite.h"

#define WRITES	20

static int watch_edges(int fd, unsigned int events)
{
	int epoll = MUST(epoll_create1(0));

	MUST(epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &(struct epoll_event){ events | EPOLLET }));
	return epoll;
}

static bool edge_comes(int epoll)
{
	struct epoll_event event;

	return epoll_wait(epoll, &event, 1, WAIT_MAX_MS) == 1;
}

static void ask_for_sigio(int fd)
{
	signal_catch(SIGIO, SA_RESTART);
	MUST(fcntl(fd, F_SETOWN, getpid()));
	MUST(fcntl(fd, F_SETFL, O_NONBLOCK | O_ASYNC));
}

/* A read that empties the ring wakes the writer in any case, and would hide a lost wake-up. */
static void read_all_but_a_byte(struct port *port, size_t len)
{
	receive(port->fd, len - 1);
}

EACH_END_TEST(edge_for_each_write)
{
	int epoll = watch_edges(port->fd, EPOLLIN);

	for (int i = 0; i < WRITES; i++) {
		write_all(port->far, comment_lines(LINE));
		ASSERT_TRUE(edge_comes(epoll));
	}
}

EACH_END_TEST(sigio_for_each_write)
{
	ask_for_sigio(port->fd);
	for (int i = 0; i < WRITES; i++) {
		write_all(port->far, comment_lines(LINE));
		ASSERT_TRUE(EVENTUALLY(signal_take(SIGIO)));
	}
}

EACH_END_TEST(edge_for_room)
{
	size_t len = write_until_full(port, port->far, bytes_text(MORE_THAN_FITS), KIB);
	int epoll = watch_edges(port->far, EPOLLOUT);

	read_all_but_a_byte(port, len);
	EXPECT_TRUE(edge_comes(epoll));
}

EACH_END_TEST(sigio_for_room)
{
	size_t len;

	ask_for_sigio(port->far);
	len = write_until_full(port, port->far, bytes_text(MORE_THAN_FITS), KIB);
	signal_take(SIGIO);
	read_all_but_a_byte(port, len);
	EXPECT_TRUE(EVENTUALLY(signal_take(SIGIO)));
}

/* As an event loop does, which reads until EAGAIN and then needs a new edge. */
EACH_END_TEST(edges_carry_a_stream_of_lines)
{
	struct bytes text = comment_lines(MORE_THAN_FITS);
	int epoll = watch_edges(port->fd, EPOLLIN);
	pid_t writer = start_writer(port->far, text, LINE);
	char *got = malloc(text.len + KIB);
	size_t len = 0;
	ssize_t more;

	while (len < text.len && edge_comes(epoll)) {
		while ((more = read(port->fd, got + len, KIB)) > 0)
			len += more;
	}
	EXPECT_TRUE(bytes_match("input", bytes_of(got, len), text));
	EXPECT_EQ(0, child_wait(writer));
}

/* A wake-up that is put off in the hope of more must still come. */
EACH_END_TEST(last_line_of_a_burst_wakes_the_reader)
{
	for (size_t lines = 1; lines <= WRITES; lines++) {
		struct bytes text = comment_lines(lines * LINE);
		pid_t reader = fork_tied();

		if (!reader)
			_exit(!bytes_equal(receive(port->fd, text.len), text));
		wait_until_asleep(reader);
		for (size_t at = 0; at < text.len; at += LINE)
			write_all(port->far, bytes_of(text.data + at, LINE));
		ASSERT_EQ(0, child_wait(reader));
	}
}

EACH_END_TEST(what_was_written_can_be_read_at_once)
{
	char line[LINE];

	keep_the_worker_off();
	for (int i = 0; i < WRITES; i++) {
		write_all(port->far, comment_lines(LINE));
		ASSERT_EQ(LINE, read(port->fd, line, LINE));
	}
}

TEST_HARNESS_MAIN
