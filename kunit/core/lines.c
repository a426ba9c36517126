// SPDX-License-Identifier: GPL-2.0
/* Lines in the ring: reading them in parts, long ones, and changes under them. */
#include "desk.h"

static void a_short_read_leaves_the_rest(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "");

	TYPE(desk, "abcde\nf\n");
	EXPECT_TEXT(test, desk_read(desk, 2), "ab");
	EXPECT_TEXT(test, desk_read(desk, 3), "cde");
	EXPECT_TEXT(test, desk_reads(desk), "\n|f\n|");
}

static void an_eof_goes_with_the_read_that_reaches_it(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "");

	TYPE(desk, "abc" CTRL_D "d\n" CTRL_D "unfinished");
	KUNIT_EXPECT_EQ(test, nring_term_waiting(&desk->term), 5);
	EXPECT_TEXT(test, desk_read(desk, 3), "abc");
	KUNIT_EXPECT_EQ(test, nring_term_waiting(&desk->term), 2);
	EXPECT_TEXT(test, desk_reads(desk), "d\n||");
	KUNIT_EXPECT_EQ(test, nring_term_waiting(&desk->term), 0);
}

static void a_line_as_long_as_the_ring_is_whole(struct kunit *test)
{
	struct bytes line = bytes_join(test, bytes_letters(test, SZ_64K - 1), BYTES("\n"));
	struct desk *desk = desk_open(test, SZ_64K, "-echo");

	desk_type(desk, line);
	EXPECT_BYTES(test, desk_read(desk, SZ_128K), line);
	KUNIT_EXPECT_EQ(test, desk->term.counters.input_dropped, 0);
	KUNIT_EXPECT_EQ(test, desk->term.counters.high_water, SZ_64K);
	KUNIT_EXPECT_EQ(test, desk->term.counters.lines, 1);
}

static void an_overlong_line_rings_and_can_be_edited(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "imaxbel");
	struct bytes text = bytes_letters(test, SZ_4K - 1);

	desk_type(desk, text);
	EXPECT_BYTES(test, desk_screen(desk), text);
	TYPE(desk, "123" DEL "45\n");
	EXPECT_TEXT(test, desk_screen(desk), "\a\a\a" RUB "4\a\r\n");
	KUNIT_EXPECT_EQ(test, desk->term.counters.input_dropped, 4);
	EXPECT_BYTES(test, desk_read(desk, SZ_4K - 2), bytes_first(text, SZ_4K - 2));
	EXPECT_TEXT(test, desk_reads(desk), "4\n|");
}

static void a_doubled_byte_is_never_halved(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "-echo parmrk");

	desk_type(desk, bytes_letters(test, SZ_4K - 2));
	TYPE(desk, "\377z\n");
	desk_read(desk, SZ_4K - 2);
	EXPECT_TEXT(test, desk_reads(desk), "z\n|");
	KUNIT_EXPECT_EQ(test, desk->term.counters.input_dropped, 1);
}

static void a_finished_line_makes_a_full_ring_push_back(struct kunit *test)
{
	struct bytes line = bytes_join(test, bytes_letters(test, SZ_4K - 1), BYTES("\n"));
	struct desk *desk = desk_open(test, SZ_4K, "-echo");
	size_t taken;

	TYPE(desk, "first\n");
	taken = desk_offer(desk, line);
	KUNIT_ASSERT_LT(test, taken, line.count);
	EXPECT_TEXT(test, desk_reads(desk), "first\n|");
	desk_type(desk, bytes_from(line, taken));
	EXPECT_BYTES(test, desk_read(desk, SZ_8K), line);
}

static void mode_switches_keep_waiting_input(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "");

	TYPE(desk, "a\nb\nc");
	desk_stty(desk, "-icanon");
	EXPECT_TEXT(test, desk_read(desk, 1), "a");
	desk_stty(desk, "icanon");
	TYPE(desk, DEL "d\n");
	EXPECT_TEXT(test, desk_reads(desk), "\nb\nc|d\n|");

	TYPE(desk, CTRL_D);
	desk_stty(desk, "-icanon");
	desk_stty(desk, "icanon");
	KUNIT_EXPECT_EQ(test, nring_term_waiting(&desk->term), 0);
	EXPECT_TEXT(test, desk_reads(desk), "|");
}

static void a_resize_keeps_lines_and_held_echo(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "");

	desk->held = true;
	TYPE(desk, "one\n\001" CTRL_D "thr");
	KUNIT_ASSERT_EQ(test, desk_resize(desk, SZ_64K), 0);
	TYPE(desk, DEL "e");
	KUNIT_ASSERT_EQ(test, desk_resize(desk, SZ_4K), 0);
	TYPE(desk, "\n");
	EXPECT_TEXT(test, desk_reads(desk), "one\n|\001|the\n|");
	EXPECT_TEXT(test, desk_screen(desk), "one\r\n^Athr" RUB "e\r\n");
}

static void a_shrink_must_leave_room_to_end_the_line(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_8K, "-echo");
	struct bytes text = bytes_letters(test, SZ_4K + 1);

	desk_type(desk, text);
	KUNIT_EXPECT_EQ(test, desk_resize(desk, SZ_4K), -EBUSY);
	TYPE(desk, DEL);
	KUNIT_EXPECT_EQ(test, desk_resize(desk, SZ_4K), -EBUSY);
	TYPE(desk, DEL);
	KUNIT_EXPECT_EQ(test, desk_resize(desk, SZ_4K), 0);
	TYPE(desk, "\n");
	EXPECT_BYTES(test, desk_read(desk, SZ_8K),
		     bytes_join(test, bytes_first(text, SZ_4K - 1), BYTES("\n")));
}

static void retype_reprints_a_disturbed_line_once(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "");

	desk->term.retype = true;
	desk_print(desk, BYTES("$ "));
	TYPE(desk, "abcd" DEL);
	desk_print(desk, BYTES("news"));
	TYPE(desk, DEL DEL);
	EXPECT_TEXT(test, desk_screen(desk), "$ abcd" RUB "news^R\r\nabc" RUB RUB);
}

static void a_line_that_lost_a_byte_asks_for_no_room_until_it_ends(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "-echo");

	desk_type(desk, bytes_letters(test, SZ_4K - 1));
	KUNIT_EXPECT_FALSE(test, nring_term_cutting(&desk->term));
	TYPE(desk, "x");
	KUNIT_EXPECT_TRUE(test, nring_term_cutting(&desk->term));
	TYPE(desk, "\n");
	KUNIT_EXPECT_FALSE(test, nring_term_cutting(&desk->term));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_short_read_leaves_the_rest),
	KUNIT_CASE(an_eof_goes_with_the_read_that_reaches_it),
	KUNIT_CASE(a_line_as_long_as_the_ring_is_whole),
	KUNIT_CASE(an_overlong_line_rings_and_can_be_edited),
	KUNIT_CASE(a_doubled_byte_is_never_halved),
	KUNIT_CASE(a_finished_line_makes_a_full_ring_push_back),
	KUNIT_CASE(mode_switches_keep_waiting_input),
	KUNIT_CASE(a_resize_keeps_lines_and_held_echo),
	KUNIT_CASE(a_shrink_must_leave_room_to_end_the_line),
	KUNIT_CASE(retype_reprints_a_disturbed_line_once),
	KUNIT_CASE(a_line_that_lost_a_byte_asks_for_no_room_until_it_ends),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_lines", .test_cases = cases };

kunit_test_suite(suite);
