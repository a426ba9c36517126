// SPDX-License-Identifier: GPL-2.0
/* Telling a bus's echo of our own output from a device's answer. */
#include "desk.h"

#define HALF_A_SECOND	(NSEC_PER_SEC / 2)
#define TOO_LATE	(NRING_OWN_ECHO_PATIENCE_NS + NRING_OWN_ECHO_TICK_NS)

#define EXPECT_COUNTS(desk, dropped, missing, collided) do {				\
	KUNIT_EXPECT_EQ(test, (desk)->term.counters.own_echo_dropped, dropped);		\
	KUNIT_EXPECT_EQ(test, (desk)->term.counters.own_echo_missing, missing);		\
	KUNIT_EXPECT_EQ(test, (desk)->term.counters.collisions, collided);		\
} while (0)

static struct desk *bus_desk(struct kunit *test, const char *words)
{
	struct desk *desk = desk_open(test, SZ_4K, words);

	desk->now_ns = NSEC_PER_SEC;
	desk_drop_own_echo(desk, SZ_64);
	return desk;
}

static void wait_holding(struct desk *desk, u64 ns, size_t unsent)
{
	desk->now_ns += ns;
	nring_own_echo_tick(desk->term.own_echo, unsent, desk->now_ns);
}

/* The driver takes @text, and still holds the last @unsent bytes of it. */
static void send(struct desk *desk, struct bytes text, size_t unsent)
{
	nring_own_echo_expect(desk->term.own_echo, text.at, text.count);
	wait_holding(desk, 0, unsent);
}

static void each_sent_byte_is_dropped_once(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW);

	send(desk, BYTES("a\0b"), 0);
	TYPE(desk, "a");
	TYPE(desk, "\0ba\0b");
	EXPECT_TEXT(test, desk_reads(desk), "a\0b|");
	EXPECT_COUNTS(desk, 3, 0, 0);
}

static void our_keys_do_not_act(struct kunit *test)
{
	struct desk *desk = bus_desk(test, "ixany");

	desk->stopped = true;
	send(desk, BYTES("x" CTRL_C CTRL_S CTRL_V), 0);
	TYPE(desk, "x" CTRL_C CTRL_S CTRL_V);
	KUNIT_EXPECT_STREQ(test, desk->events, "");
	EXPECT_TEXT(test, desk_screen(desk), "");
	TYPE(desk, CTRL_C);
	KUNIT_EXPECT_STREQ(test, desk->events, "C");
}

static void lookahead_judges_once(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW "isig");

	send(desk, BYTES("a" CTRL_C), 0);
	desk_look(desk, BYTES("a" CTRL_C "one"));
	send(desk, BYTES("b"), 0);
	desk_look(desk, BYTES("btwo"));
	send(desk, BYTES("a"), 0);
	TYPE(desk, "a" CTRL_C "onebtwoa!");
	KUNIT_EXPECT_STREQ(test, desk->events, "");
	EXPECT_TEXT(test, desk_reads(desk), "onetwo!|");
	EXPECT_COUNTS(desk, 4, 0, 0);
}

static void echo_needs_no_room(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW);

	desk_type(desk, bytes_letters(test, SZ_4K - 1));
	send(desk, BYTES("ab"), 0);
	KUNIT_EXPECT_EQ(test, desk_offer(desk, BYTES("abc")), 2);
}

static void echo_is_no_part_of_a_frame(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW);

	desk_set_gap(desk, NSEC_PER_MSEC);
	send(desk, BYTES("ask"), 0);
	TYPE(desk, "ask");
	KUNIT_EXPECT_FALSE(test, desk->term.frames->is_arriving);
}

static void a_mismatch_delivers_from_there_on(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW);

	send(desk, BYTES("abcd"), 0);
	TYPE(desk, "abXd");
	TYPE(desk, "cd");
	EXPECT_TEXT(test, desk_reads(desk), "Xdcd|");
	EXPECT_COUNTS(desk, 2, 0, 1);
}

static void a_line_error_collides_but_a_break_does_not(struct kunit *test)
{
	static const u8 flags[] = { TTY_BREAK, TTY_NORMAL, TTY_FRAME };
	struct desk *desk = bus_desk(test, RAW);

	send(desk, BYTES("ab"), 0);
	desk_feed(desk, (struct nring_chunk){ .bytes = "\0ab", .flags = flags, .count = 3 });
	EXPECT_TEXT(test, desk_reads(desk), "\0b|");
	EXPECT_COUNTS(desk, 1, 0, 1);
}

static void each_byte_may_take_half_a_second(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW);

	send(desk, BYTES("abc"), 0);
	wait_holding(desk, HALF_A_SECOND, 0);
	TYPE(desk, "a");
	wait_holding(desk, HALF_A_SECOND, 0);
	TYPE(desk, "b");
	desk->now_ns += TOO_LATE;
	TYPE(desk, "c");
	EXPECT_TEXT(test, desk_reads(desk), "c|");
	EXPECT_COUNTS(desk, 2, 1, 0);
}

static void the_clock_starts_when_the_driver_has_sent(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW);

	send(desk, BYTES("abcd"), 2);
	wait_holding(desk, 60ULL * NSEC_PER_SEC, 2);
	EXPECT_COUNTS(desk, 0, 2, 0);
	wait_holding(desk, NSEC_PER_SEC, 0);
	wait_holding(desk, HALF_A_SECOND, 0);
	TYPE(desk, "cd");
	EXPECT_COUNTS(desk, 2, 2, 0);
}

static void flushed_bytes_are_not_awaited(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW);

	send(desk, BYTES("abcd"), 3);
	nring_own_echo_withdraw(desk->term.own_echo, 3);
	TYPE(desk, "abcd");
	EXPECT_TEXT(test, desk_reads(desk), "bcd|");
	wait_holding(desk, TOO_LATE, 0);
	EXPECT_COUNTS(desk, 1, 0, 0);
}

static void our_xoff_may_come_amid_other_input(struct kunit *test)
{
	struct desk *desk = bus_desk(test, RAW "ixon");

	nring_own_echo_expect_flow(desk->term.own_echo, *CTRL_S, desk->now_ns);
	TYPE(desk, "ab" CTRL_S "c");
	KUNIT_EXPECT_STREQ(test, desk->events, "");
	TYPE(desk, CTRL_S);
	KUNIT_EXPECT_STREQ(test, desk->events, "S");
	EXPECT_TEXT(test, desk_reads(desk), "abc|");
	EXPECT_COUNTS(desk, 1, 0, 0);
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
