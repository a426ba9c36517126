// SPDX-License-Identifier: GPL-2.0
/* The filter, against looking at each byte. */
#include <linux/prandom.h>

#include "fixture.h"

#define WANTED	2
#define LENGTH	43

/* Compares the scan with a plain loop, from each offset and from each hit on. */
static void check(struct kunit *test, const u8 *table, const u8 *text, size_t count)
{
	struct nring_filter filter;
	size_t from, want = count;

	nring_filter_init(&filter, table, WANTED);
	for (from = count; from--;) {
		size_t got = from + nring_scan(&filter, table, WANTED, text + from, count - from);

		if (table[text[from]] >= WANTED)
			want = from;
		if (got != want)
			KUNIT_FAIL_AND_ABORT(test, "from %zu: stopped at %zu, not %zu, in %*ph",
					     from, got, want, LENGTH, text);
	}
}

static u8 *every_byte(struct kunit *test)
{
	u8 *text = must_alloc(test, 256);
	unsigned int i;

	for (i = 0; i < 256; i++)
		text[i] = i;
	return text;
}

static void finds_each_byte_alone(struct kunit *test)
{
	u8 *table = must_alloc(test, 256), *text = must_alloc(test, LENGTH);
	unsigned int byte, i;

	for (byte = 0; byte < 256; byte++) {
		/* Among its neighbours, and its twin with the other top bit. */
		for (i = 0; i < LENGTH; i++)
			text[i] = i % 3 ? byte + (i % 2 ? 1 : -1) : byte ^ 0x80;
		text[LENGTH / 2] = byte;
		memset(table, WANTED - 1, 256);
		table[byte] = WANTED;
		check(test, table, text, LENGTH);
	}
}

static void finds_nothing_or_everything(struct kunit *test)
{
	u8 *table = must_alloc(test, 256);

	check(test, table, every_byte(test), 256);
	memset(table, WANTED + 1, 256);
	check(test, table, every_byte(test), 256);
}

static void finds_control_characters_on_both_sides_of_the_wrap(struct kunit *test)
{
	u8 *table = must_alloc(test, 256);

	table[0] = WANTED;
	table['\n'] = WANTED;
	table[0x7f] = WANTED;
	check(test, table, every_byte(test), 256);
	table[0xff] = WANTED;
	check(test, table, every_byte(test), 256);
}

static void an_open_filter_misses_nothing(struct kunit *test)
{
	u8 *table = must_alloc(test, 256), *text = every_byte(test);
	unsigned int byte;

	for (byte = 0; byte < 256; byte++) {
		table[byte] = WANTED;
		KUNIT_EXPECT_EQ(test, nring_scan(&NRING_OPEN_FILTER, table, WANTED, text, 256),
				byte);
		table[byte] = 0;
	}
}

static void agrees_with_a_plain_loop_on_random_sets(struct kunit *test)
{
	u8 *table = must_alloc(test, 256), *text = must_alloc(test, LENGTH);
	struct rnd_state state;
	unsigned int round, i;

	prandom_seed_state(&state, 1);
	for (round = 0; round < 300; round++) {
		memset(table, 0, 256);
		prandom_bytes_state(&state, text, LENGTH);
		for (i = 0; i <= round % 6; i++)
			table[text[prandom_u32_state(&state) % LENGTH]] = WANTED;
		check(test, table, text, LENGTH);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(finds_each_byte_alone),
	KUNIT_CASE(finds_nothing_or_everything),
	KUNIT_CASE(finds_control_characters_on_both_sides_of_the_wrap),
	KUNIT_CASE(an_open_filter_misses_nothing),
	KUNIT_CASE(agrees_with_a_plain_loop_on_random_sets),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_scan", .test_cases = cases };

kunit_test_suite(suite);
