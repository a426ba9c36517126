// SPDX-License-Identifier: GPL-2.0
/* When paced output may go, on a clock that the tests set. */
#include <kunit/test.h>

#include "../../src/core/pacer.h"

#define MS		((u64)NSEC_PER_MSEC)
#define START		(1000 * MS)

/* A port that sends a character a millisecond. @log has "ms:bytes " for each piece sent. */
struct wire {
	struct nring_pacer pacer;
	u64 now_ns;
	unsigned int timeouts;
	char log[256];
};

static struct wire *wire_of(struct kunit *test, u64 turnaround_ms, u64 byte_ms, u64 line_ms)
{
	struct wire *wire = kunit_kzalloc(test, sizeof(*wire), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, wire);
	wire->pacer.pace = (struct nring_pace){ turnaround_ms * MS, byte_ms * MS, line_ms * MS,
						MS };
	wire->now_ns = START;
	return wire;
}

static size_t add(struct wire *wire, const char *text, bool new_write)
{
	return nring_pacer_add(&wire->pacer, text, strlen(text), new_write, wire->now_ns);
}

static void send_due(struct wire *wire)
{
	const u8 *bytes;
	size_t count;
	bool more;

	while ((count = nring_pacer_due(&wire->pacer, wire->now_ns, &bytes, &more))) {
		size_t used = strlen(wire->log);

		snprintf(wire->log + used, sizeof(wire->log) - used, "%llu:%.*s%s ",
			 div_u64(wire->now_ns - START, MS), (int)count, bytes, more ? "+" : "");
		wire->timeouts += nring_pacer_sent(&wire->pacer, count, wire->now_ns);
	}
}

/* Does what the timer would, for @ms. */
static void run(struct wire *wire, u64 ms)
{
	struct nring_pacer *pacer = &wire->pacer;
	u64 end_ns = wire->now_ns + ms * MS;

	for (send_due(wire); nring_pacer_next_ns(pacer, wire->now_ns) <= end_ns; send_due(wire)) {
		wire->now_ns = nring_pacer_next_ns(pacer, wire->now_ns);
		if (pacer->sending && nring_pacer_ask_driver(pacer, false, wire->now_ns))
			nring_pacer_left(pacer, wire->now_ns);
	}
	wire->now_ns = end_ns;
}

static void delays_run_from_when_a_byte_has_left(struct kunit *test)
{
	struct wire *wire = wire_of(test, 0, 5, 20);

	add(wire, "ab\nc", true);
	run(wire, 100);
	KUNIT_EXPECT_STREQ(test, wire->log, "0:a+ 6:b+ 12:\n+ 38:c ");
}

static void a_line_ends_at_cr_or_nl_or_both(struct kunit *test)
{
	struct wire *wire = wire_of(test, 0, 0, 20);

	add(wire, "a\rb\nc\r\n\nd", true);
	run(wire, 100);
	KUNIT_EXPECT_STREQ(test, wire->log, "0:a\r+ 22:b\n+ 44:c\r\n+ 67:\n+ 88:d ");
}

static void a_turnaround_parts_writes_but_splits_none(struct kunit *test)
{
	struct wire *wire = wire_of(test, 10, 0, 0);

	nring_pacer_heard(&wire->pacer, START, 0);
	add(wire, "ab", true);
	run(wire, 11);
	nring_pacer_heard(&wire->pacer, wire->now_ns, 0);
	add(wire, "cd", false);
	add(wire, "ef", true);
	run(wire, 100);
	KUNIT_EXPECT_STREQ(test, wire->log, "10:ab 11:cd 24:ef ");
	KUNIT_EXPECT_EQ(test, wire->timeouts, 0);
}

static void input_that_may_be_hidden_is_waited_for(struct kunit *test)
{
	struct wire *wire = wire_of(test, 2, 0, 0);

	nring_pacer_heard(&wire->pacer, START, START + 10 * MS);
	add(wire, "a", true);
	run(wire, 20);
	nring_pacer_heard(&wire->pacer, wire->now_ns, wire->now_ns + 10 * MS);
	add(wire, "b", true);
	run(wire, 4);
	nring_pacer_heard(&wire->pacer, wire->now_ns - MS, 0);
	run(wire, 20);
	KUNIT_EXPECT_STREQ(test, wire->log, "10:a 25:b ");
}

static void the_wait_for_silence_is_bounded_once_for_all_that_is_queued(struct kunit *test)
{
	struct wire *wire = wire_of(test, 10, 0, 0);
	unsigned int ms;

	add(wire, "a", true);
	add(wire, "b", true);
	for (ms = 0; ms < 3000; ms++) {
		nring_pacer_heard(&wire->pacer, wire->now_ns, 0);
		if (ms == 1270)
			add(wire, "c", true);
		run(wire, 1);
	}
	KUNIT_EXPECT_STREQ(test, wire->log, "1266:a 1277:b 2544:c ");
	KUNIT_EXPECT_EQ(test, wire->timeouts, 3);
}

static void a_stalled_driver_postpones_the_delay(struct kunit *test)
{
	struct wire *wire = wire_of(test, 0, 5, 0);
	unsigned int polls = 0;

	add(wire, "ab", true);
	send_due(wire);
	for (; wire->now_ns < START + 1000 * MS; polls++) {
		wire->now_ns = nring_pacer_next_ns(&wire->pacer, wire->now_ns);
		KUNIT_EXPECT_FALSE(test, nring_pacer_ask_driver(&wire->pacer, true, wire->now_ns));
	}
	KUNIT_EXPECT_LT(test, polls, 100);
	/* One more poll, a character that may only have begun, and the delay. */
	run(wire, 55);
	KUNIT_EXPECT_EQ(test, nring_pacer_used(&wire->pacer), 1);
	run(wire, 1);
	KUNIT_EXPECT_EQ(test, nring_pacer_used(&wire->pacer), 0);
}

static void a_flush_forgets_the_queue_but_not_the_pause(struct kunit *test)
{
	struct wire *wire = wire_of(test, 0, 0, 20);

	add(wire, "012345678\nlost\n", true);
	run(wire, 1);
	nring_pacer_flush(&wire->pacer, 6, wire->now_ns);
	KUNIT_EXPECT_FALSE(test, nring_pacer_idle(&wire->pacer, wire->now_ns));
	add(wire, "a\n", true);
	run(wire, 44);
	KUNIT_EXPECT_STREQ(test, wire->log, "0:012345678\n+ 24:a\n ");
	KUNIT_EXPECT_FALSE(test, nring_pacer_idle(&wire->pacer, wire->now_ns));
	run(wire, 1);
	KUNIT_EXPECT_TRUE(test, nring_pacer_idle(&wire->pacer, wire->now_ns));
	KUNIT_EXPECT_EQ(test, nring_pacer_next_ns(&wire->pacer, wire->now_ns), NRING_PACER_NEVER);
}

static void the_queue_holds_ten_seconds_of_pauses(struct kunit *test)
{
	struct wire *turns = wire_of(test, 10000, 0, 0);

	KUNIT_EXPECT_EQ(test, add(wire_of(test, 0, 4000, 0), "abcde", true), 3);
	KUNIT_EXPECT_EQ(test, add(wire_of(test, 0, 0, 5000), "ab\ncd\nef\n", true), 6);
	KUNIT_EXPECT_EQ(test, add(turns, "ab", true), 2);
	KUNIT_EXPECT_EQ(test, add(turns, "cd", false), 2);
	KUNIT_EXPECT_EQ(test, add(turns, "ef", true), 0);
}

static void bytes_keep_their_order_round_the_ring(struct kunit *test)
{
	struct nring_pacer *pacer = &wire_of(test, 0, 0, 0)->pacer;
	unsigned int added = 0, sent = 0;

	while (sent < 3 * NRING_PACER_SIZE) {
		const u8 *bytes;
		size_t count, i;
		bool more;

		while (nring_pacer_add(pacer, &(u8){ added % 251 }, 1, false, START))
			added++;
		KUNIT_ASSERT_EQ(test, added - sent, NRING_PACER_SIZE);
		count = min_t(size_t, nring_pacer_due(pacer, START, &bytes, &more), 1000);
		KUNIT_ASSERT_GT(test, count, 0);
		for (i = 0; i < count; i++, sent++)
			KUNIT_ASSERT_EQ(test, bytes[i], sent % 251);
		nring_pacer_sent(pacer, count, START);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(delays_run_from_when_a_byte_has_left),
	KUNIT_CASE(a_line_ends_at_cr_or_nl_or_both),
	KUNIT_CASE(a_turnaround_parts_writes_but_splits_none),
	KUNIT_CASE(input_that_may_be_hidden_is_waited_for),
	KUNIT_CASE(the_wait_for_silence_is_bounded_once_for_all_that_is_queued),
	KUNIT_CASE(a_stalled_driver_postpones_the_delay),
	KUNIT_CASE(a_flush_forgets_the_queue_but_not_the_pause),
	KUNIT_CASE(the_queue_holds_ten_seconds_of_pauses),
	KUNIT_CASE(bytes_keep_their_order_round_the_ring),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_pacer", .test_cases = cases };

kunit_test_suite(suite);
