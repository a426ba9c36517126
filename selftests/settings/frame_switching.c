// SPDX-License-Identifier: GPL-2.0
/* Changing the gap, the ring or ICANON with input waiting or a reader asleep. */
#include "settings.h"

#define LONG_GAP_US	1000000

static void leave_frames_waiting(struct port *port)
{
	open_framed(port);
	send_frame(port, BYTES("-one\n"));
	send_frame(port, BYTES("two\0"));
	port_reads(port, 1, BYTES("-"));
	send_then_pause(port, BYTES("open"), SLACK_US);
}

TEST(input_from_before_frames_is_one_uncertain_frame)
{
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "raw");
	send_frame(&port, BYTES("ear"));
	send_frame(&port, BYTES("ly"));
	SET(&port, frame_gap_us, GAP_US);
	usleep(PAUSE_US);
	send_frame(&port, BYTES("timed"));

	EXPECT_READ(&port, "early");
	EXPECT_EQ(N_RING_FRAME_UNCERTAIN, frame_info(&port).flags);
	EXPECT_READ(&port, "timed");
	EXPECT_EQ(0, frame_info(&port).flags);
}

TEST(frames_off_leaves_plain_bytes)
{
	struct port port;

	leave_frames_waiting(&port);
	SET(&port, frame_gap_us, 0);
	EXPECT_READ(&port, "one\ntwo\0open");
	send_frame(&port, BYTES("a"));
	send_frame(&port, BYTES("b"));
	EXPECT_READ(&port, "ab");
}

TEST(frames_off_and_on_keeps_no_stale_boundary)
{
	struct port port;

	leave_frames_waiting(&port);
	SET(&port, frame_gap_us, 0);
	SET(&port, frame_gap_us, GAP_US);
	usleep(PAUSE_US);
	EXPECT_READ(&port, "one\ntwo\0open");
	EXPECT_EQ(12, frame_info(&port).length);
}

TEST(other_changes_keep_boundaries_and_the_open_frame)
{
	struct port port;

	leave_frames_waiting(&port);
	SET(&port, flags, N_RING_RETYPE);
	SET(&port, vtime_unit_us, 10);
	SET(&port, ring_size, 4096);
	port_stty(&port, "min 5 ixon");
	send_frame(&port, BYTES(" still"));
	SET(&port, frame_gap_us, 3 * GAP_US);

	EXPECT_READ(&port, "one\n");
	EXPECT_EQ(5, frame_info(&port).length);
	EXPECT_READ(&port, "two\0");
	EXPECT_READ(&port, "open still");
	EXPECT_EQ(0, frame_info(&port).flags);
}

TEST(new_gap_governs_the_open_frame)
{
	struct port port;

	open_framed(&port);
	send_then_pause(&port, BYTES("long"), SLACK_US);
	SET(&port, frame_gap_us, LONG_GAP_US);
	usleep(10 * GAP_US);
	send_frame(&port, BYTES("er"));
	EXPECT_NO_INPUT(&port);

	SET(&port, frame_gap_us, GAP_US);
	usleep(PAUSE_US);
	EXPECT_READ(&port, "longer");
}

TEST(shrinking_round_an_open_frame_does_not_stall_it)
{
	struct bytes text = bytes_text(6000);
	struct port port;

	open_framed(&port);
	SET(&port, frame_gap_us, LONG_GAP_US);
	port_type(&port, bytes_of(text.data, 4000));
	SET(&port, ring_size, 4096);
	port_type(&port, bytes_of(text.data + 4000, 2000));
	EXPECT_GT(port_readable(&port), 0);

	SET(&port, frame_gap_us, 0);
	EXPECT_TRUE(bytes_match("input", port_input(&port), text));
}

TEST(gap_does_nothing_in_canonical_mode)
{
	struct port port;

	port_open(&port, PORT_PTY);
	TYPE(&port, "first\nse");
	SET(&port, frame_gap_us, GAP_US);
	send_frame(&port, BYTES("cx"));
	EXPECT_READ(&port, "first\n");
	EXPECT_NO_INPUT(&port);
	TYPE(&port, "\177ond\nthird\n");
	SET(&port, frame_gap_us, 0);
	EXPECT_READ(&port, "second\n");
	EXPECT_READ(&port, "third\n");
	EXPECT_EQ(0, port_counters(&port).frames);
}

TEST(leaving_canonical_mode_makes_one_uncertain_frame)
{
	struct port port;

	port_open(&port, PORT_PTY);
	SET(&port, frame_gap_us, GAP_US);
	TYPE(&port, "one\ntwo\nhalf");
	port_stty(&port, "raw");
	usleep(PAUSE_US);
	send_frame(&port, BYTES("timed"));

	EXPECT_READ(&port, "one\ntwo\nhalf");
	EXPECT_EQ(N_RING_FRAME_UNCERTAIN, frame_info(&port).flags);
	EXPECT_READ(&port, "timed");
}

TEST(entering_canonical_mode_makes_one_line_and_stops_the_gap)
{
	struct port port;

	leave_frames_waiting(&port);
	port_stty(&port, "icanon");
	send_frame(&port, BYTES("typed"));
	EXPECT_READ(&port, "one\ntwo\0open");
	EXPECT_NO_INPUT(&port);
	TYPE(&port, "\n");
	EXPECT_READ(&port, "typed\n");

	port_stty(&port, "-icanon");
	send_frame(&port, BYTES("a"));
	send_frame(&port, BYTES("b"));
	EXPECT_READ(&port, "a");
	EXPECT_READ(&port, "b");
}

TEST(sleeping_reader_follows_frames_off)
{
	struct call *reader;
	struct port port;

	open_framed(&port);
	SET(&port, frame_gap_us, 10 * LONG_GAP_US);
	reader = call_read(&port, 100);
	TYPE(&port, "open");
	SET(&port, frame_gap_us, 0);
	EXPECT_TRUE(call_returns(reader, BYTES("open")));
	EXPECT_LT(reader->end_ns - reader->start_ns, LONG_GAP_US * NS_PER_US);
}

TEST(sleeping_reader_follows_frames_on)
{
	static const char *const modes[] = { "raw", "raw min 50", "sane" };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		struct call *reader;
		struct port port;

		port_open(&port, PORT_PTY);
		port_stty(&port, modes[i]);
		reader = call_read(&port, 100);
		SET(&port, frame_gap_us, GAP_US);
		port_stty(&port, "-icanon");
		send_then_pause(&port, BYTES("one "), 1000);
		send_frame(&port, BYTES("frame"));
		send_frame(&port, BYTES("next"));
		EXPECT_TRUE(call_returns(reader, BYTES("one frame")));
		port_close(&port);
	}
}

TEST(frames_off_releases_input_held_at_the_limit)
{
	struct port port;

	open_framed(&port);
	for (unsigned int i = 0; i < N_RING_FRAMES_MAX + 10; i++)
		send_frame(&port, BYTES("x"));
	SET(&port, frame_gap_us, 0);
	EXPECT_EQ(N_RING_FRAMES_MAX + 10, port_readable(&port));
}

TEST_HARNESS_MAIN
