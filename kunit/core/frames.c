// SPDX-License-Identifier: GPL-2.0
/* Frames that a silence ends. */
#include "fixture.h"

#define GAP	2000
/* The clock's low 32 bits are about to overflow. */
#define EPOCH	(3ULL * U32_MAX - GAP / 2)

static struct fixture *framed_fixture(struct kunit *test, size_t ring_size, const char *words)
{
	struct fixture *fixture = fixture_open(test, ring_size, words);

	fixture->now_ns = EPOCH;
	fixture_set_gap(fixture, GAP);
	fixture->term.frames->head = UINT_MAX - 1;
	fixture->term.frames->tail = UINT_MAX - 1;
	return fixture;
}

static void pause_for(struct fixture *fixture, u64 ns)
{
	fixture->now_ns += ns;
	nring_input_silence(&fixture->term, fixture->now_ns);
}

static void send_frame(struct fixture *fixture, struct bytes frame)
{
	fixture_type(fixture, frame);
	pause_for(fixture, GAP);
}

static void only_a_whole_gap_ends_a_frame(struct kunit *test)
{
	struct fixture *fixture = framed_fixture(test, SZ_4K, RAW);
	const struct nring_frame *frame = &fixture->term.frames->reading;

	TYPE(fixture, "ab");
	pause_for(fixture, GAP - 1);
	TYPE(fixture, "c\0");
	pause_for(fixture, GAP - 1);
	KUNIT_EXPECT_EQ(test, nring_term_readable(&fixture->term), 0);
	pause_for(fixture, 1);
	EXPECT_TEXT(test, fixture_reads(fixture), "abc\0|");
	KUNIT_EXPECT_EQ(test, frame->first_ns, EPOCH);
	KUNIT_EXPECT_EQ(test, frame->last_ns, EPOCH + GAP - 1);
	KUNIT_EXPECT_EQ(test, frame->length, 4);
	KUNIT_EXPECT_EQ(test, frame->flags, 0);
}

static void a_late_timer_glues_nothing(struct kunit *test)
{
	struct fixture *fixture = framed_fixture(test, SZ_4K, RAW);

	TYPE(fixture, "one");
	fixture->now_ns += GAP;
	send_frame(fixture, BYTES("two"));
	EXPECT_TEXT(test, fixture_reads(fixture), "one|two|");
	KUNIT_EXPECT_EQ(test, fixture->term.counters.frames, 2);
}

static void a_short_read_leaves_the_rest_of_its_frame(struct kunit *test)
{
	struct fixture *fixture = framed_fixture(test, SZ_4K, RAW);

	send_frame(fixture, BYTES("abcde"));
	send_frame(fixture, BYTES("f"));
	EXPECT_TEXT(test, fixture_read(fixture, 2), "ab");
	KUNIT_EXPECT_EQ(test, fixture->term.frames->unread, 3);
	EXPECT_TEXT(test, fixture_reads(fixture), "cde|f|");
}

static void ignored_input_makes_no_frame(struct kunit *test)
{
	struct fixture *fixture = framed_fixture(test, SZ_4K, RAW "igncr");

	send_frame(fixture, BYTES("\r"));
	send_frame(fixture, BYTES("a\r"));
	EXPECT_TEXT(test, fixture_reads(fixture), "a|");
	KUNIT_EXPECT_EQ(test, fixture->term.counters.frames, 1);
}

static void an_endless_stream_is_split_and_never_stalls(struct kunit *test)
{
	struct fixture *fixture = framed_fixture(test, SZ_4K, RAW);
	struct bytes text = bytes_letters(test, SZ_16K);
	size_t sent = 0, read;

	for (read = 0; read < text.count - SZ_2K; read += SZ_2K) {
		sent += fixture_offer(fixture, bytes_from(text, sent));
		EXPECT_BYTES(test, fixture_read(fixture, SZ_4K),
			     bytes_first(bytes_from(text, read), SZ_2K));
		KUNIT_EXPECT_TRUE(test, fixture->term.frames->reading.flags & N_RING_FRAME_SPLIT);
	}
	fixture_type(fixture, bytes_from(text, sent));
	pause_for(fixture, GAP);
	EXPECT_BYTES(test, fixture_read(fixture, SZ_4K), bytes_from(text, read));
	KUNIT_EXPECT_FALSE(test, fixture->term.frames->reading.flags & N_RING_FRAME_SPLIT);
}

static void the_limit_on_frames_pushes_back(struct kunit *test)
{
	struct fixture *fixture = framed_fixture(test, SZ_4K, RAW);
	u16 number, got;
	bool more;

	for (number = 0; number < N_RING_FRAMES_MAX; number++) {
		KUNIT_ASSERT_FALSE(test, nring_term_crowded(&fixture->term, fixture->term.depth));
		send_frame(fixture, (struct bytes){ (u8 *)&number, sizeof(number) });
	}
	KUNIT_EXPECT_TRUE(test, nring_term_crowded(&fixture->term, fixture->term.depth));
	KUNIT_EXPECT_EQ(test, fixture_offer(fixture, BYTES("late")), 0);

	for (number = 0; number < N_RING_FRAMES_MAX; number++) {
		KUNIT_ASSERT_EQ(test, nring_take(&fixture->term, (u8 *)&got, 2, true, &more), 2);
		KUNIT_ASSERT_TRUE(test, got == number && !more);
		if (!number)
			send_frame(fixture, BYTES("late"));
	}
	EXPECT_TEXT(test, fixture_reads(fixture), "late|");
}

static void switching_on_and_off_loses_nothing(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, RAW);

	TYPE(fixture, "before");
	fixture_set_gap(fixture, GAP);
	send_frame(fixture, BYTES("one"));
	send_frame(fixture, BYTES("two"));
	TYPE(fixture, "open");
	EXPECT_TEXT(test, fixture_read(fixture, 64), "before");
	KUNIT_EXPECT_EQ(test, fixture->term.frames->reading.flags, N_RING_FRAME_UNCERTAIN);
	EXPECT_TEXT(test, fixture_read(fixture, 1), "o");
	fixture_set_gap(fixture, 0);
	EXPECT_TEXT(test, fixture_reads(fixture), "netwoopen|");
}

static void canonical_mode_has_lines_instead(struct kunit *test)
{
	struct fixture *fixture = framed_fixture(test, SZ_4K, "");

	send_frame(fixture, BYTES("a"));
	send_frame(fixture, BYTES("b\nc"));
	EXPECT_TEXT(test, fixture_reads(fixture), "ab\n|");
	fixture_stty(fixture, "-icanon");
	send_frame(fixture, BYTES("d\ne"));
	EXPECT_TEXT(test, fixture_reads(fixture), "c|d\ne|");
}

static void boundaries_survive_a_resize_but_not_a_flush(struct kunit *test)
{
	struct fixture *fixture = framed_fixture(test, SZ_4K, RAW);

	send_frame(fixture, BYTES("one"));
	send_frame(fixture, BYTES("two"));
	send_frame(fixture, BYTES("three"));
	TYPE(fixture, "open");
	KUNIT_ASSERT_EQ(test, fixture_resize(fixture, SZ_8K), 0);
	EXPECT_TEXT(test, fixture_read(fixture, 64), "one");
	EXPECT_TEXT(test, fixture_read(fixture, 1), "t");
	nring_term_flush(&fixture->term);
	send_frame(fixture, BYTES("afresh"));
	EXPECT_TEXT(test, fixture_reads(fixture), "afresh|");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(only_a_whole_gap_ends_a_frame),
	KUNIT_CASE(a_late_timer_glues_nothing),
	KUNIT_CASE(a_short_read_leaves_the_rest_of_its_frame),
	KUNIT_CASE(ignored_input_makes_no_frame),
	KUNIT_CASE(an_endless_stream_is_split_and_never_stalls),
	KUNIT_CASE(the_limit_on_frames_pushes_back),
	KUNIT_CASE(switching_on_and_off_loses_nothing),
	KUNIT_CASE(canonical_mode_has_lines_instead),
	KUNIT_CASE(boundaries_survive_a_resize_but_not_a_flush),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_frames", .test_cases = cases };

kunit_test_suite(suite);
