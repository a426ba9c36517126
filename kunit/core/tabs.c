// SPDX-License-Identifier: GPL-2.0
/* Erasing a tab goes back exactly as far as the tab went, however long the line. */
#include "fixture.h"

#define STEP	NRING_CHECKPOINT_STEP

/* Types a tab and erases it. Returns how far the cursor went back. */
static size_t untab(struct fixture *fixture)
{
	struct bytes screen;

	TYPE(fixture, "\t");
	fixture_screen(fixture);
	TYPE(fixture, DEL);
	screen = fixture_screen(fixture);
	KUNIT_EXPECT_NULL(fixture->test, memchr_inv(screen.at, '\b', screen.count));
	return screen.count;
}

static void the_prompt_counts_until_the_first_tab(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_8K, "");

	fixture_print(fixture, BYTES("$$ "));
	KUNIT_EXPECT_EQ(test, untab(fixture), 5);
	fixture_type(fixture, bytes_letters(test, 2 * STEP + 1));
	KUNIT_EXPECT_EQ(test, untab(fixture), 4);
	TYPE(fixture, "\t");
	fixture_type(fixture, bytes_letters(test, 3 * STEP + 2));
	KUNIT_EXPECT_EQ(test, untab(fixture), 6);
}

static void at_each_length_around_a_checkpoint(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");
	size_t length;

	/* One byte and two columns, so that columns and offsets differ. */
	TYPE(fixture, "\001");
	fixture_type(fixture, bytes_letters(test, STEP - 11));
	for (length = STEP - 10; length < STEP + 10; length++) {
		KUNIT_EXPECT_EQ(test, untab(fixture), 8 - (length + 1) % 8);
		TYPE(fixture, "x");
	}
}

static void wide_characters_straddle_checkpoints(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_8K, "iutf8");

	fixture_type(fixture, bytes_repeat(test, WIDE, 1501));
	KUNIT_EXPECT_EQ(test, untab(fixture), 8 - 2 * 1501 % 8);
}

static void editing_forgets_the_checkpoints_it_passes(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");

	fixture_type(fixture, bytes_letters(test, STEP + 8));
	KUNIT_EXPECT_EQ(test, untab(fixture), 8);
	fixture_type(fixture, bytes_repeat(test, DEL, 16));
	TYPE(fixture, "\001\001\001abcdefghijklm");
	KUNIT_EXPECT_EQ(test, untab(fixture), 5);
	TYPE(fixture, "\n");
	fixture_type(fixture, bytes_letters(test, STEP + 1));
	KUNIT_EXPECT_EQ(test, untab(fixture), 7);
}

static void a_character_is_finished_past_a_checkpoint(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "iutf8");

	fixture_type(fixture, bytes_letters(test, STEP - 1));
	TYPE(fixture, "\xe6\x97");
	KUNIT_EXPECT_EQ(test, untab(fixture), 8);
	TYPE(fixture, "\xa5");
	KUNIT_EXPECT_EQ(test, untab(fixture), 7);
}

static void new_flags_and_sizes_measure_afresh(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");

	TYPE(fixture, "\001" WIDE);
	fixture_type(fixture, bytes_letters(test, 2 * STEP));
	KUNIT_EXPECT_EQ(test, untab(fixture), 3);
	KUNIT_ASSERT_EQ(test, fixture_resize(fixture, SZ_8K), 0);
	KUNIT_EXPECT_EQ(test, untab(fixture), 3);
	fixture_stty(fixture, "iutf8");
	KUNIT_EXPECT_EQ(test, untab(fixture), 4);
	fixture_stty(fixture, "-echoctl");
	KUNIT_EXPECT_EQ(test, untab(fixture), 6);
}

static void a_huge_line_is_measured_in_turns_and_once(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_256K, "-echo");
	unsigned int first_time;

	fixture_type(fixture, bytes_repeat(test, "0123456789abcdef", 200 * STEP / 16));
	fixture_stty(fixture, "echo");
	TYPE(fixture, "abc");
	fixture->yields = 0;
	KUNIT_EXPECT_EQ(test, untab(fixture), 5);
	first_time = fixture->yields;
	fixture->yields = 0;
	KUNIT_EXPECT_EQ(test, untab(fixture), 5);
	KUNIT_EXPECT_LE(test, fixture->yields, 1);
	KUNIT_EXPECT_GT(test, first_time, 2);
}

static void killing_a_line_of_tabs_backs_over_each(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_8K, "");

	fixture_type(fixture, bytes_repeat(test, "a\t", 3000));
	fixture_screen(fixture);
	TYPE(fixture, CTRL_U);
	EXPECT_BYTES(test, fixture_screen(fixture), bytes_repeat(test, "\b\b\b\b\b\b\b" RUB, 3000));
	KUNIT_EXPECT_EQ(test, fixture->term.cursor.column, 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_prompt_counts_until_the_first_tab),
	KUNIT_CASE(at_each_length_around_a_checkpoint),
	KUNIT_CASE(wide_characters_straddle_checkpoints),
	KUNIT_CASE(editing_forgets_the_checkpoints_it_passes),
	KUNIT_CASE(a_character_is_finished_past_a_checkpoint),
	KUNIT_CASE(new_flags_and_sizes_measure_afresh),
	KUNIT_CASE(a_huge_line_is_measured_in_turns_and_once),
	KUNIT_CASE(killing_a_line_of_tabs_backs_over_each),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_tabs", .test_cases = cases };

kunit_test_suite(suite);
