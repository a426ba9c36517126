// SPDX-License-Identifier: GPL-2.0
/* Telling a bus's echo of our own output from a device's answer. */
#include "fixture.h"

#define HALF_A_SECOND	(NSEC_PER_SEC / 2)
#define TOO_LATE	(NRING_OWN_ECHO_TIMEOUT_NS + NRING_OWN_ECHO_TICK_NS)

#define EXPECT_COUNTS(fixture, dropped, missing, collided) do {				\
	KUNIT_EXPECT_EQ(test, (fixture)->term.counters.own_echo_dropped, dropped);		\
	KUNIT_EXPECT_EQ(test, (fixture)->term.counters.own_echo_missing, missing);		\
	KUNIT_EXPECT_EQ(test, (fixture)->term.counters.collisions, collided);		\
} while (0)

static struct fixture *bus_fixture(struct kunit *test, const char *words)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, words);

	fixture->now_ns = NSEC_PER_SEC;
	fixture_drop_own_echo(fixture, SZ_64);
	return fixture;
}

static void wait_holding(struct fixture *fixture, u64 ns, size_t unsent)
{
	fixture->now_ns += ns;
	nring_own_echo_tick(fixture->term.own_echo, unsent, fixture->now_ns);
}

/* The driver takes @text, and still holds the last @unsent bytes of it. */
static void send(struct fixture *fixture, struct bytes text, size_t unsent)
{
	nring_own_echo_expect(fixture->term.own_echo, text.at, text.count);
	wait_holding(fixture, 0, unsent);
}

static void each_sent_byte_is_dropped_once(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW);

	send(fixture, BYTES("a\0b"), 0);
	TYPE(fixture, "a");
	TYPE(fixture, "\0ba\0b");
	EXPECT_TEXT(test, fixture_reads(fixture), "a\0b|");
	EXPECT_COUNTS(fixture, 3, 0, 0);
}

static void our_keys_do_not_act(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, "ixany");

	fixture->stopped = true;
	send(fixture, BYTES("x" CTRL_C CTRL_S CTRL_V), 0);
	TYPE(fixture, "x" CTRL_C CTRL_S CTRL_V);
	KUNIT_EXPECT_STREQ(test, fixture->events, "");
	EXPECT_TEXT(test, fixture_screen(fixture), "");
	TYPE(fixture, CTRL_C);
	KUNIT_EXPECT_STREQ(test, fixture->events, "C");
}

static void lookahead_judges_once(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW "isig");

	send(fixture, BYTES("a" CTRL_C), 0);
	fixture_look(fixture, BYTES("a" CTRL_C "one"));
	send(fixture, BYTES("b"), 0);
	fixture_look(fixture, BYTES("btwo"));
	send(fixture, BYTES("a"), 0);
	TYPE(fixture, "a" CTRL_C "onebtwoa!");
	KUNIT_EXPECT_STREQ(test, fixture->events, "");
	EXPECT_TEXT(test, fixture_reads(fixture), "onetwo!|");
	EXPECT_COUNTS(fixture, 4, 0, 0);
}

static void echo_needs_no_room(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW);

	fixture_type(fixture, bytes_letters(test, SZ_4K - 1));
	send(fixture, BYTES("ab"), 0);
	KUNIT_EXPECT_EQ(test, fixture_offer(fixture, BYTES("abc")), 2);
}

static void echo_is_no_part_of_a_frame(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW);

	fixture_set_gap(fixture, NSEC_PER_MSEC);
	send(fixture, BYTES("ask"), 0);
	TYPE(fixture, "ask");
	KUNIT_EXPECT_FALSE(test, fixture->term.frames->is_arriving);
}

static void a_mismatch_delivers_from_there_on(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW);

	send(fixture, BYTES("abcd"), 0);
	TYPE(fixture, "abXd");
	TYPE(fixture, "cd");
	EXPECT_TEXT(test, fixture_reads(fixture), "Xdcd|");
	EXPECT_COUNTS(fixture, 2, 0, 1);
}

static void a_line_error_collides_but_a_break_does_not(struct kunit *test)
{
	static const u8 flags[] = { TTY_BREAK, TTY_NORMAL, TTY_FRAME };
	struct fixture *fixture = bus_fixture(test, RAW);

	send(fixture, BYTES("ab"), 0);
	fixture_feed(fixture, (struct nring_chunk){ .bytes = "\0ab", .flags = flags, .count = 3 });
	EXPECT_TEXT(test, fixture_reads(fixture), "\0b|");
	EXPECT_COUNTS(fixture, 1, 0, 1);
}

static void each_byte_may_take_half_a_second(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW);

	send(fixture, BYTES("abc"), 0);
	wait_holding(fixture, HALF_A_SECOND, 0);
	TYPE(fixture, "a");
	wait_holding(fixture, HALF_A_SECOND, 0);
	TYPE(fixture, "b");
	fixture->now_ns += TOO_LATE;
	TYPE(fixture, "c");
	EXPECT_TEXT(test, fixture_reads(fixture), "c|");
	EXPECT_COUNTS(fixture, 2, 1, 0);
}

static void the_clock_starts_when_the_driver_has_sent(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW);

	send(fixture, BYTES("abcd"), 2);
	wait_holding(fixture, 60ULL * NSEC_PER_SEC, 2);
	EXPECT_COUNTS(fixture, 0, 2, 0);
	wait_holding(fixture, NSEC_PER_SEC, 0);
	wait_holding(fixture, HALF_A_SECOND, 0);
	TYPE(fixture, "cd");
	EXPECT_COUNTS(fixture, 2, 2, 0);
}

static void flushed_bytes_are_not_awaited(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW);

	send(fixture, BYTES("abcd"), 3);
	nring_own_echo_withdraw(fixture->term.own_echo, 3);
	TYPE(fixture, "abcd");
	EXPECT_TEXT(test, fixture_reads(fixture), "bcd|");
	wait_holding(fixture, TOO_LATE, 0);
	EXPECT_COUNTS(fixture, 1, 0, 0);
}

static void our_xoff_may_come_amid_other_input(struct kunit *test)
{
	struct fixture *fixture = bus_fixture(test, RAW "ixon");

	nring_own_echo_expect_flow(fixture->term.own_echo, *CTRL_S, fixture->now_ns);
	TYPE(fixture, "ab" CTRL_S "c");
	KUNIT_EXPECT_STREQ(test, fixture->events, "");
	TYPE(fixture, CTRL_S);
	KUNIT_EXPECT_STREQ(test, fixture->events, "S");
	EXPECT_TEXT(test, fixture_reads(fixture), "abc|");
	EXPECT_COUNTS(fixture, 1, 0, 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(each_sent_byte_is_dropped_once),
	KUNIT_CASE(our_keys_do_not_act),
	KUNIT_CASE(lookahead_judges_once),
	KUNIT_CASE(echo_needs_no_room),
	KUNIT_CASE(echo_is_no_part_of_a_frame),
	KUNIT_CASE(a_mismatch_delivers_from_there_on),
	KUNIT_CASE(a_line_error_collides_but_a_break_does_not),
	KUNIT_CASE(each_byte_may_take_half_a_second),
	KUNIT_CASE(the_clock_starts_when_the_driver_has_sent),
	KUNIT_CASE(flushed_bytes_are_not_awaited),
	KUNIT_CASE(our_xoff_may_come_amid_other_input),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_own_echo", .test_cases = cases };

kunit_test_suite(suite);
