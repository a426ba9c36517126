// SPDX-License-Identifier: GPL-2.0
/* Input beyond the window waits as it came, and gets the termios of its turn. */
#include "fixture.h"

#define WINDOW		(NRING_WINDOW - 1)
#define LINE		"123456789abcdef\n"
#define LINE_LENGTH	(sizeof(LINE) - 1)
#define LINES		300

static struct fixture *open_deep(struct kunit *test, const char *words)
{
	struct fixture *fixture = fixture_open(test, SZ_16K, words);

	fixture_give_backlog(fixture, SZ_16K);
	return fixture;
}

/* More lines than the window holds. */
static struct bytes type_ahead(struct fixture *fixture)
{
	struct bytes lines = bytes_repeat(fixture->test, LINE, LINES);

	fixture_type(fixture, lines);
	return lines;
}

static struct bytes read_all(struct fixture *fixture)
{
	struct bytes all = BYTES("");

	for (fixture_refill(fixture); nring_ring_readable(&fixture->term.ring);
	     fixture_refill(fixture))
		all = bytes_join(fixture->test, all, fixture_read(fixture, SZ_16K));
	return all;
}

static void echo_goes_no_further_than_the_window(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, "-opost");
	struct bytes lines = type_ahead(fixture);

	EXPECT_BYTES(test, fixture_screen(fixture), bytes_first(lines, WINDOW));
	fixture_read(fixture, SZ_1K);
	fixture_refill(fixture);
	EXPECT_BYTES(test, fixture_screen(fixture),
		     bytes_first(bytes_from(lines, WINDOW), LINE_LENGTH));
	fixture_stty(fixture, "-echo");
	EXPECT_BYTES(test, read_all(fixture), bytes_from(lines, LINE_LENGTH));
	EXPECT_TEXT(test, fixture_screen(fixture), "");
}

static void editing_keys_wait_for_their_turn(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, "-echo");
	struct bytes lines = type_ahead(fixture), keys = BYTES("a\x7f" CTRL_V "\x01\r\x04");

	fixture_type(fixture, keys);
	fixture_stty(fixture, RAW);
	EXPECT_BYTES(test, read_all(fixture), bytes_join(test, lines, keys));
}

static void verbatim_input_is_all_readable_until_the_mode_changes(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, RAW);
	struct bytes text = bytes_letters(test, WINDOW);

	fixture_type(fixture, text);
	TYPE(fixture, "ab\x7f\r");
	KUNIT_EXPECT_EQ(test, nring_term_readable(&fixture->term), WINDOW + 4);
	fixture_stty(fixture, "icanon icrnl");
	KUNIT_EXPECT_EQ(test, nring_term_readable(&fixture->term), WINDOW);
	EXPECT_BYTES(test, read_all(fixture), bytes_join(test, text, BYTES("a\n")));
}

static void a_long_line_is_not_interpreted_twice(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, "-echo");
	struct bytes text = bytes_letters(test, 2 * WINDOW);

	fixture_type(fixture, text);
	TYPE(fixture, CTRL_V "\x7f");
	fixture_stty(fixture, "-icanon -icrnl");
	fixture_stty(fixture, "icanon");
	EXPECT_BYTES(test, read_all(fixture), bytes_join(test, text, BYTES("\x7f")));
}

static void what_follows_a_long_line_waits(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, "-echo");
	struct bytes line = bytes_join(test, bytes_letters(test, 2 * WINDOW), BYTES("\n"));

	fixture_type(fixture, bytes_join(test, line, BYTES("next\n")));
	KUNIT_EXPECT_EQ(test, nring_term_readable(&fixture->term), line.count);
	EXPECT_BYTES(test, fixture_read(fixture, SZ_16K), line);
	EXPECT_TEXT(test, read_all(fixture), "next\n");
}

static void keys_act_at_once_and_are_taken_out(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, "-echo noflsh");
	struct bytes lines = type_ahead(fixture);

	TYPE(fixture, "a" CTRL_S CTRL_V CTRL_C CTRL_Q CTRL_C "\n");
	KUNIT_EXPECT_STREQ(test, fixture->events, "SQC");
	EXPECT_BYTES(test, read_all(fixture), bytes_join(test, lines, BYTES("a" CTRL_C "\n")));
	KUNIT_EXPECT_STREQ(test, fixture->events, "SQC");
}

static void a_signal_at_its_turn_keeps_what_follows(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, RAW "icrnl");

	fixture_type(fixture, bytes_letters(test, WINDOW));
	TYPE(fixture, "old" CTRL_C "new");
	fixture_stty(fixture, "isig");
	fixture_read(fixture, WINDOW);
	EXPECT_TEXT(test, read_all(fixture), "new");
	KUNIT_EXPECT_STREQ(test, fixture->events, "C");
}

static void a_line_error_waits_too(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, "-echo");
	struct bytes lines = type_ahead(fixture);
	const u8 byte = 'x', flag = TTY_PARITY;

	fixture_feed(fixture, (struct nring_chunk){ .bytes = &byte, .flags = &flag, .count = 1 });
	TYPE(fixture, "\n");
	fixture_stty(fixture, "inpck parmrk");
	EXPECT_BYTES(test, read_all(fixture), bytes_join(test, lines, BYTES("\xff\0x\n")));
	KUNIT_EXPECT_EQ(test, fixture->term.counters.parity_errors, 1);
}

static void it_is_bounded_and_wiped(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, "-echo");
	struct bytes lines = bytes_repeat(test, LINE, SZ_32K / LINE_LENGTH);

	KUNIT_EXPECT_EQ(test, fixture_offer(fixture, lines), SZ_16K - 1);
	fixture_read(fixture, SZ_1K);
	fixture_refill(fixture);
	nring_term_flush_pending(&fixture->term);
	KUNIT_EXPECT_NULL(test, memchr_inv(fixture->term.backlog.bytes, 0, SZ_16K));
}

static void a_flush_ends_a_half_done_word_erase(struct kunit *test)
{
	struct fixture *fixture = open_deep(test, "-echo");
	struct nring_chunk key = { .bytes = "\027", .count = 1 };

	fixture_type(fixture, bytes_repeat(test, "w", SZ_2K));
	KUNIT_ASSERT_EQ(test, nring_input(&fixture->term, &key), NRING_EVENT_YIELD);
	key.to_backlog = true;
	KUNIT_ASSERT_EQ(test, fixture_feed(fixture, key), 1);
	TYPE(fixture, "\003one two \027x\n");
	EXPECT_TEXT(test, read_all(fixture), "one x\n");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(echo_goes_no_further_than_the_window),
	KUNIT_CASE(editing_keys_wait_for_their_turn),
	KUNIT_CASE(verbatim_input_is_all_readable_until_the_mode_changes),
	KUNIT_CASE(a_long_line_is_not_interpreted_twice),
	KUNIT_CASE(what_follows_a_long_line_waits),
	KUNIT_CASE(keys_act_at_once_and_are_taken_out),
	KUNIT_CASE(a_signal_at_its_turn_keeps_what_follows),
	KUNIT_CASE(a_line_error_waits_too),
	KUNIT_CASE(it_is_bounded_and_wiped),
	KUNIT_CASE(a_flush_ends_a_half_done_word_erase),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_backlog", .test_cases = cases };

kunit_test_suite(suite);
