// SPDX-License-Identifier: GPL-2.0
/* Lines in the ring: reading them in parts, long ones, and changes under them. */
#include "fixture.h"

static void a_short_read_leaves_the_rest(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");

	TYPE(fixture, "abcde\nf\n");
	EXPECT_TEXT(test, fixture_read(fixture, 2), "ab");
	EXPECT_TEXT(test, fixture_read(fixture, 3), "cde");
	EXPECT_TEXT(test, fixture_reads(fixture), "\n|f\n|");
}

static void an_eof_goes_with_the_read_that_reaches_it(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");

	TYPE(fixture, "abc" CTRL_D "d\n" CTRL_D "unfinished");
	KUNIT_EXPECT_EQ(test, nring_term_readable(&fixture->term), 5);
	EXPECT_TEXT(test, fixture_read(fixture, 3), "abc");
	KUNIT_EXPECT_EQ(test, nring_term_readable(&fixture->term), 2);
	EXPECT_TEXT(test, fixture_reads(fixture), "d\n||");
	KUNIT_EXPECT_EQ(test, nring_term_readable(&fixture->term), 0);
}

static void a_line_as_long_as_the_ring_is_whole(struct kunit *test)
{
	struct bytes line = bytes_join(test, bytes_letters(test, SZ_64K - 1), BYTES("\n"));
	struct fixture *fixture = fixture_open(test, SZ_64K, "-echo");

	fixture_type(fixture, line);
	EXPECT_BYTES(test, fixture_read(fixture, SZ_128K), line);
	KUNIT_EXPECT_EQ(test, fixture->term.counters.input_dropped, 0);
	KUNIT_EXPECT_EQ(test, fixture->term.counters.high_water, SZ_64K);
	KUNIT_EXPECT_EQ(test, fixture->term.counters.lines, 1);
}

static void an_overlong_line_rings_and_can_be_edited(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "imaxbel");
	struct bytes text = bytes_letters(test, SZ_4K - 1);

	fixture_type(fixture, text);
	EXPECT_BYTES(test, fixture_screen(fixture), text);
	TYPE(fixture, "123" DEL "45\n");
	EXPECT_TEXT(test, fixture_screen(fixture), "\a\a\a" RUB "4\a\r\n");
	KUNIT_EXPECT_EQ(test, fixture->term.counters.input_dropped, 4);
	EXPECT_BYTES(test, fixture_read(fixture, SZ_4K - 2), bytes_first(text, SZ_4K - 2));
	EXPECT_TEXT(test, fixture_reads(fixture), "4\n|");
}

static void a_doubled_byte_is_never_halved(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "-echo parmrk");

	fixture_type(fixture, bytes_letters(test, SZ_4K - 2));
	TYPE(fixture, "\377z\n");
	fixture_read(fixture, SZ_4K - 2);
	EXPECT_TEXT(test, fixture_reads(fixture), "z\n|");
	KUNIT_EXPECT_EQ(test, fixture->term.counters.input_dropped, 1);
}

static void a_finished_line_makes_a_full_ring_push_back(struct kunit *test)
{
	struct bytes line = bytes_join(test, bytes_letters(test, SZ_4K - 1), BYTES("\n"));
	struct fixture *fixture = fixture_open(test, SZ_4K, "-echo");
	size_t taken;

	TYPE(fixture, "first\n");
	taken = fixture_offer(fixture, line);
	KUNIT_ASSERT_LT(test, taken, line.count);
	EXPECT_TEXT(test, fixture_reads(fixture), "first\n|");
	fixture_type(fixture, bytes_from(line, taken));
	EXPECT_BYTES(test, fixture_read(fixture, SZ_8K), line);
}

static void mode_switches_keep_waiting_input(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");

	TYPE(fixture, "a\nb\nc");
	fixture_stty(fixture, "-icanon");
	EXPECT_TEXT(test, fixture_read(fixture, 1), "a");
	fixture_stty(fixture, "icanon");
	TYPE(fixture, DEL "d\n");
	EXPECT_TEXT(test, fixture_reads(fixture), "\nb\nc|d\n|");

	TYPE(fixture, CTRL_D);
	fixture_stty(fixture, "-icanon");
	fixture_stty(fixture, "icanon");
	KUNIT_EXPECT_EQ(test, nring_term_readable(&fixture->term), 0);
	EXPECT_TEXT(test, fixture_reads(fixture), "|");
}

static void a_resize_keeps_lines_and_held_echo(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");

	fixture->held = true;
	TYPE(fixture, "one\n\001" CTRL_D "thr");
	KUNIT_ASSERT_EQ(test, fixture_resize(fixture, SZ_64K), 0);
	TYPE(fixture, DEL "e");
	KUNIT_ASSERT_EQ(test, fixture_resize(fixture, SZ_4K), 0);
	TYPE(fixture, "\n");
	EXPECT_TEXT(test, fixture_reads(fixture), "one\n|\001|the\n|");
	EXPECT_TEXT(test, fixture_screen(fixture), "one\r\n^Athr" RUB "e\r\n");
}

static void a_shrink_must_leave_room_to_end_the_line(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_8K, "-echo");
	struct bytes text = bytes_letters(test, SZ_4K + 1);

	fixture_type(fixture, text);
	KUNIT_EXPECT_EQ(test, fixture_resize(fixture, SZ_4K), -EBUSY);
	TYPE(fixture, DEL);
	KUNIT_EXPECT_EQ(test, fixture_resize(fixture, SZ_4K), -EBUSY);
	TYPE(fixture, DEL);
	KUNIT_EXPECT_EQ(test, fixture_resize(fixture, SZ_4K), 0);
	TYPE(fixture, "\n");
	EXPECT_BYTES(test, fixture_read(fixture, SZ_8K),
		     bytes_join(test, bytes_first(text, SZ_4K - 1), BYTES("\n")));
}

static void retype_reprints_a_disturbed_line_once(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");

	fixture->term.retype = true;
	fixture_print(fixture, BYTES("$ "));
	TYPE(fixture, "abcd" DEL);
	fixture_print(fixture, BYTES("news"));
	TYPE(fixture, DEL DEL);
	EXPECT_TEXT(test, fixture_screen(fixture), "$ abcd" RUB "news^R\r\nabc" RUB RUB);
}

static void a_line_that_lost_a_byte_asks_for_no_room_until_it_ends(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "-echo");

	fixture_type(fixture, bytes_letters(test, SZ_4K - 1));
	KUNIT_EXPECT_FALSE(test, nring_term_cutting(&fixture->term));
	TYPE(fixture, "x");
	KUNIT_EXPECT_TRUE(test, nring_term_cutting(&fixture->term));
	TYPE(fixture, "\n");
	KUNIT_EXPECT_FALSE(test, nring_term_cutting(&fixture->term));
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
