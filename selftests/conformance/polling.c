// SPDX-License-Identifier: GPL-2.0
/* Being told that a port is ready: poll(), edge-triggered epoll and SIGIO. */
#include <sys/epoll.h>

#include "suite.h"

/* A row: whether these keys make the port readable. */
static void check_ready(struct __test_metadata *_metadata, struct port *port,
			const char *settings, struct bytes keys, bool readable)
{
	port_stty(port, settings);
	port_type(port, keys);
	EXPECT_EQ(POLLOUT | (readable ? POLLIN : 0), port_events(port));
}

#define READY(name, settings, keys, readable) \
	PORT_ROW(name, check_ready, settings, BYTES(keys), readable)

READY(unfinished_line, "", "a", false)
READY(finished_line, "min 9", "a\n", true)
READY(end_of_file, "", "\4", true)
READY(extproc, "extproc", "a", true)
READY(below_vmin, "raw min 3", "ab", false)
READY(at_vmin, "raw min 3", "abc", true)
READY(below_vmin_with_vtime, "raw min 3 time 1", "a", true)
READY(nothing_with_vmin_zero, "raw min 0", "", false)
READY(byte_with_vmin_zero, "raw min 0", "a", true)

PORT_TEST(largest_vmin)
{
	port_stty(port, "raw min 255");
	port_type(port, bytes_text(254));
	EXPECT_EQ(POLLOUT, port_events(port));
	TYPE(port, "a");
	EXPECT_EQ(POLLOUT | POLLIN, port_events(port));
}

static void fill_output(struct port *port)
{
	struct bytes text = bytes_text(1000);

	tcflow(port->fd, TCOOFF);
	while (write(port->fd, text.data, text.len) > 0)
		;
}

/* A child asleep in poll(), which exits with the events that it got. */
static pid_t start_poller(struct port *port, short events)
{
	struct pollfd pollfd = { .fd = port->fd, .events = events };
	pid_t poller = fork_tied();

	if (!poller)
		_exit(poll(&pollfd, 1, -1) == 1 ? pollfd.revents : 0);
	wait_until_asleep(poller);
	return poller;
}

PORT_TEST(poller_wakes_at_vmin)
{
	pid_t poller;

	port_stty(port, "raw min 3");
	poller = start_poller(port, POLLIN);
	TYPE(port, "ab");
	EXPECT_TRUE(wait_until_asleep(poller));
	TYPE(port, "c");
	EXPECT_EQ(W_EXITCODE(POLLIN, 0), child_wait(poller));
}

PORT_TEST(poller_wakes_for_a_mode_switch)
{
	pid_t poller = start_poller(port, POLLRDNORM);

	TYPE(port, "a");
	port_stty(port, "-icanon");
	EXPECT_EQ(W_EXITCODE(POLLRDNORM, 0), child_wait(poller));
}

PORT_TEST(poller_wakes_for_room)
{
	pid_t poller;

	fill_output(port);
	EXPECT_EQ(0, port_events(port));
	poller = start_poller(port, POLLOUT);
	tcflow(port->fd, TCOON);
	EXPECT_EQ(W_EXITCODE(POLLOUT, 0), child_wait(poller));
}

static int watch_edges(struct port *port, unsigned int events)
{
	struct epoll_event event = { .events = events | EPOLLET };
	int epoll = MUST(epoll_create1(0));

	MUST(epoll_ctl(epoll, EPOLL_CTL_ADD, port->fd, &event));
	return epoll;
}

static unsigned int next_edge(struct port *port, int epoll)
{
	struct epoll_event event = {};

	port_settle(port);
	MUST(epoll_wait(epoll, &event, 1, 0));
	return event.events;
}

PORT_TEST(edge_for_each_line)
{
	int epoll = watch_edges(port, EPOLLIN);

	TYPE(port, "a\n");
	EXPECT_EQ(EPOLLIN, next_edge(port, epoll));
	EXPECT_EQ(0, next_edge(port, epoll));
	TYPE(port, "b");
	EXPECT_EQ(0, next_edge(port, epoll));
	TYPE(port, "\n");
	EXPECT_EQ(EPOLLIN, next_edge(port, epoll));
}

PORT_TEST(edge_for_each_byte)
{
	int epoll;

	port_stty(port, "raw");
	epoll = watch_edges(port, EPOLLIN);
	for (int i = 0; i < 3; i++) {
		EXPECT_EQ(0, next_edge(port, epoll));
		TYPE(port, "a");
		EXPECT_EQ(EPOLLIN, next_edge(port, epoll));
	}
}

PORT_TEST(edge_when_a_backlog_moves_up)
{
	int epoll = watch_edges(port, EPOLLIN);
	char line[64];

	port_make_backlog(port);
	EXPECT_EQ(EPOLLIN, next_edge(port, epoll));
	for (size_t left = port_ring_size(port); left > sizeof(line); left -= sizeof(line))
		MUST(read(port->fd, line, sizeof(line)));
	EXPECT_EQ(EPOLLIN, next_edge(port, epoll));
}

PORT_TEST(edge_for_room)
{
	int epoll;

	fill_output(port);
	epoll = watch_edges(port, EPOLLOUT);
	EXPECT_EQ(0, next_edge(port, epoll));
	tcflow(port->fd, TCOON);
	EXPECT_EQ(EPOLLOUT, next_edge(port, epoll));
}

static void ask_for_sigio(struct port *port)
{
	signal_catch(SIGIO, SA_RESTART);
	MUST(fcntl(port->fd, F_SETOWN, getpid()));
	MUST(fcntl(port->fd, F_SETFL, O_NONBLOCK | O_ASYNC));
}

PORT_TEST(sigio_for_a_line)
{
	ask_for_sigio(port);
	TYPE(port, "a");
	EXPECT_EQ(0, signal_take(SIGIO));
	TYPE(port, "\n");
	EXPECT_EQ(1, signal_take(SIGIO));
	TYPE(port, "\4");
	EXPECT_EQ(1, signal_take(SIGIO));
}

PORT_TEST(queued_signal_for_each_line_of_a_burst)
{
	ask_for_sigio(port);
	signal_catch(SIGRTMIN, SA_RESTART);
	MUST(fcntl(port->fd, F_SETSIG, SIGRTMIN));
	TYPE(port, "a\nb\4c\n");
	EXPECT_EQ(3, signal_take(SIGRTMIN));
}

PORT_TEST(sigio_for_each_byte_below_vmin)
{
	port_stty(port, "raw min 5");
	ask_for_sigio(port);
	for (int i = 0; i < 2; i++) {
		TYPE(port, "a");
		EXPECT_EQ(1, signal_take(SIGIO));
	}
}

PORT_TEST(sigio_for_room_only_after_a_short_write)
{
	ask_for_sigio(port);
	PRINT(port, "a");
	EXPECT_SCREEN(port, "a");
	EXPECT_EQ(0, signal_take(SIGIO));
	fill_output(port);
	tcflow(port->fd, TCOON);
	port_screen(port);
	EXPECT_EQ(1, signal_take(SIGIO));
}

TEST_HARNESS_MAIN
