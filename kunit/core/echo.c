// SPDX-License-Identifier: GPL-2.0
/* The echo queue, while the driver takes nothing. */
#include "desk.h"

/* Longer than any echo queue here, and than a reprint that is copied. */
#define LONG_LINE	6000

static struct desk *held_desk(struct kunit *test, size_t ring_size, const char *words)
{
	struct desk *desk = desk_open(test, ring_size, words);

	desk->held = true;
	return desk;
}

/* A desk that has shown @line, and then holds its echo. */
static struct desk *desk_after(struct kunit *test, struct bytes line)
{
	struct desk *desk = desk_open(test, SZ_8K, "");

	desk_type(desk, line);
	desk_screen(desk);
	desk->held = true;
	return desk;
}

static void a_held_paste_survives(struct kunit *test)
{
	struct desk *desk = held_desk(test, SZ_64K, "");

	desk_type(desk, bytes_repeat(test, "012345678\n", 1000));
	EXPECT_BYTES(test, desk_screen(desk), bytes_repeat(test, "012345678\r\n", 1000));
	KUNIT_EXPECT_EQ(test, desk->term.echo.dropped, 0);
}

static void a_paste_longer_than_the_queue_yields_in_time(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_16K, "");

	desk_type(desk, bytes_repeat(test, "\001\n", 8000));
	EXPECT_BYTES(test, desk_screen(desk), bytes_repeat(test, "^A\r\n", 8000));
}

static void text_is_never_taken_for_an_operation(struct kunit *test)
{
	struct desk *desk = held_desk(test, SZ_4K, RAW "echo -echoctl");
	u8 *all = must_alloc(test, 256);
	unsigned int byte;

	for (byte = 0; byte < 256; byte++)
		all[byte] = byte;
	desk_type(desk, (struct bytes){ all, 256 });
	EXPECT_BYTES(test, desk_screen(desk), ((struct bytes){ all, 256 }));
}

static void overflow_drops_whole_characters_and_counts_them(struct kunit *test)
{
	struct bytes text = bytes_repeat(test, EMOJI, 1500);
	size_t shift;

	for (shift = 0; shift < NRING_UTF8_MAX; shift++) {
		struct desk *desk = held_desk(test, SZ_8K, "iutf8");
		struct bytes screen;

		desk_type(desk, bytes_letters(test, shift));
		desk_type(desk, text);
		screen = bytes_from(desk_screen(desk), shift);
		KUNIT_EXPECT_GT(test, screen.count, SZ_4K - 16);
		EXPECT_BYTES(test, screen, bytes_repeat(test, EMOJI, screen.count / 4));
		KUNIT_EXPECT_EQ(test, desk->term.echo.dropped, 1500 - screen.count / 4);
		TYPE(desk, CTRL_D);
		EXPECT_BYTES(test, bytes_from(desk_read(desk, SZ_8K), shift), text);
	}
}

static void what_was_never_shown_is_not_rubbed_out(struct kunit *test)
{
	struct desk *desk = held_desk(test, SZ_8K, "");
	size_t shown;

	desk_type(desk, bytes_letters(test, LONG_LINE));
	shown = desk_screen(desk).count;
	KUNIT_ASSERT_LT(test, shown, LONG_LINE);
	TYPE(desk, CTRL_U);
	EXPECT_BYTES(test, desk_screen(desk), bytes_repeat(test, RUB, shown));
}

static void a_long_kill_keeps_its_place_in_the_queue(struct kunit *test)
{
	struct desk *desk = desk_after(test, bytes_letters(test, LONG_LINE));

	TYPE(desk, "a" CTRL_U "b");
	EXPECT_BYTES(test, desk_screen(desk),
		     bytes_join(test, bytes_join(test, BYTES("a"),
						 bytes_repeat(test, RUB, LONG_LINE + 1)),
				BYTES("b")));
	KUNIT_EXPECT_EQ(test, desk->term.echo.dropped, 0);
}

static void a_long_kill_of_tabs_reaches_the_margin(struct kunit *test)
{
	struct desk *desk = desk_after(test, bytes_repeat(test, "\t", LONG_LINE));
	struct bytes screen;
	long moved = 0;
	size_t i;

	TYPE(desk, CTRL_U);
	screen = desk_screen(desk);
	for (i = 0; i < screen.count; i++)
		moved += screen.at[i] == '\b' ? -1 : 1;
	KUNIT_EXPECT_EQ(test, moved, -8 * LONG_LINE);
}

static void a_long_reprint_comes_as_room_allows(struct kunit *test)
{
	struct desk *desk = desk_after(test, bytes_repeat(test, "ab\001", LONG_LINE / 3));

	TYPE(desk, CTRL_R "z");
	desk->room = 9;
	EXPECT_BYTES(test, desk_screen(desk),
		     bytes_join(test, bytes_join(test, BYTES("^R\r\n"),
						 bytes_repeat(test, "ab^A", LONG_LINE / 3)),
				BYTES("z")));
	KUNIT_EXPECT_EQ(test, desk->term.echo.dropped, 0);
}

static void erasing_shortens_a_reprint_under_way(struct kunit *test)
{
	struct bytes line = bytes_letters(test, LONG_LINE);
	struct desk *desk = desk_after(test, line);
	struct bytes shown = bytes_join(test, BYTES("^R\r\n"), bytes_first(line, LONG_LINE - 2));

	TYPE(desk, CTRL_R DEL);
	desk_make_room(desk, shown.count);
	TYPE(desk, DEL DEL "Z");
	EXPECT_BYTES(test, desk_screen(desk), bytes_join(test, shown, BYTES(RUB "Z")));
}

static void a_long_kill_under_echoprt_prints_it_all_backward(struct kunit *test)
{
	struct desk *desk = desk_after(test, bytes_repeat(test, "ab" WIDE, LONG_LINE / 5));

	desk_stty(desk, "echoprt iutf8");
	TYPE(desk, CTRL_U);
	desk->room = 9;
	EXPECT_BYTES(test, desk_screen(desk),
		     bytes_join(test, bytes_join(test, BYTES("\\"),
						 bytes_repeat(test, WIDE "ba", LONG_LINE / 5)),
				BYTES("/")));
}

static void a_long_kill_under_echoprt_keeps_a_stray_byte_after_a_tab(struct kunit *test)
{
	struct desk *desk = desk_after(test, bytes_repeat(test, "\t\x80", LONG_LINE / 2));
	struct bytes screen;
	size_t strays = 0;

	desk_stty(desk, "echoprt iutf8 xtabs");
	TYPE(desk, CTRL_U);
	desk->room = NRING_EXPANSION_MAX;
	screen = desk_screen(desk);
	while (screen.count--)
		strays += screen.at[screen.count] == 0x80;
	KUNIT_EXPECT_EQ(test, strays, LONG_LINE / 2);
}

static void a_flood_of_reprints_shows_the_line_once(struct kunit *test)
{
	struct bytes line = bytes_letters(test, LONG_LINE);
	struct desk *desk = desk_after(test, line);

	desk_type(desk, bytes_repeat(test, CTRL_R, 100));
	EXPECT_BYTES(test, desk_screen(desk),
		     bytes_join(test, bytes_repeat(test, "^R\r\n", 100), line));
	KUNIT_EXPECT_EQ(test, desk->term.echo.dropped, 99 * LONG_LINE);
}

static void a_held_reprint_never_shows_later_input(struct kunit *test)
{
	struct desk *desk = desk_after(test, bytes_letters(test, LONG_LINE));
	struct bytes screen;

	TYPE(desk, CTRL_R "\n");
	desk_reads(desk);
	desk_stty(desk, "-echo");
	desk_type(desk, bytes_repeat(test, "#", LONG_LINE));
	screen = desk_screen(desk);
	KUNIT_EXPECT_NULL(test, memchr(screen.at, '#', screen.count));
	KUNIT_EXPECT_EQ(test, desk->term.echo.dropped, LONG_LINE);
}

static void a_signal_drops_all_held_echo(struct kunit *test)
{
	struct desk *desk = desk_after(test, bytes_letters(test, LONG_LINE));

	TYPE(desk, DEL "a" CTRL_R "b" DEL);
	desk_make_room(desk, 1);
	TYPE(desk, CTRL_C);
	EXPECT_TEXT(test, desk_screen(desk), "^C");
}

static void a_shrink_keeps_more_echo_than_its_queue_holds(struct kunit *test)
{
	struct bytes text = bytes_letters(test, LONG_LINE);
	struct desk *desk = held_desk(test, SZ_32K, "-icanon");

	desk_type(desk, text);
	desk_reads(desk);
	KUNIT_ASSERT_EQ(test, desk_resize(desk, SZ_4K), 0);
	EXPECT_BYTES(test, desk_screen(desk), text);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_held_paste_survives),
	KUNIT_CASE(a_paste_longer_than_the_queue_yields_in_time),
	KUNIT_CASE(text_is_never_taken_for_an_operation),
	KUNIT_CASE(overflow_drops_whole_characters_and_counts_them),
	KUNIT_CASE(what_was_never_shown_is_not_rubbed_out),
	KUNIT_CASE(a_long_kill_keeps_its_place_in_the_queue),
	KUNIT_CASE(a_long_kill_of_tabs_reaches_the_margin),
	KUNIT_CASE(a_long_reprint_comes_as_room_allows),
	KUNIT_CASE(erasing_shortens_a_reprint_under_way),
	KUNIT_CASE(a_long_kill_under_echoprt_prints_it_all_backward),
	KUNIT_CASE(a_long_kill_under_echoprt_keeps_a_stray_byte_after_a_tab),
	KUNIT_CASE(a_flood_of_reprints_shows_the_line_once),
	KUNIT_CASE(a_held_reprint_never_shows_later_input),
	KUNIT_CASE(a_signal_drops_all_held_echo),
	KUNIT_CASE(a_shrink_keeps_more_echo_than_its_queue_holds),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_echo", .test_cases = cases };

kunit_test_suite(suite);
