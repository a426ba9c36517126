// SPDX-License-Identifier: GPL-2.0
/* Bytes that a driver has flagged: under raw termios, and where breaks start frames. */
#include "desk.h"

/* @marks has a B for each byte flagged as a break, a P for a parity error, and else a space. */
static void receive(struct desk *desk, struct bytes input, const char *marks, bool flags_transfers)
{
	u8 *flags = must_alloc(desk->test, input.count);
	size_t i;

	for (i = 0; i < input.count; i++)
		flags[i] = marks[i] == 'B' ? TTY_BREAK : marks[i] == 'P' ? TTY_PARITY : TTY_NORMAL;
	desk_feed(desk, (struct nring_chunk){
		.bytes = input.at, .start = input.at, .flags = flags, .count = input.count,
		.flags_transfers = flags_transfers,
	});
}

static struct desk *packet_desk(struct kunit *test, u64 gap_ns)
{
	struct desk *desk = desk_open(test, SZ_4K, RAW);

	desk_set_gap(desk, 1);
	desk->term.frames->gap_ns = gap_ns;
	desk->term.frames->at_breaks = true;
	return desk;
}

static void a_really_raw_port_keeps_a_flagged_transfer(struct kunit *test)
{
	static const char *const settings[] = { RAW, RAW "ignbrk brkint", RAW "ignpar inpck" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(settings); i++) {
		struct desk *desk = desk_open(test, SZ_4K, settings[i]);

		desk->term.real_raw = true;
		receive(desk, BYTES("HELLO"), "BBBBB", true);
		receive(desk, BYTES("HI"), "PP", true);
		EXPECT_TEXT(test, desk_reads(desk), "HELLOHI|");
		KUNIT_EXPECT_EQ(test, desk->term.counters.breaks, 1);
		KUNIT_EXPECT_EQ(test, desk->term.counters.parity_errors, 2);
	}
}

static void any_input_rule_brings_the_flags_back(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, RAW "icrnl");

	desk->term.real_raw = true;
	receive(desk, BYTES("HI"), "BB", true);
	EXPECT_TEXT(test, desk_reads(desk), "\0\0|");
}

static void a_break_ends_the_frame_before_it(struct kunit *test)
{
	struct desk *desk = packet_desk(test, 0);
	const struct nring_frame *frame = &desk->term.frames->reading;

	receive(desk, BYTES("x\0\0\377\0\0\0last"), " B   BB    ", false);
	EXPECT_TEXT(test, desk_read(desk, 64), "x");
	KUNIT_EXPECT_EQ(test, frame->flags, 0);
	nring_input_silence(&desk->term, 100ULL * NSEC_PER_SEC);
	EXPECT_TEXT(test, desk_reads(desk), "\0\377\0|");
	KUNIT_EXPECT_EQ(test, frame->flags, N_RING_FRAME_AFTER_BREAK);
	KUNIT_EXPECT_EQ(test, desk->term.counters.breaks, 3);
	KUNIT_EXPECT_EQ(test, desk->term.counters.frames, 2);
}

static void a_gap_ends_the_last_packet(struct kunit *test)
{
	struct desk *desk = packet_desk(test, 10);
	const struct nring_frame *frame = &desk->term.frames->reading;

	receive(desk, BYTES("\0"), "B", false);
	desk->now_ns += 100;
	TYPE(desk, "slow");
	desk->now_ns += 10;
	TYPE(desk, "next");
	EXPECT_TEXT(test, desk_reads(desk), "slow|");
	KUNIT_EXPECT_EQ(test, frame->flags, N_RING_FRAME_AFTER_BREAK);
	nring_input_silence(&desk->term, desk->now_ns + 10);
	EXPECT_TEXT(test, desk_reads(desk), "next|");
	KUNIT_EXPECT_EQ(test, frame->flags, 0);
}

static void a_flagged_transfer_is_one_packet(struct kunit *test)
{
	struct desk *desk = packet_desk(test, 0);

	receive(desk, BYTES("\0\0\0"), "BBB", true);
	receive(desk, BYTES("\0"), "B", true);
	TYPE(desk, "ab");
	receive(desk, BYTES("\0"), "B", true);
	EXPECT_TEXT(test, desk_reads(desk), "\0\0\0|ab|");
}

static void the_next_length_is_what_a_read_would_return(struct kunit *test)
{
	struct desk *desk = packet_desk(test, 0);
	const struct nring_frames *frames = desk->term.frames;

	receive(desk, BYTES("one\0three\0x"), "   B     B ", false);
	KUNIT_EXPECT_EQ(test, nring_frames_next_length(frames), 3);
	desk_read(desk, 1);
	KUNIT_EXPECT_EQ(test, nring_frames_next_length(frames), 2);
	desk_read(desk, 64);
	KUNIT_EXPECT_EQ(test, nring_frames_next_length(frames), 5);
	desk_read(desk, 64);
	KUNIT_EXPECT_EQ(test, nring_frames_next_length(frames), 0);
}

/* No timer would ever end it. */
static void a_packet_that_cannot_grow_is_split(struct kunit *test)
{
	struct desk *desk = packet_desk(test, 0);

	desk->term.limit = SZ_64K;
	desk_type(desk, bytes_letters(test, SZ_4K - 1));
	desk->term.limit = 0;
	KUNIT_EXPECT_EQ(test, desk_offer(desk, BYTES("x")), 0);
	KUNIT_EXPECT_EQ(test, desk_read(desk, SZ_4K).count, SZ_4K - 1);
	KUNIT_EXPECT_EQ(test, desk->term.frames->reading.flags, N_RING_FRAME_SPLIT);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_really_raw_port_keeps_a_flagged_transfer),
	KUNIT_CASE(any_input_rule_brings_the_flags_back),
	KUNIT_CASE(a_break_ends_the_frame_before_it),
	KUNIT_CASE(a_gap_ends_the_last_packet),
	KUNIT_CASE(a_flagged_transfer_is_one_packet),
	KUNIT_CASE(the_next_length_is_what_a_read_would_return),
	KUNIT_CASE(a_packet_that_cannot_grow_is_split),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_breaks", .test_cases = cases };

kunit_test_suite(suite);
