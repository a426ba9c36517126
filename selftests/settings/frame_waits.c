// SPDX-License-Identifier: GPL-2.0
/* Waiting for a frame: VMIN, VTIME, wake-ups and signals. */
#include <fcntl.h>
#include <poll.h>
#include <sys/epoll.h>

#include "settings.h"

TEST(vmin_above_zero_waits_for_one_frame_whatever_its_length)
{
	static const char *const cases[] = { "min 1 time 0", "min 200 time 0", "min 200 time 1" };
	struct port port;

	open_framed(&port);
	SET(&port, vtime_unit_us, 10);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct call *reader;
		int64_t last_ns;

		port_stty(&port, cases[i]);
		reader = call_read(&port, 1000);
		usleep(500000);
		send_then_pause(&port, BYTES("ab"), 1000);
		last_ns = send_frame(&port, BYTES("c"));
		send_frame(&port, BYTES("next"));

		EXPECT_TRUE(call_returns(reader, BYTES("abc")));
		EXPECT_TAKES_US(reader->end_ns - last_ns, GAP_US);
		EXPECT_TRUE(port_events(&port) & POLLIN);
		EXPECT_READ(&port, "next");
	}
}

TEST(vmin_zero_times_out_after_vtime_units)
{
	struct call *reader;
	struct port port;

	open_framed(&port);
	port_stty(&port, "min 0 time 30");
	SET(&port, vtime_unit_us, 1000);
	reader = call_read(&port, 100);
	usleep(40000);
	EXPECT_EQ(0, call_result(reader));
	EXPECT_TAKES_US(reader->end_ns - reader->start_ns, 30000);

	reader = call_read(&port, 100);
	send_frame(&port, BYTES("in time"));
	EXPECT_TRUE(call_returns(reader, BYTES("in time")));
	EXPECT_LT(reader->end_ns - reader->start_ns, 20 * NS_PER_MS);
}

TEST(timeout_is_kept_while_a_frame_goes_on_and_leaves_it_whole)
{
	struct call *reader;
	struct port port;

	open_framed(&port);
	port_stty(&port, "min 0 time 20");
	SET(&port, vtime_unit_us, 1000);
	reader = call_read(&port, 100);
	for (int i = 0; i < 40; i++)
		send_then_pause(&port, BYTES("x"), 1000);
	usleep(PAUSE_US);

	EXPECT_EQ(0, call_result(reader));
	EXPECT_TAKES_US(reader->end_ns - reader->start_ns, 20000);
	EXPECT_TRUE(port_reads(&port, 100, bytes_repeat('x', 40)));
}

TEST(vmin_and_vtime_zero_never_wait)
{
	struct port port;
	char buffer[8];
	int blocking;

	open_framed(&port);
	port_stty(&port, "min 0 time 0");
	blocking = port_reopen(&port, 0);
	send_then_pause(&port, BYTES("abc"), SLACK_US);
	EXPECT_EQ(0, read(blocking, buffer, sizeof(buffer)));
	usleep(PAUSE_US);
	EXPECT_EQ(3, read(blocking, buffer, sizeof(buffer)));
}

TEST(reader_is_woken_once_a_frame)
{
	struct call *reader;
	struct port port;

	open_framed(&port);
	reader = call_read(&port, 100);
	for (int i = 0; i < 50; i++)
		send_then_pause(&port, BYTES("x"), 1000);
	EXPECT_TRUE(call_returns(reader, bytes_repeat('x', 50)));
	EXPECT_EQ(1, reader->sleeps);
}

TEST(two_readers_get_a_whole_frame_each)
{
	struct bytes frame = bytes_text(300);
	struct call *first, *second;
	struct port port;

	open_framed(&port);
	first = call_read(&port, 1000);
	second = call_read(&port, 1000);
	send_frame(&port, frame);
	send_frame(&port, frame);
	EXPECT_TRUE(call_returns(first, frame));
	EXPECT_TRUE(call_returns(second, frame));
}

TEST(signal_interrupts_the_reader_and_spares_the_frame)
{
	struct call *reader;
	struct port port;

	open_framed(&port);
	SET(&port, frame_gap_us, 1000000);
	reader = call_read(&port, 100);
	TYPE(&port, "ab");
	kill(reader->pid, SIGUSR1);
	EXPECT_EQ(-EINTR, call_result(reader));
	send_then_pause(&port, BYTES("c"), 1100000);
	EXPECT_READ(&port, "abc");
}

TEST(sigio_and_epoll_edges_come_when_a_frame_ends)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	int epoll = MUST(epoll_create1(0));
	struct port port;

	open_framed(&port);
	signal_catch(SIGIO, SA_RESTART);
	MUST(fcntl(port.fd, F_SETOWN, getpid()));
	MUST(fcntl(port.fd, F_SETFL, O_NONBLOCK | O_ASYNC));
	MUST(epoll_ctl(epoll, EPOLL_CTL_ADD, port.fd, &event));

	for (int i = 0; i < 2; i++) {
		send_then_pause(&port, BYTES("x"), SLACK_US);
		EXPECT_EQ(0, signal_take(SIGIO));
		EXPECT_EQ(0, epoll_wait(epoll, &event, 1, 0));
		usleep(PAUSE_US);
		EXPECT_EQ(1, signal_take(SIGIO));
		EXPECT_EQ(1, epoll_wait(epoll, &event, 1, 0));
	}
}

TEST(port_may_go_while_the_gap_runs)
{
	struct call *reader;
	struct port port;

	open_framed(&port);
	send_then_pause(&port, BYTES("x"), SLACK_US);
	set_ldisc(port.fd, N_TTY);
	send_frame(&port, BYTES("on n_tty"));
	EXPECT_READ(&port, "on n_tty");

	open_framed(&port);
	reader = call_read(&port, 100);
	SET(&port, frame_gap_us, 100000);
	TYPE(&port, "x");
	close(port.far);
	usleep(200000);
	EXPECT_FALSE(call_is_blocked(reader));
}

TEST_HARNESS_MAIN
