// SPDX-License-Identifier: GPL-2.0
/* Bytes that a driver has flagged: under raw termios, and where breaks start frames. */
#include "fixture.h"

/* @marks has a B for each byte flagged as a break, a P for a parity error, and else a space. */
static void receive(struct fixture *fixture, struct bytes input, const char *marks,
		    bool flags_transfers)
{
	u8 *flags = must_alloc(fixture->test, input.count);
	size_t i;

	for (i = 0; i < input.count; i++)
		flags[i] = marks[i] == 'B' ? TTY_BREAK : marks[i] == 'P' ? TTY_PARITY : TTY_NORMAL;
	fixture_feed(fixture, (struct nring_chunk){
		.bytes = input.at, .start = input.at, .flags = flags, .count = input.count,
		.flags_transfers = flags_transfers,
	});
}

static struct fixture *packet_fixture(struct kunit *test, u64 gap_ns)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, RAW);

	fixture_set_gap(fixture, 1);
	fixture->term.frames->gap_ns = gap_ns;
	fixture->term.frames->at_breaks = true;
	return fixture;
}

static void a_really_raw_port_keeps_a_flagged_transfer(struct kunit *test)
{
	static const char *const settings[] = { RAW, RAW "ignbrk brkint", RAW "ignpar inpck" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(settings); i++) {
		struct fixture *fixture = fixture_open(test, SZ_4K, settings[i]);

		fixture->term.real_raw = true;
		receive(fixture, BYTES("HELLO"), "BBBBB", true);
		receive(fixture, BYTES("HI"), "PP", true);
		EXPECT_TEXT(test, fixture_reads(fixture), "HELLOHI|");
		KUNIT_EXPECT_EQ(test, fixture->term.counters.breaks, 1);
		KUNIT_EXPECT_EQ(test, fixture->term.counters.parity_errors, 2);
	}
}

static void any_input_rule_brings_the_flags_back(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, RAW "icrnl");

	fixture->term.real_raw = true;
	receive(fixture, BYTES("HI"), "BB", true);
	EXPECT_TEXT(test, fixture_reads(fixture), "\0\0|");
}

static void a_break_ends_the_frame_before_it(struct kunit *test)
{
	struct fixture *fixture = packet_fixture(test, 0);
	const struct nring_frame *frame = &fixture->term.frames->reading;

	receive(fixture, BYTES("x\0\0\377\0\0\0last"), " B   BB    ", false);
	EXPECT_TEXT(test, fixture_read(fixture, 64), "x");
	KUNIT_EXPECT_EQ(test, frame->flags, 0);
	nring_input_silence(&fixture->term, 100ULL * NSEC_PER_SEC);
	EXPECT_TEXT(test, fixture_reads(fixture), "\0\377\0|");
	KUNIT_EXPECT_EQ(test, frame->flags, N_RING_FRAME_AFTER_BREAK);
	KUNIT_EXPECT_EQ(test, fixture->term.counters.breaks, 3);
	KUNIT_EXPECT_EQ(test, fixture->term.counters.frames, 2);
}

static void a_gap_ends_the_last_packet(struct kunit *test)
{
	struct fixture *fixture = packet_fixture(test, 10);
	const struct nring_frame *frame = &fixture->term.frames->reading;

	receive(fixture, BYTES("\0"), "B", false);
	fixture->now_ns += 100;
	TYPE(fixture, "slow");
	fixture->now_ns += 10;
	TYPE(fixture, "next");
	EXPECT_TEXT(test, fixture_reads(fixture), "slow|");
	KUNIT_EXPECT_EQ(test, frame->flags, N_RING_FRAME_AFTER_BREAK);
	nring_input_silence(&fixture->term, fixture->now_ns + 10);
	EXPECT_TEXT(test, fixture_reads(fixture), "next|");
	KUNIT_EXPECT_EQ(test, frame->flags, 0);
}

static void a_flagged_transfer_is_one_packet(struct kunit *test)
{
	struct fixture *fixture = packet_fixture(test, 0);

	receive(fixture, BYTES("\0\0\0"), "BBB", true);
	receive(fixture, BYTES("\0"), "B", true);
	TYPE(fixture, "ab");
	receive(fixture, BYTES("\0"), "B", true);
	EXPECT_TEXT(test, fixture_reads(fixture), "\0\0\0|ab|");
}

static void the_next_length_is_what_a_read_would_return(struct kunit *test)
{
	struct fixture *fixture = packet_fixture(test, 0);
	const struct nring_frames *frames = fixture->term.frames;

	receive(fixture, BYTES("one\0three\0x"), "   B     B ", false);
	KUNIT_EXPECT_EQ(test, nring_frames_next_length(frames), 3);
	fixture_read(fixture, 1);
	KUNIT_EXPECT_EQ(test, nring_frames_next_length(frames), 2);
	fixture_read(fixture, 64);
	KUNIT_EXPECT_EQ(test, nring_frames_next_length(frames), 5);
	fixture_read(fixture, 64);
	KUNIT_EXPECT_EQ(test, nring_frames_next_length(frames), 0);
}

/* No timer would ever end it. */
static void a_packet_that_cannot_grow_is_split(struct kunit *test)
{
	struct fixture *fixture = packet_fixture(test, 0);

	fixture->term.limit = SZ_64K;
	fixture_type(fixture, bytes_letters(test, SZ_4K - 1));
	fixture->term.limit = 0;
	KUNIT_EXPECT_EQ(test, fixture_offer(fixture, BYTES("x")), 0);
	KUNIT_EXPECT_EQ(test, fixture_read(fixture, SZ_4K).count, SZ_4K - 1);
	KUNIT_EXPECT_EQ(test, fixture->term.frames->reading.flags, N_RING_FRAME_SPLIT);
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
