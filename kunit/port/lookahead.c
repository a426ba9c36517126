// SPDX-License-Identifier: GPL-2.0
/* Keys behind a backlog act at once and only once. A signal shows as a flush of the driver. */
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "fake.h"

#define FLOW	RAW "ixon "
#define SIGNALS	RAW "isig "

static const struct place {
	const char *name;
	unsigned int lines;
} places[] = { { "in the backlog", FAKE_TO_BACKLOG }, { "in the flip buffers", FAKE_TO_FLIP } };

KUNIT_ARRAY_PARAM_DESC(place, places, name);

/* So that what is sent next waits in the case's place. */
static struct bytes fill(struct fake *fake)
{
	const struct place *place = fake->test->param_value;

	return fake_send_lines(fake, place->lines);
}

static void expect_backlog_then(struct fake *fake, struct bytes backlog, struct bytes rest)
{
	EXPECT_BYTES(fake->test, fake_read_all(fake), bytes_join(fake->test, backlog, rest));
}

static void flow_keys_act_at_once_and_once(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);
	struct bytes backlog = fill(fake);

	SEND(fake, "a" CTRL_S "b");
	EXPECT_LOG(fake, "S");
	SEND(fake, CTRL_Q "c");
	EXPECT_LOG(fake, "SQ");
	expect_backlog_then(fake, backlog, BYTES("abc"));
	EXPECT_LOG(fake, "SQU");
	KUNIT_EXPECT_EQ(test, COUNTER(fake, lookahead_keys), 2);
	SEND(fake, CTRL_S);
	EXPECT_LOG(fake, "SQUS");
}

static void any_key_starts_output_once(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW "ixany");
	struct bytes backlog = fill(fake);

	SEND(fake, CTRL_S "a" CTRL_S);
	EXPECT_LOG(fake, "SQS");
	expect_backlog_then(fake, backlog, BYTES("a"));
	EXPECT_LOG(fake, "SQSU");
}

static void a_signal_drops_what_came_before_it(struct kunit *test)
{
	struct fake *fake = fake_open(test, SIGNALS);

	fill(fake);
	SEND(fake, "old" CTRL_C "older" CTRL_Z "new");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 2);
	EXPECT_TEXT(test, fake_read_all(fake), "new");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 2);
	EXPECT_LOG(fake, "U");
}

static void a_break_signals_once(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "brkint");

	fill(fake);
	fake_queue(fake, BYTES("\0"), TTY_BREAK);
	SEND(fake, "new");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 1);
	EXPECT_TEXT(test, fake_read_all(fake), "new");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 1);
	KUNIT_EXPECT_EQ(test, COUNTER(fake, breaks), 1);
}

/* Here the signal shows by starting output. */
static void noflsh_keeps_the_backlog(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW "isig noflsh");
	struct bytes backlog = fill(fake);

	SEND(fake, CTRL_S "a" CTRL_C "b" CTRL_S);
	EXPECT_LOG(fake, "SQS");
	expect_backlog_then(fake, backlog, BYTES("ab"));
	EXPECT_LOG(fake, "SQSU");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 0);
}

static void quoted_and_damaged_bytes_are_no_keys(struct kunit *test)
{
	struct fake *fake = fake_open(test, "-echo");
	struct bytes backlog = fill(fake);

	SEND(fake, CTRL_V);
	SEND(fake, CTRL_S CTRL_V CTRL_C);
	fake_send_flagged(fake, *CTRL_S, TTY_PARITY);
	SEND(fake, "\n");
	expect_backlog_then(fake, backlog, BYTES(CTRL_S CTRL_C CTRL_S "\n"));
	EXPECT_LOG(fake, "U");
}

static void only_keys_that_acted_are_taken_out(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);
	struct bytes backlog = fill(fake);

	SEND(fake, "a" CTRL_S);
	fake_stty(fake, "ixon");
	SEND(fake, "b" CTRL_S CTRL_Q);
	fake_stty(fake, "-ixon");
	expect_backlog_then(fake, backlog, BYTES("a" CTRL_S "b"));
	EXPECT_LOG(fake, "SQU");
}

static void flow_keys_outlast_the_record(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);
	struct bytes backlog = fake_fill(fake);

	fake_send(fake, bytes_repeat(test, "a" CTRL_S "b" CTRL_Q, NRING_SKIPS_MAX));
	KUNIT_EXPECT_EQ(test, strlen(fake->uart.log), 2 * NRING_SKIPS_MAX);
	*fake->uart.log = 0;
	expect_backlog_then(fake, backlog, bytes_repeat(test, "ab", NRING_SKIPS_MAX));
	EXPECT_LOG(fake, "U");
}

/* Each signal shows by starting output. */
static void a_signal_beyond_the_record_waits_for_its_turn(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW "isig noflsh");
	struct bytes backlog = fake_fill(fake);

	fake_send(fake, bytes_repeat(test, "a" CTRL_C, NRING_SKIPS_MAX));
	SEND(fake, "a" CTRL_S CTRL_C);
	EXPECT_LOG(fake, "S");
	expect_backlog_then(fake, backlog, bytes_repeat(test, "a", NRING_SKIPS_MAX + 1));
	EXPECT_LOG(fake, "SQU");
}

static void tcsaflush_drops_the_backlog_but_not_the_next_key(struct kunit *test)
{
	struct fake *fake = fake_open(test, "-echo");

	fill(fake);
	SEND(fake, CTRL_S CTRL_V);
	fake_tcsaflush(fake);
	SEND(fake, CTRL_Q "new\n");
	EXPECT_TEXT(test, fake_read_all(fake), "new\n");
	EXPECT_LOG(fake, "SUQ");
}

static void flush_silently(struct fake *fake)
{
	fake_block_ldisc(fake);
	tty_ldisc_flush(fake->tty);
	fake_unblock_ldisc(fake);
}

static void a_silent_flush_swallows_no_key(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);
	struct bytes backlog = fake_fill(fake);

	flush_silently(fake);
	SEND(fake, CTRL_S "new");
	EXPECT_LOG(fake, "S");
	expect_backlog_then(fake, bytes_first(backlog, FAKE_DEPTH - 1), BYTES("new"));
	EXPECT_LOG(fake, "SU");
}

static void a_silent_flush_and_a_read_swallow_no_key(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);

	fake_fill(fake);
	flush_silently(fake);
	KUNIT_EXPECT_EQ(test, fake_read_all(fake).count, FAKE_DEPTH - 1);
	SEND(fake, CTRL_S "new");
	EXPECT_TEXT(test, fake_read_all(fake), "new");
	EXPECT_LOG(fake, "US");
}

/* The flip buffers are reused, so new input can lie exactly where the flushed input lay. */
static void unseen_input_is_not_taken_for_flushed_input(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);
	struct bytes half = bytes_repeat(test, "x", 400);
	unsigned int round;

	fake_fill(fake);
	for (round = 0; round < 4; round++) {
		fake_block_ldisc(fake);
		tty_ldisc_flush(fake->tty);
		fake_send(fake, half);
		fake_send(fake, round % 2 ? BYTES(CTRL_Q) : BYTES(CTRL_S));
		fake_send(fake, half);
		fake_unblock_ldisc(fake);
	}
	EXPECT_LOG(fake, "SQSQ");
}

static void keys_offered_while_unreachable_act_once(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);
	struct bytes backlog = fill(fake);

	SEND(fake, CTRL_S);
	fake_block_ldisc(fake);
	SEND(fake, "a" CTRL_Q CTRL_S "b");
	EXPECT_LOG(fake, "S");
	fake_unblock_ldisc(fake);
	EXPECT_LOG(fake, "SQS");
	expect_backlog_then(fake, backlog, BYTES("ab"));
	EXPECT_LOG(fake, "SQSU");
}

static void keys_offered_while_unreachable_need_no_backlog(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW "isig");

	fake_block_ldisc(fake);
	SEND(fake, "old" CTRL_C "new" CTRL_S);
	fake_unblock_ldisc(fake);
	EXPECT_TEXT(test, fake_read_all(fake), "new");
	EXPECT_LOG(fake, "S");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 1);
}

static void a_termios_set_while_unreachable_counts(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);

	fake_block_ldisc(fake);
	fake_stty(fake, "ixon");
	fake_unblock_ldisc(fake);
	SEND(fake, CTRL_S);
	EXPECT_LOG(fake, "S");
}

static void a_backlog_left_by_n_tty_is_taken_over(struct kunit *test)
{
	struct fake *fake = fake_open_n_tty(test, FLOW);
	struct bytes backlog = fake_send_lines(fake, FAKE_TO_BACKLOG);

	SEND(fake, "a" CTRL_S CTRL_Q);
	fake_attach(fake);
	*fake->uart.log = 0;
	SEND(fake, CTRL_S "b");
	EXPECT_LOG(fake, "S");
	/* What n_tty had taken went with it. */
	expect_backlog_then(fake, bytes_from(backlog, N_TTY_BUF_SIZE - 1), BYTES("ab"));
}

static void the_next_discipline_gets_what_lay_beyond_the_window(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "icrnl");
	struct bytes backlog = fill(fake);

	fake_send_flagged(fake, 'x', TTY_PARITY);
	fake_stty(fake, "inpck parmrk");
	KUNIT_ASSERT_EQ(test, fake_detach(fake), 0);
	expect_backlog_then(fake, bytes_from(backlog, NRING_WINDOW - 1), BYTES("\xff\0x"));
}

static void inject(struct fake *fake, u8 byte)
{
	tty_buffer_lock_exclusive(&fake->uart.port);
	fake->tty->ldisc->ops->receive_buf(fake->tty, &byte, NULL, 1);
	tty_buffer_unlock_exclusive(&fake->uart.port);
	fake_settle(fake);
}

static void tiocsti_overtakes_the_backlog(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW "isig");

	fake_fill(fake);
	inject(fake, 'a');
	KUNIT_EXPECT_EQ(test, COUNTER(fake, input_dropped), 1);
	inject(fake, *CTRL_S);
	EXPECT_LOG(fake, "S");
	inject(fake, *CTRL_C);
	SEND(fake, "new");
	EXPECT_TEXT(test, fake_read_all(fake), "new");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 1);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(flow_keys_act_at_once_and_once, place_gen_params),
	KUNIT_CASE_PARAM(any_key_starts_output_once, place_gen_params),
	KUNIT_CASE_PARAM(a_signal_drops_what_came_before_it, place_gen_params),
	KUNIT_CASE_PARAM(a_break_signals_once, place_gen_params),
	KUNIT_CASE_PARAM(noflsh_keeps_the_backlog, place_gen_params),
	KUNIT_CASE_PARAM(quoted_and_damaged_bytes_are_no_keys, place_gen_params),
	KUNIT_CASE_PARAM(only_keys_that_acted_are_taken_out, place_gen_params),
	KUNIT_CASE(flow_keys_outlast_the_record),
	KUNIT_CASE(a_signal_beyond_the_record_waits_for_its_turn),
	KUNIT_CASE_PARAM(tcsaflush_drops_the_backlog_but_not_the_next_key, place_gen_params),
	KUNIT_CASE(a_silent_flush_swallows_no_key),
	KUNIT_CASE(a_silent_flush_and_a_read_swallow_no_key),
	KUNIT_CASE(unseen_input_is_not_taken_for_flushed_input),
	KUNIT_CASE_PARAM(keys_offered_while_unreachable_act_once, place_gen_params),
	KUNIT_CASE(keys_offered_while_unreachable_need_no_backlog),
	KUNIT_CASE(a_termios_set_while_unreachable_counts),
	KUNIT_CASE(a_backlog_left_by_n_tty_is_taken_over),
	KUNIT_CASE_PARAM(the_next_discipline_gets_what_lay_beyond_the_window, place_gen_params),
	KUNIT_CASE(tiocsti_overtakes_the_backlog),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_port_lookahead", .test_cases = cases };

kunit_test_suite(suite);
