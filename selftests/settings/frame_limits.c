// SPDX-License-Identifier: GPL-2.0
/* Frames when the sender never pauses, or the reader falls far behind. */
#include "settings.h"

#define SMALL_RING	4096

static struct bytes numbered(unsigned int number)
{
	static char text[16];

	return bytes_of(text, snprintf(text, sizeof(text), "<%u>", number));
}

TEST(endless_stream_comes_in_pieces)
{
	struct bytes stream = bytes_text(100500);
	char piece[SMALL_RING];
	struct port port;
	size_t taken = 0;
	int blocking;

	open_framed(&port);
	SET(&port, ring_size, SMALL_RING);
	blocking = port_reopen(&port, 0);
	if (!fork_tied()) {
		for (size_t sent = 0; sent < stream.len; sent += 100)
			send_then_pause(&port, bytes_of(stream.data + sent, 100), 500);
		_exit(0);
	}

	while (taken < stream.len) {
		size_t len = MUST(read(blocking, piece, sizeof(piece)));

		ASSERT_TRUE(bytes_match("piece", bytes_of(piece, len),
					bytes_of(stream.data + taken, len)));
		taken += len;
		ASSERT_EQ(taken < stream.len ? N_RING_FRAME_SPLIT : 0, frame_info(&port).flags);
		if (taken < stream.len)
			ASSERT_GE(len, SMALL_RING / 2);
	}
}

TEST(frame_under_half_the_ring_is_whole)
{
	struct bytes frame = bytes_text(65536 / 2 - 1);
	struct port port;

	open_framed(&port);
	send_frame(&port, frame);
	EXPECT_TRUE(port_reads(&port, 65536, frame));
	EXPECT_EQ(0, frame_info(&port).flags);
}

TEST(burst_of_many_rings_never_stalls)
{
	struct bytes burst = bytes_text(3 * SMALL_RING);
	struct port port;
	char piece[SMALL_RING];
	int blocking;

	open_framed(&port);
	SET(&port, ring_size, SMALL_RING);
	port_stty(&port, "min 0 time 5");
	blocking = port_reopen(&port, 0);
	send_frame(&port, burst);

	while (burst.len) {
		size_t len = MUST(read(blocking, piece, sizeof(piece)));

		ASSERT_GT(len, 0);
		ASSERT_TRUE(bytes_match("piece", bytes_of(piece, len), bytes_of(burst.data, len)));
		burst = bytes_of(burst.data + len, burst.len - len);
		/* No piece but the last may pass for a whole frame. */
		if (burst.len)
			EXPECT_NE(0, frame_info(&port).flags);
	}
}

TEST(the_limit_of_unread_frames_are_kept_apart_again_and_again)
{
	struct port port;

	open_framed(&port);
	for (int round = 0; round < 2; round++) {
		for (unsigned int i = 0; i < N_RING_FRAMES_MAX; i++)
			send_frame(&port, numbered(i));
		for (unsigned int i = 0; i < N_RING_FRAMES_MAX; i++) {
			ASSERT_TRUE(port_reads(&port, 100, numbered(i)));
			ASSERT_EQ(0, frame_info(&port).flags);
		}
	}
}

TEST(past_the_limit_the_port_pushes_back_and_says_so)
{
	struct port port;

	open_framed(&port);
	for (unsigned int i = 0; i < N_RING_FRAMES_MAX; i++)
		send_frame(&port, BYTES("x"));
	send_frame(&port, BYTES("held"));
	send_frame(&port, BYTES("back"));
	EXPECT_EQ(N_RING_FRAMES_MAX, port_readable(&port));

	for (unsigned int i = 0; i < N_RING_FRAMES_MAX; i++)
		ASSERT_TRUE(port_reads(&port, 100, BYTES("x")));
	usleep(PAUSE_US);
	EXPECT_READ(&port, "heldback");
	EXPECT_EQ(N_RING_FRAME_UNCERTAIN, frame_info(&port).flags);
	EXPECT_EQ(0, port_counters(&port).input_dropped);

	send_frame(&port, BYTES("timed"));
	EXPECT_READ(&port, "timed");
	EXPECT_EQ(0, frame_info(&port).flags);
}

/* Whatever a backlog does to boundaries, a frame without flags is a true one. */
TEST(full_ring_marks_every_frame_that_it_spoils)
{
	enum { LENGTH = 300, COUNT = 20 };
	struct bytes text = bytes_text(LENGTH * COUNT);
	unsigned int exact = 0, marked = 0;
	char frame[SMALL_RING];
	struct port port;

	open_framed(&port);
	SET(&port, ring_size, SMALL_RING);
	for (int i = 0; i < COUNT; i++)
		send_frame(&port, bytes_of(text.data + i * LENGTH, LENGTH));

	for (size_t taken = 0, len; taken < text.len; taken += len) {
		usleep(PAUSE_US);
		len = MUST(read(port.fd, frame, sizeof(frame)));
		ASSERT_TRUE(bytes_match("frame", bytes_of(frame, len),
					bytes_of(text.data + taken, len)));
		if (frame_info(&port).flags & N_RING_FRAME_UNCERTAIN) {
			marked++;
			continue;
		}
		EXPECT_EQ(LENGTH, len);
		EXPECT_EQ(0, taken % LENGTH);
		exact++;
	}
	EXPECT_GE(exact, SMALL_RING / LENGTH);
	EXPECT_GT(marked, 0);
}

TEST(signal_key_gets_past_the_limit)
{
	struct port port;

	open_framed(&port);
	port_stty(&port, "isig");
	session_enter(&port);
	for (unsigned int i = 0; i <= N_RING_FRAMES_MAX; i++)
		send_frame(&port, BYTES("x"));
	send_frame(&port, BYTES("\3after"));
	usleep(PAUSE_US);

	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_READ(&port, "after");
	EXPECT_NO_INPUT(&port);
}

TEST_HARNESS_MAIN
