// SPDX-License-Identifier: GPL-2.0
/* The echo queue, while the driver takes nothing. */
#include "fixture.h"

/* Longer than any echo queue here, and than a reprint that is copied. */
#define LONG_LINE	6000

static struct fixture *held_fixture(struct kunit *test, size_t ring_size, const char *words)
{
	struct fixture *fixture = fixture_open(test, ring_size, words);

	fixture->held = true;
	return fixture;
}

/* A fixture that has shown @line, and then holds its echo. */
static struct fixture *fixture_after(struct kunit *test, struct bytes line)
{
	struct fixture *fixture = fixture_open(test, SZ_8K, "");

	fixture_type(fixture, line);
	fixture_screen(fixture);
	fixture->held = true;
	return fixture;
}

/* With a reader who keeps up. */
static void paste(struct fixture *fixture, struct bytes text)
{
	while (text.count) {
		text = bytes_from(text, fixture_offer(fixture, text));
		while (nring_ring_readable(&fixture->term.ring))
			fixture_read(fixture, SZ_64);
	}
}

static void a_held_paste_survives(struct kunit *test)
{
	struct fixture *fixture = held_fixture(test, SZ_64K, "");

	paste(fixture, bytes_repeat(test, "012345678\n", 1000));
	EXPECT_BYTES(test, fixture_screen(fixture), bytes_repeat(test, "012345678\r\n", 1000));
	KUNIT_EXPECT_EQ(test, fixture->term.echo.dropped, 0);
}

static void a_paste_longer_than_the_queue_yields_in_time(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_16K, "");

	fixture_type(fixture, bytes_repeat(test, "\001", 16000));
	EXPECT_BYTES(test, fixture_screen(fixture), bytes_repeat(test, "^A", 16000));
}

static void text_is_never_taken_for_an_operation(struct kunit *test)
{
	struct fixture *fixture = held_fixture(test, SZ_4K, RAW "echo -echoctl");
	u8 *all = must_alloc(test, 256);
	unsigned int byte;

	for (byte = 0; byte < 256; byte++)
		all[byte] = byte;
	fixture_type(fixture, (struct bytes){ all, 256 });
	EXPECT_BYTES(test, fixture_screen(fixture), ((struct bytes){ all, 256 }));
}

static void overflow_drops_whole_characters_and_counts_them(struct kunit *test)
{
	struct bytes text = bytes_repeat(test, EMOJI, 1500);
	size_t shift;

	for (shift = 0; shift < NRING_UTF8_MAX; shift++) {
		struct fixture *fixture = held_fixture(test, SZ_8K, "iutf8");
		struct bytes screen;

		fixture_type(fixture, bytes_letters(test, shift));
		fixture_type(fixture, text);
		screen = bytes_from(fixture_screen(fixture), shift);
		KUNIT_EXPECT_GT(test, screen.count, SZ_4K - 16);
		EXPECT_BYTES(test, screen, bytes_repeat(test, EMOJI, screen.count / 4));
		KUNIT_EXPECT_EQ(test, fixture->term.echo.dropped, 1500 - screen.count / 4);
		TYPE(fixture, CTRL_D);
		EXPECT_BYTES(test, bytes_from(fixture_read(fixture, SZ_8K), shift), text);
	}
}

static void what_was_never_shown_is_not_rubbed_out(struct kunit *test)
{
	struct fixture *fixture = held_fixture(test, SZ_8K, "");
	size_t shown;

	fixture_type(fixture, bytes_letters(test, LONG_LINE));
	shown = fixture_screen(fixture).count;
	KUNIT_ASSERT_LT(test, shown, LONG_LINE);
	TYPE(fixture, CTRL_U);
	EXPECT_BYTES(test, fixture_screen(fixture), bytes_repeat(test, RUB, shown));
}

static void a_long_kill_keeps_its_place_in_the_queue(struct kunit *test)
{
	struct fixture *fixture = fixture_after(test, bytes_letters(test, LONG_LINE));

	TYPE(fixture, "a" CTRL_U "b");
	EXPECT_BYTES(test, fixture_screen(fixture),
		     bytes_join(test, bytes_join(test, BYTES("a"),
						 bytes_repeat(test, RUB, LONG_LINE + 1)),
				BYTES("b")));
	KUNIT_EXPECT_EQ(test, fixture->term.echo.dropped, 0);
}

static void a_long_kill_of_tabs_reaches_the_margin(struct kunit *test)
{
	struct fixture *fixture = fixture_after(test, bytes_repeat(test, "\t", LONG_LINE));
	struct bytes screen;
	long moved = 0;
	size_t i;

	TYPE(fixture, CTRL_U);
	screen = fixture_screen(fixture);
	for (i = 0; i < screen.count; i++)
		moved += screen.at[i] == '\b' ? -1 : 1;
	KUNIT_EXPECT_EQ(test, moved, -8 * LONG_LINE);
}

static void a_long_reprint_comes_as_room_allows(struct kunit *test)
{
	struct fixture *fixture = fixture_after(test, bytes_repeat(test, "ab\001", LONG_LINE / 3));

	TYPE(fixture, CTRL_R "z");
	fixture->room = 9;
	EXPECT_BYTES(test, fixture_screen(fixture),
		     bytes_join(test, bytes_join(test, BYTES("^R\r\n"),
						 bytes_repeat(test, "ab^A", LONG_LINE / 3)),
				BYTES("z")));
	KUNIT_EXPECT_EQ(test, fixture->term.echo.dropped, 0);
}

static void erasing_shortens_a_reprint_under_way(struct kunit *test)
{
	struct bytes line = bytes_letters(test, LONG_LINE);
	struct fixture *fixture = fixture_after(test, line);
	struct bytes shown = bytes_join(test, BYTES("^R\r\n"), bytes_first(line, LONG_LINE - 2));

	TYPE(fixture, CTRL_R DEL);
	fixture_make_room(fixture, shown.count);
	TYPE(fixture, DEL DEL "Z");
	EXPECT_BYTES(test, fixture_screen(fixture), bytes_join(test, shown, BYTES(RUB "Z")));
}

static void a_long_kill_under_echoprt_prints_it_all_backward(struct kunit *test)
{
	struct fixture *fixture = fixture_after(test, bytes_repeat(test, "ab" WIDE, LONG_LINE / 5));

	fixture_stty(fixture, "echoprt iutf8");
	TYPE(fixture, CTRL_U);
	fixture->room = 9;
	EXPECT_BYTES(test, fixture_screen(fixture),
		     bytes_join(test, bytes_join(test, BYTES("\\"),
						 bytes_repeat(test, WIDE "ba", LONG_LINE / 5)),
				BYTES("/")));
}

static void a_long_kill_under_echoprt_keeps_a_stray_byte_after_a_tab(struct kunit *test)
{
	struct fixture *fixture = fixture_after(test, bytes_repeat(test, "\t\x80", LONG_LINE / 2));
	struct bytes screen;
	size_t strays = 0;

	fixture_stty(fixture, "echoprt iutf8 xtabs");
	TYPE(fixture, CTRL_U);
	fixture->room = NRING_EXPANSION_MAX;
	screen = fixture_screen(fixture);
	while (screen.count--)
		strays += screen.at[screen.count] == 0x80;
	KUNIT_EXPECT_EQ(test, strays, LONG_LINE / 2);
}

static void a_flood_of_reprints_shows_the_line_once(struct kunit *test)
{
	struct bytes line = bytes_letters(test, LONG_LINE);
	struct fixture *fixture = fixture_after(test, line);

	fixture_type(fixture, bytes_repeat(test, CTRL_R, 100));
	EXPECT_BYTES(test, fixture_screen(fixture),
		     bytes_join(test, bytes_repeat(test, "^R\r\n", 100), line));
	KUNIT_EXPECT_EQ(test, fixture->term.echo.dropped, 99 * LONG_LINE);
}

static void a_held_reprint_never_shows_later_input(struct kunit *test)
{
	struct fixture *fixture = fixture_after(test, bytes_letters(test, LONG_LINE));
	struct bytes screen;

	TYPE(fixture, CTRL_R "\n");
	fixture_reads(fixture);
	fixture_stty(fixture, "-echo");
	fixture_type(fixture, bytes_repeat(test, "#", LONG_LINE));
	screen = fixture_screen(fixture);
	KUNIT_EXPECT_NULL(test, memchr(screen.at, '#', screen.count));
	KUNIT_EXPECT_EQ(test, fixture->term.echo.dropped, LONG_LINE);
}

static void a_signal_drops_all_held_echo(struct kunit *test)
{
	struct fixture *fixture = fixture_after(test, bytes_letters(test, LONG_LINE));

	TYPE(fixture, DEL "a" CTRL_R "b" DEL);
	fixture_make_room(fixture, 1);
	TYPE(fixture, CTRL_C);
	EXPECT_TEXT(test, fixture_screen(fixture), "^C");
}

static void a_shrink_keeps_more_echo_than_its_queue_holds(struct kunit *test)
{
	struct bytes text = bytes_letters(test, LONG_LINE);
	struct fixture *fixture = held_fixture(test, SZ_32K, "-icanon");

	paste(fixture, text);
	KUNIT_ASSERT_EQ(test, fixture_resize(fixture, SZ_4K), 0);
	EXPECT_BYTES(test, fixture_screen(fixture), text);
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
