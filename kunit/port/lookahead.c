// SPDX-License-Identifier: GPL-2.0
/* Keys behind a backlog act at once and only once. A signal shows as a flush of the driver. */
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "fake.h"

#define FLOW	RAW "ixon "
#define SIGNALS	RAW "isig "

static void expect_backlog_then(struct fake *fake, struct bytes backlog, struct bytes rest)
{
	EXPECT_BYTES(fake->test, fake_read_all(fake), bytes_join(fake->test, backlog, rest));
}

static void flow_keys_act_at_once_and_once(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);
	struct bytes backlog = fake_fill(fake);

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
	struct bytes backlog = fake_fill(fake);

	SEND(fake, CTRL_S "a" CTRL_S);
	EXPECT_LOG(fake, "SQS");
	expect_backlog_then(fake, backlog, BYTES("a"));
	EXPECT_LOG(fake, "SQSU");
}

static void a_signal_drops_what_came_before_it(struct kunit *test)
{
	struct fake *fake = fake_open(test, SIGNALS);

	fake_fill(fake);
	SEND(fake, "old" CTRL_C "older" CTRL_Z "new");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 2);
	EXPECT_TEXT(test, fake_read_all(fake), "new");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 2);
	EXPECT_LOG(fake, "U");
}

static void a_break_signals_once(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "brkint");

	fake_fill(fake);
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
	struct bytes backlog = fake_fill(fake);

	SEND(fake, CTRL_S "a" CTRL_C "b" CTRL_S);
	EXPECT_LOG(fake, "SQS");
	expect_backlog_then(fake, backlog, BYTES("ab"));
	EXPECT_LOG(fake, "SQSU");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 0);
}

static void quoted_and_damaged_bytes_are_no_keys(struct kunit *test)
{
	struct fake *fake = fake_open(test, "-echo");
	struct bytes backlog = fake_fill(fake);

	SEND(fake, CTRL_V);
	SEND(fake, CTRL_S CTRL_V CTRL_C);
	fake_send_flagged(fake, *CTRL_S, TTY_PARITY);
	SEND(fake, "\n");
	expect_backlog_then(fake, backlog, BYTES(CTRL_S CTRL_C CTRL_S "\n"));
	EXPECT_LOG(fake, "U");
}

static void a_byte_keeps_the_meaning_it_was_seen_with(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);
	struct bytes backlog = fake_fill(fake);

	SEND(fake, "a" CTRL_S);
	fake_stty(fake, "ixon");
	SEND(fake, "b" CTRL_S CTRL_Q);
	fake_stty(fake, "stop=0x62 start=0x61");
	expect_backlog_then(fake, backlog, BYTES("a" CTRL_S "b"));
	EXPECT_LOG(fake, "SQU");
}

/* Gives STOP a new character @times, and sends each along with the one before it. */
static struct bytes use_new_keys(struct fake *fake, u8 times)
{
	u8 *data = must_alloc(fake->test, times), i;
	struct ktermios termios = fake->tty->termios;

	for (i = 0; i < times; i++) {
		u8 keys[] = { 0x80 + i, 0x81 + i, *CTRL_Q };

		data[i] = keys[0];
		termios.c_cc[VSTOP] = keys[1];
		fake_set_termios(fake, &termios);
		fake_send(fake, (struct bytes){ keys, sizeof(keys) });
	}
	return (struct bytes){ data, times };
}

static void more_changes_than_stretches_delay_keys_but_lose_none(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);
	struct bytes backlog = fake_fill(fake);
	struct bytes data = use_new_keys(fake, NRING_STRETCHES_MAX);
	const char *log = fake->uart.log;

	/* The backlog itself has one stretch, so the last pair of keys waits. */
	KUNIT_EXPECT_EQ(test, strlen(log), 2 * (NRING_STRETCHES_MAX - 1));
	SEND(fake, "x\xa0");
	KUNIT_EXPECT_EQ(test, strlen(log), 2 * (NRING_STRETCHES_MAX - 1));

	*fake->uart.log = 0;
	expect_backlog_then(fake, backlog, bytes_join(test, data, BYTES("x")));
	strreplace(fake->uart.log, 'U', ' ');
	KUNIT_EXPECT_STREQ(test, strim(fake->uart.log), "SQS");
}

static void changes_that_no_key_follows_use_no_stretch(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);
	struct bytes backlog = fake_fill(fake);
	unsigned int i;

	for (i = 0; i < NRING_STRETCHES_MAX; i++) {
		fake_stty(fake, "ixon");
		SEND(fake, "a");
		fake_stty(fake, "-ixon");
		SEND(fake, CTRL_S);
	}
	fake_stty(fake, "ixon");
	SEND(fake, CTRL_S);
	EXPECT_LOG(fake, "S");
	expect_backlog_then(fake, backlog, bytes_repeat(test, "a" CTRL_S, NRING_STRETCHES_MAX));
	EXPECT_LOG(fake, "SU");
}

static void tcsaflush_drops_the_backlog_but_not_the_next_key(struct kunit *test)
{
	struct fake *fake = fake_open(test, "-echo");

	fake_fill(fake);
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
	expect_backlog_then(fake, bytes_first(backlog, FAKE_RING - 1), BYTES("new"));
	EXPECT_LOG(fake, "SU");
}

static void a_silent_flush_and_a_read_swallow_no_key(struct kunit *test)
{
	struct fake *fake = fake_open(test, FLOW);

	fake_fill(fake);
	flush_silently(fake);
	KUNIT_EXPECT_EQ(test, fake_read_all(fake).count, FAKE_RING - 1);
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
	struct bytes backlog = fake_fill(fake);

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
	struct bytes backlog = fake_fill(fake);

	SEND(fake, "a" CTRL_S CTRL_Q);
	fake_attach(fake);
	*fake->uart.log = 0;
	SEND(fake, CTRL_S "b");
	EXPECT_LOG(fake, "S");
	/* What n_tty had taken went with it. */
	expect_backlog_then(fake, bytes_from(backlog, N_TTY_BUF_SIZE - 1), BYTES("ab"));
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
	KUNIT_CASE(flow_keys_act_at_once_and_once),
	KUNIT_CASE(any_key_starts_output_once),
	KUNIT_CASE(a_signal_drops_what_came_before_it),
	KUNIT_CASE(a_break_signals_once),
	KUNIT_CASE(noflsh_keeps_the_backlog),
	KUNIT_CASE(quoted_and_damaged_bytes_are_no_keys),
	KUNIT_CASE(a_byte_keeps_the_meaning_it_was_seen_with),
	KUNIT_CASE(more_changes_than_stretches_delay_keys_but_lose_none),
	KUNIT_CASE(changes_that_no_key_follows_use_no_stretch),
	KUNIT_CASE(tcsaflush_drops_the_backlog_but_not_the_next_key),
	KUNIT_CASE(a_silent_flush_swallows_no_key),
	KUNIT_CASE(a_silent_flush_and_a_read_swallow_no_key),
	KUNIT_CASE(unseen_input_is_not_taken_for_flushed_input),
	KUNIT_CASE(keys_offered_while_unreachable_act_once),
	KUNIT_CASE(keys_offered_while_unreachable_need_no_backlog),
	KUNIT_CASE(a_termios_set_while_unreachable_counts),
	KUNIT_CASE(a_backlog_left_by_n_tty_is_taken_over),
	KUNIT_CASE(tiocsti_overtakes_the_backlog),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_port_lookahead", .test_cases = cases };

kunit_test_suite(suite);
