// SPDX-License-Identifier: GPL-2.0
/* output processing. */
#include "fixture.h"

struct printing {
	const char *name;
	const char *stty;
	struct bytes text, screen;
	unsigned int column;
};

#define ROW(name, stty, text, screen, column) { name, stty, LITERAL(text), LITERAL(screen), column }

static const struct printing printings[] = {
	ROW("no OPOST", "-opost xtabs olcuc", "a\tb\n", "a\tb\n", 0),
	ROW("ONLCR", "", "a\n\nbc", "a\r\n\r\nbc", 2),
	ROW("a bare NL keeps the column", "-onlcr", "ab\nc", "ab\nc", 3),
	ROW("ONLRET", "-onlcr onlret", "ab\nc", "ab\nc", 1),
	ROW("CR", "", "ab\rc", "ab\rc", 1),
	ROW("OCRNL", "ocrnl", "ab\rc", "ab\nc", 3),
	ROW("OCRNL with ONLRET", "ocrnl onlret", "ab\rc", "ab\nc", 1),
	ROW("ONOCR", "onocr", "\ra\r\r", "a\r", 0),
	ROW("ONOCR spares ONLCR's CR", "onocr", "\n", "\r\n", 0),
	ROW("OLCUC", "olcuc", "lower case, 123 UP\n", "LOWER CASE, 123 UP\r\n", 0),
	ROW("tabs", "", "a\t\tb", "a\t\tb", 17),
	ROW("XTABS", "xtabs", "abc\t\t1234567\t", "abc             1234567 ", 24),
	ROW("backspace stops at the margin", "", "a\b\bbc\b", "a\b\bbc\b", 1),
	ROW("controls take no column", "", "\0\a\v\033[m" DEL, "\0\a\v\033[m" DEL, 2),
	ROW("UTF-8", "iutf8 xtabs", WIDE EMOJI "e" ACUTE "\t", WIDE EMOJI "e" ACUTE "   ", 8),
	ROW("UTF-8 broken by ASCII", "iutf8", "\346stuvwxyz\x97\xa5", "\346stuvwxyz\x97\xa5", 9),
	ROW("bytes without IUTF8", "", WIDE "\xff", WIDE "\xff", 4),
};

KUNIT_ARRAY_PARAM_DESC(printing, printings, name);

/* The driver's room starts at nothing, and grows by @step. */
static void print_tightly(struct kunit *test, const struct printing *row, size_t step)
{
	u8 *screen = must_alloc(test, row->screen.count);
	struct nring_sink sink = { screen, screen };
	struct ktermios termios = tty_std_termios;
	u8 *end = screen + row->screen.count;
	struct nring_cursor cursor = {};
	struct bytes text = row->text;

	stty(test, &termios, row->stty);
	for (;;) {
		text = bytes_from(text, nring_output_render(&cursor, &termios, text.at, text.count,
							    &sink));
		KUNIT_ASSERT_TRUE(test, sink.next <= sink.end);
		if (sink.end == end)
			break;
		sink.end += min_t(size_t, step, end - sink.end);
	}
	EXPECT_BYTES(test, ((struct bytes){ screen, sink.next - screen }), row->screen);
	KUNIT_EXPECT_EQ(test, cursor.column, row->column);
}

static void in_any_room(struct kunit *test)
{
	const struct printing *row = test->param_value;
	struct fixture *fixture = fixture_open(test, SZ_4K, row->stty);
	size_t step;

	fixture_print(fixture, row->text);
	EXPECT_BYTES(test, fixture_screen(fixture), row->screen);
	KUNIT_EXPECT_EQ(test, fixture->term.cursor.column, row->column);
	for (step = 1; step <= 9; step++)
		print_tightly(test, row, step);
}

/* The modes work on words, which must not give a byte a different meaning. */
static void any_byte_anywhere_in_a_word(struct kunit *test)
{
	struct fixture *whole = fixture_open(test, SZ_4K, "xtabs iutf8");
	struct fixture *bytewise = fixture_open(test, SZ_4K, "xtabs iutf8");
	unsigned int byte, at, i;
	u8 text[17];

	for (byte = 0; byte < 256; byte++) {
		for (at = 0; at < 9; at++) {
			memset(text, byte % 2 ? ' ' : '~', sizeof(text));
			text[at] = byte;
			fixture_print(whole, (struct bytes){ text, sizeof(text) });
			for (i = 0; i < sizeof(text); i++)
				fixture_print(bytewise, (struct bytes){ text + i, 1 });
			KUNIT_ASSERT_EQ_MSG(test, whole->term.cursor.column,
					    bytewise->term.cursor.column, "%#x at %u", byte, at);
		}
		EXPECT_BYTES(test, fixture_screen(whole), fixture_screen(bytewise));
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(in_any_room, printing_gen_params),
	KUNIT_CASE(any_byte_anywhere_in_a_word),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_output", .test_cases = cases };

kunit_test_suite(suite);
