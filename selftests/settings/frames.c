// SPDX-License-Identifier: GPL-2.0
/* Where frames begin and end, what they hold, and what is said of them. */
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>

#include "random.h"
#include "settings.h"

#define BURSTS		1000
#define BURSTS_A_NAP	100
#define BURST_MAX	256

static struct bytes random_burst(struct random *random, char *buffer)
{
	size_t len = random_between(random, 1, BURST_MAX);

	for (size_t i = 0; i < len; i++)
		buffer[i] = random_next(random);
	return bytes_of(buffer, len);
}

TEST(a_thousand_bursts_reach_a_reader_that_sleeps_through_a_hundred)
{
	struct random sent = { 6 }, expected = sent;
	char burst[BURST_MAX], got[4 * BURST_MAX];
	struct port port;
	int blocking;

	open_framed(&port);
	blocking = port_reopen(&port, 0);
	if (!fork_tied()) {
		for (int i = 0; i < BURSTS; i++)
			send_frame(&port, random_burst(&sent, burst));
		_exit(0);
	}

	for (int i = 0; i < BURSTS; i++) {
		ssize_t len;

		while (i % BURSTS_A_NAP == 0 && port_counters(&port).frames < 0U + i + BURSTS_A_NAP)
			usleep(10 * PAUSE_US);
		len = MUST(read(blocking, got, sizeof(got)));
		ASSERT_TRUE(bytes_match("frame", bytes_of(got, len), random_burst(&expected, burst)));
		ASSERT_EQ(0, frame_info(&port).flags);
	}
	EXPECT_NO_INPUT(&port);
	EXPECT_EQ(BURSTS, port_counters(&port).frames);
}

TEST(only_a_silence_of_the_whole_gap_ends_a_frame)
{
	struct port port;

	open_framed(&port);
	for (int i = 0; i < 4; i++)
		send_then_pause(&port, BYTES("a"), GAP_US - SLACK_US);
	send_then_pause(&port, BYTES("b"), GAP_US + SLACK_US);
	send_frame(&port, BYTES("c"));
	EXPECT_READ(&port, "aaaab");
	EXPECT_READ(&port, "c");
	EXPECT_NO_INPUT(&port);
}

/* The shortest gap that docs/frames.md vouches for. */
TEST(gap_of_100_us_tells_50_from_150)
{
	struct port port;

	open_framed(&port);
	SET(&port, frame_gap_us, 100);
	MUST(prctl(PR_SET_TIMERSLACK, 1));
	for (int i = 0; i < BURSTS; i++) {
		send_then_pause(&port, BYTES("a"), 50);
		send_then_pause(&port, BYTES("b"), 150);
	}
	for (int i = 0; i < BURSTS; i++) {
		ASSERT_TRUE(port_reads(&port, 10, BYTES("ab")));
		ASSERT_EQ(0, frame_info(&port).flags);
	}
}

TEST(a_late_worker_is_not_a_silence)
{
	struct sched_param urgent = { .sched_priority = 1 };
	struct port port;
	int64_t until_ns;

	open_framed(&port);
	MUST(sched_setscheduler(0, SCHED_FIFO, &urgent));
	send_then_pause(&port, BYTES("a"), GAP_US / 2);
	write_all(port.far, BYTES("b"));
	/* Keeps the worker that carries "b" off the only CPU. */
	for (until_ns = now_ns() + 2 * GAP_US * NS_PER_US; now_ns() < until_ns;)
		;
	usleep(PAUSE_US);
	send_frame(&port, BYTES("next"));

	/* Nobody saw when "b" came. */
	EXPECT_READ(&port, "ab");
	EXPECT_EQ(N_RING_FRAME_UNCERTAIN, frame_info(&port).flags);
	EXPECT_READ(&port, "next");
	EXPECT_EQ(0, frame_info(&port).flags);
	EXPECT_EQ(1, port_counters(&port).uncertain_frames);
}

TEST(gaps_from_short_to_long_end_frames_on_time)
{
	static const int gaps_us[] = { 10, 100, 1750, 50000, 10000000 };
	struct port port;

	open_framed(&port);
	for (size_t i = 0; i < ARRAY_SIZE(gaps_us); i++) {
		struct pollfd watch = { .fd = port.fd, .events = POLLIN };
		int64_t sent_ns;

		SET(&port, frame_gap_us, gaps_us[i]);
		sent_ns = now_ns();
		write_all(port.far, BYTES("x"));
		EXPECT_EQ(1, poll(&watch, 1, WAIT_MAX_MS));
		EXPECT_TAKES_US(now_ns() - sent_ns, gaps_us[i]);
		EXPECT_READ(&port, "x");
	}
}

TEST(unfinished_frame_cannot_be_seen)
{
	struct port port;

	open_framed(&port);
	SET(&port, frame_gap_us, 100000);
	send_then_pause(&port, BYTES("done"), 150000);
	TYPE(&port, "more");
	EXPECT_EQ(4, port_readable(&port));
	EXPECT_READ(&port, "done");

	EXPECT_EQ(0, port_readable(&port));
	EXPECT_FALSE(port_events(&port) & POLLIN);
	EXPECT_NO_INPUT(&port);
	usleep(150000);
	EXPECT_TRUE(port_events(&port) & POLLIN);
	EXPECT_READ(&port, "more");
}

TEST(any_byte_may_end_a_frame)
{
	struct port port;

	open_framed(&port);
	for (int byte = 0; byte < 256; byte++) {
		send_frame(&port, bytes_repeat(byte, 1));
		send_frame(&port, bytes_repeat(byte, 3));
	}
	for (int byte = 0; byte < 256; byte++) {
		ASSERT_TRUE(port_reads(&port, 10, bytes_repeat(byte, 1)));
		ASSERT_TRUE(port_reads(&port, 10, bytes_repeat(byte, 3)));
	}
}

/* The tty core reads in pieces of 64 bytes, so those edges matter. */
TEST(buffer_of_any_size_leaves_the_rest_and_no_more)
{
	static const size_t sizes[] = { 1, 63, 64, 65, 127, 128, 129, 192 };
	struct port port;

	open_framed(&port);
	for (size_t f = 0; f < ARRAY_SIZE(sizes); f++) {
		for (size_t b = 0; b < ARRAY_SIZE(sizes); b++) {
			struct bytes rest = bytes_text(sizes[f]);

			send_frame(&port, rest);
			send_frame(&port, BYTES("\0"));
			while (rest.len) {
				size_t len = rest.len < sizes[b] ? rest.len : sizes[b];

				ASSERT_TRUE(port_reads(&port, sizes[b], bytes_of(rest.data, len)));
				rest = bytes_of(rest.data + len, rest.len - len);
				ASSERT_EQ(sizes[f], frame_info(&port).length);
				ASSERT_EQ(rest.len, frame_info(&port).unread);
			}
			ASSERT_TRUE(port_reads(&port, sizes[b], BYTES("\0")));
		}
	}
}

TEST(info_is_of_the_frame_last_read)
{
	struct n_ring_frame_info info;
	int64_t first_ns, last_ns;
	struct port port;

	open_framed(&port);
	first_ns = send_then_pause(&port, BYTES("ab"), 1000);
	last_ns = send_frame(&port, BYTES("c"));
	send_frame(&port, BYTES("other"));
	EXPECT_EQ(-1, ioctl(port.fd, N_RING_GET_FRAME_INFO, &info));
	EXPECT_EQ(ENODATA, errno);

	EXPECT_READ(&port, "abc");
	send_frame(&port, BYTES("and another"));
	info = frame_info(&port);
	EXPECT_TAKES_US(info.first_ns - first_ns, 0);
	EXPECT_TAKES_US(info.last_ns - last_ns, 0);
	EXPECT_EQ(3, info.length);
	EXPECT_EQ(0, info.unread);
	EXPECT_EQ(0, info.flags);

	EXPECT_READ(&port, "other");
	EXPECT_READ(&port, "and another");
	EXPECT_NO_INPUT(&port);
	EXPECT_EQ(11, frame_info(&port).length);
}

TEST(input_rules_and_echo_still_apply)
{
	struct port port;

	open_framed(&port);
	port_stty(&port, "igncr iuclc iexten ixon echo");
	send_frame(&port, BYTES("A\rB\21"));
	/* Nothing is left of these, and no frame is empty. */
	send_frame(&port, BYTES("\r"));
	send_frame(&port, BYTES("\21"));
	send_frame(&port, BYTES("c"));

	EXPECT_READ(&port, "ab");
	EXPECT_EQ(2, frame_info(&port).length);
	EXPECT_READ(&port, "c");
	EXPECT_EQ(2, port_counters(&port).frames);
	EXPECT_SCREEN(&port, "abc");
}

TEST(flushes_drop_frames_finished_or_not)
{
	enum { BY_TCFLUSH, BY_TCSAFLUSH, BY_INTR, WAYS };
	struct termios termios;
	struct port port;

	open_framed(&port);
	port_stty(&port, "isig");
	MUST(tcgetattr(port.fd, &termios));
	for (int way = 0; way < WAYS; way++) {
		int64_t sent_ns;

		send_frame(&port, BYTES("half read"));
		EXPECT_TRUE(port_reads(&port, 4, BYTES("half")));
		send_frame(&port, BYTES("finished"));
		send_then_pause(&port, BYTES("open"), SLACK_US);
		sent_ns = now_ns();
		if (way == BY_TCFLUSH)
			MUST(tcflush(port.fd, TCIFLUSH));
		else if (way == BY_TCSAFLUSH)
			MUST(tcsetattr(port.fd, TCSAFLUSH, &termios));
		else
			write_all(port.far, BYTES("\3"));

		send_frame(&port, BYTES("new"));
		EXPECT_READ(&port, "new");
		EXPECT_EQ(3, frame_info(&port).length);
		EXPECT_EQ(0, frame_info(&port).flags);
		EXPECT_TAKES_US(frame_info(&port).first_ns - sent_ns, 0);
		EXPECT_NO_INPUT(&port);
	}
}

TEST(a_pty_master_has_frames_too)
{
	struct port port;

	port_open(&port, PORT_PTY_MASTER);
	SET(&port, frame_gap_us, GAP_US);
	send_frame(&port, BYTES("one"));
	send_frame(&port, BYTES("two"));
	EXPECT_READ(&port, "one");
	EXPECT_READ(&port, "two");
}

TEST(last_frame_is_read_although_its_sender_has_gone)
{
	struct call *reader;
	struct port port;

	port_open(&port, PORT_PTY_MASTER);
	SET(&port, frame_gap_us, 100000);
	write_all(port.far, BYTES("last words"));
	close(port.far);
	port.far = -1;
	reader = call_read(&port, 100);
	EXPECT_TRUE(call_returns(reader, BYTES("last words")));
	EXPECT_EQ(-EIO, call_result(call_read(&port, 100)));
}

TEST_HARNESS_MAIN
