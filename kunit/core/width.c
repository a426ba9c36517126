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

/* @columns has a digit for each character: what erasing it rubs out, the last one first. */
static const struct sequence {
	const char *name;
	const char *utf8;
	const char *columns;
} sequences[] = {
	{ "flag", "\U0001f1eb\U0001f1ee", "11" },
	{ "skin tone", "\U0001f44d\U0001f3fd", "02" },
	{ "skin tone of a narrow emoji", "\u261d\U0001f3fd", "11" },
	{ "skin tone alone", "\U0001f3fd", "2" },
	{ "emoji presentation", "\u2764\ufe0f", "11" },
	{ "emoji presentation of a wide emoji", "\u231a\ufe0f", "02" },
	{ "emoji presentation of an ideograph", "\u3297\ufe0f", "02" },
	{ "text presentation", "\u2764\ufe0e", "01" },
	{ "keycap", "1\ufe0f\u20e3", "011" },
	{ "tags", "\U0001f3f4\U000e0067\U000e007f", "002" },
	{ "family", "\U0001f468\u200d\U0001f469\u200d\U0001f467", "00002" },
	{ "narrow emoji joined", "\U0001f3c3\U0001f3fd\u200d\u2640\ufe0f", "00002" },
	{ "joined to a narrow emoji", "\u2764\u200d\U0001f525", "101" },
	{ "joined twice", "\U0001f469\u200d\u2764\u200d\U0001f468", "00002" },
	{ "joiner between letters", "\u0915\u200d\u0937", "101" },
	{ "two emoji", "\U0001f44d\U0001f44d", "22" },
};

KUNIT_ARRAY_PARAM_DESC(sequence, sequences, name);

static void a_sequence_adds_up_to_what_is_drawn(struct kunit *test)
{
	const struct sequence *sequence = test->param_value;
	struct fixture *fixture = fixture_open(test, SZ_128, "iutf8");
	unsigned int drawn = 0;
	const char *digit;

	for (digit = sequence->columns; *digit; digit++)
		drawn += *digit - '0';
	fixture_type(fixture, bytes_repeat(test, sequence->utf8, 1));
	fixture_screen(fixture);
	KUNIT_EXPECT_EQ(test, fixture->term.cursor.column, drawn);
	TYPE(fixture, "\t");
	fixture_screen(fixture);
	TYPE(fixture, DEL);
	EXPECT_BYTES(test, fixture_screen(fixture), bytes_repeat(test, "\b", 8 - drawn));
	for (digit = sequence->columns; *digit; digit++) {
		TYPE(fixture, DEL);
		EXPECT_BYTES(test, fixture_screen(fixture), bytes_repeat(test, RUB, *digit - '0'));
	}
	KUNIT_EXPECT_EQ(test, nring_line_length(&fixture->term.line), 0);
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
	KUNIT_CASE_PARAM(a_sequence_adds_up_to_what_is_drawn, sequence_gen_params),
	KUNIT_CASE(lookup_finds_both_ends_of_every_range),
	KUNIT_CASE(a_flood_of_continuation_bytes_goes_in_parts),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_width", .test_cases = cases };

kunit_test_suite(suite);
