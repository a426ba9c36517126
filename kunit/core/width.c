// SPDX-License-Identifier: GPL-2.0
/* Characters' widths, as echo and erasing count them. */
#include "fixture.h"

static const struct character {
	const char *name;
	const char *utf8;
	int columns;
} characters[] = {
	{ "ASCII", "a", 1 },
	{ "Latin-1", "\u00e9", 1 },
	{ "before the first range", "\u02ff", 1 },
	{ "first combining mark", "\u0300", 0 },
	{ "end of its range", "\u036f", 0 },
	{ "after its range", "\u0370", 1 },
	{ "Hangul initial", "\u1100", 2 },
	{ "Hangul vowel", "\u1161", 0 },
	{ "zero-width space", "\u200b", 0 },
	{ "ambiguous width", "\u2500", 1 },
	{ "wide combining mark", "\u3099", 0 },
	{ "ideograph", WIDE, 2 },
	{ "fullwidth letter", "\uff21", 2 },
	{ "halfwidth katakana", "\uff76", 1 },
	{ "emoji", EMOJI, 2 },
	{ "narrow above the BMP", "\U00010400", 1 },
	{ "ideograph above the BMP", "\U00020000", 2 },
	{ "last variation selector", "\U000e01ef", 0 },
	{ "last code point", "\xf4\x8f\xbf\xbd", 1 },
	{ "beyond Unicode", "\xf7\xbf\xbf\xbf", 1 },
	{ "overlong combining mark", "\xe0\x8c\x81", 1 },
	{ "overlong ideograph", "\xf0\x86\x97\xa5", 1 },
	{ "cut short", "\xe6\x97", 1 },
	{ "a continuation too many", WIDE "\x80", 2 },
	{ "no lead byte", "\xf8\x80", 1 },
};

KUNIT_ARRAY_PARAM_DESC(character, characters, name);

static void echo_and_erase_agree(struct kunit *test)
{
	const struct character *character = test->param_value;
	struct fixture *fixture = fixture_open(test, SZ_128, "iutf8");

	TYPE(fixture, "ab");
	fixture_type(fixture, bytes_repeat(test, character->utf8, 1));
	fixture_screen(fixture);
	KUNIT_EXPECT_EQ(test, fixture->term.cursor.column, 2 + character->columns);
	TYPE(fixture, DEL);
	EXPECT_BYTES(test, fixture_screen(fixture), bytes_repeat(test, RUB, character->columns));
	TYPE(fixture, "\n");
	EXPECT_TEXT(test, fixture_reads(fixture), "ab\n|");
}

static void lookup_finds_both_ends_of_every_range(struct kunit *test)
{
	static const struct { u32 first, last, width; } ranges[] = {
#include "../../src/core/width_table.h"
	};
	u32 next = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(ranges); i++) {
		KUNIT_ASSERT_GE(test, ranges[i].first, next);
		KUNIT_ASSERT_EQ(test, nring_code_width(ranges[i].first), ranges[i].width);
		KUNIT_ASSERT_EQ(test, nring_code_width(ranges[i].last), ranges[i].width);
		if (ranges[i].first > next) {
			KUNIT_ASSERT_EQ(test, nring_code_width(next), 1);
			KUNIT_ASSERT_EQ(test, nring_code_width(ranges[i].first - 1), 1);
		}
		next = ranges[i].last + 1;
	}
}

static void a_flood_of_continuation_bytes_goes_in_parts(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_16K, "iutf8 -echo");

	TYPE(fixture, "a");
	fixture_type(fixture, bytes_repeat(test, "\x80", 10000));
	TYPE(fixture, DEL);
	KUNIT_EXPECT_EQ(test, nring_line_length(&fixture->term.line), 10001 - 4096);
	TYPE(fixture, CTRL_W "\n");
	EXPECT_TEXT(test, fixture_reads(fixture), "\n|");
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(echo_and_erase_agree, character_gen_params),
	KUNIT_CASE(lookup_finds_both_ends_of_every_range),
	KUNIT_CASE(a_flood_of_continuation_bytes_goes_in_parts),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_width", .test_cases = cases };

kunit_test_suite(suite);
