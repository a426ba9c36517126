// SPDX-License-Identifier: GPL-2.0
/* Frames that a silence ends. */
#include "desk.h"

#define GAP	2000
/* The clock's low 32 bits are about to overflow. */
#define EPOCH	(3ULL * U32_MAX - GAP / 2)

static struct desk *framed_desk(struct kunit *test, size_t ring_size, const char *words)
{
	struct desk *desk = desk_open(test, ring_size, words);

	desk->now_ns = EPOCH;
	desk_set_gap(desk, GAP);
	desk->term.frames->head = UINT_MAX - 1;
	desk->term.frames->tail = UINT_MAX - 1;
	return desk;
}

static void pause_for(struct desk *desk, u64 ns)
{
	desk->now_ns += ns;
	nring_input_silence(&desk->term, desk->now_ns);
}

static void send_frame(struct desk *desk, struct bytes frame)
{
	desk_type(desk, frame);
	pause_for(desk, GAP);
}

static void only_a_whole_gap_ends_a_frame(struct kunit *test)
{
	struct desk *desk = framed_desk(test, SZ_4K, RAW);
	const struct nring_frame *frame = &desk->term.frames->reading;

	TYPE(desk, "ab");
	pause_for(desk, GAP - 1);
	TYPE(desk, "c\0");
	pause_for(desk, GAP - 1);
	KUNIT_EXPECT_EQ(test, nring_term_waiting(&desk->term), 0);
	pause_for(desk, 1);
	EXPECT_TEXT(test, desk_reads(desk), "abc\0|");
	KUNIT_EXPECT_EQ(test, frame->first_ns, EPOCH);
	KUNIT_EXPECT_EQ(test, frame->last_ns, EPOCH + GAP - 1);
	KUNIT_EXPECT_EQ(test, frame->length, 4);
	KUNIT_EXPECT_EQ(test, frame->flags, 0);
}

static void a_late_timer_glues_nothing(struct kunit *test)
{
	struct desk *desk = framed_desk(test, SZ_4K, RAW);

	TYPE(desk, "one");
	desk->now_ns += GAP;
	send_frame(desk, BYTES("two"));
	EXPECT_TEXT(test, desk_reads(desk), "one|two|");
	KUNIT_EXPECT_EQ(test, desk->term.counters.frames, 2);
}

static void a_short_read_leaves_the_rest_of_its_frame(struct kunit *test)
{
	struct desk *desk = framed_desk(test, SZ_4K, RAW);

	send_frame(desk, BYTES("abcde"));
	send_frame(desk, BYTES("f"));
	EXPECT_TEXT(test, desk_read(desk, 2), "ab");
	KUNIT_EXPECT_EQ(test, desk->term.frames->unread, 3);
	EXPECT_TEXT(test, desk_reads(desk), "cde|f|");
}

static void ignored_input_makes_no_frame(struct kunit *test)
{
	struct desk *desk = framed_desk(test, SZ_4K, RAW "igncr");

	send_frame(desk, BYTES("\r"));
	send_frame(desk, BYTES("a\r"));
	EXPECT_TEXT(test, desk_reads(desk), "a|");
	KUNIT_EXPECT_EQ(test, desk->term.counters.frames, 1);
}

static void an_endless_stream_is_split_and_never_stalls(struct kunit *test)
{
	struct desk *desk = framed_desk(test, SZ_4K, RAW);
	struct bytes text = bytes_letters(test, SZ_16K);
	size_t sent = 0, read;

	for (read = 0; read < text.count - SZ_2K; read += SZ_2K) {
		sent += desk_offer(desk, bytes_from(text, sent));
		EXPECT_BYTES(test, desk_read(desk, SZ_4K), bytes_first(bytes_from(text, read), SZ_2K));
		KUNIT_EXPECT_TRUE(test, desk->term.frames->reading.flags & N_RING_FRAME_SPLIT);
	}
	desk_type(desk, bytes_from(text, sent));
	pause_for(desk, GAP);
	EXPECT_BYTES(test, desk_read(desk, SZ_4K), bytes_from(text, read));
	KUNIT_EXPECT_FALSE(test, desk->term.frames->reading.flags & N_RING_FRAME_SPLIT);
}

static void the_limit_on_frames_pushes_back(struct kunit *test)
{
	struct desk *desk = framed_desk(test, SZ_4K, RAW);
	u16 number, got;
	bool more;

	for (number = 0; number < N_RING_FRAMES_MAX; number++) {
		KUNIT_ASSERT_FALSE(test, nring_term_crowded(&desk->term));
		send_frame(desk, (struct bytes){ (u8 *)&number, sizeof(number) });
	}
	KUNIT_EXPECT_TRUE(test, nring_term_crowded(&desk->term));
	KUNIT_EXPECT_EQ(test, desk_offer(desk, BYTES("late")), 0);

	for (number = 0; number < N_RING_FRAMES_MAX; number++) {
		KUNIT_ASSERT_EQ(test, nring_take(&desk->term, (u8 *)&got, 2, true, &more), 2);
		KUNIT_ASSERT_TRUE(test, got == number && !more);
		if (!number)
			send_frame(desk, BYTES("late"));
	}
	EXPECT_TEXT(test, desk_reads(desk), "late|");
}

static void switching_on_and_off_loses_nothing(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, RAW);

	TYPE(desk, "before");
	desk_set_gap(desk, GAP);
	send_frame(desk, BYTES("one"));
	send_frame(desk, BYTES("two"));
	TYPE(desk, "open");
	EXPECT_TEXT(test, desk_read(desk, 64), "before");
	KUNIT_EXPECT_EQ(test, desk->term.frames->reading.flags, N_RING_FRAME_UNCERTAIN);
	EXPECT_TEXT(test, desk_read(desk, 1), "o");
	desk_set_gap(desk, 0);
	EXPECT_TEXT(test, desk_reads(desk), "netwoopen|");
}

static void canonical_mode_has_lines_instead(struct kunit *test)
{
	struct desk *desk = framed_desk(test, SZ_4K, "");

	send_frame(desk, BYTES("a"));
	send_frame(desk, BYTES("b\nc"));
	EXPECT_TEXT(test, desk_reads(desk), "ab\n|");
	desk_stty(desk, "-icanon");
	send_frame(desk, BYTES("d\ne"));
	EXPECT_TEXT(test, desk_reads(desk), "c|d\ne|");
}

static void boundaries_survive_a_resize_but_not_a_flush(struct kunit *test)
{
	struct desk *desk = framed_desk(test, SZ_4K, RAW);

	send_frame(desk, BYTES("one"));
	send_frame(desk, BYTES("two"));
	send_frame(desk, BYTES("three"));
	TYPE(desk, "open");
	KUNIT_ASSERT_EQ(test, desk_resize(desk, SZ_8K), 0);
	EXPECT_TEXT(test, desk_read(desk, 64), "one");
	EXPECT_TEXT(test, desk_read(desk, 1), "t");
	nring_term_flush(&desk->term);
	send_frame(desk, BYTES("afresh"));
	EXPECT_TEXT(test, desk_reads(desk), "afresh|");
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
