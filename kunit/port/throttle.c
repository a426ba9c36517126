// SPDX-License-Identifier: GPL-2.0
/* Holding the sender back, and getting XON and XOFF onto the wire. */
#include <linux/tty_flip.h>

#include "fake.h"

#define MARGIN	(FAKE_RING / 32)
#define XOFF	CTRL_S
#define XON	CTRL_Q

#define EXPECT_WIRE(fake, text)	KUNIT_EXPECT_STREQ((fake)->test, (fake)->uart.flow_chars, text)

static void crowd(struct fake *fake)
{
	fake_send(fake, bytes_letters(fake->test, FAKE_RING - MARGIN + 1));
}

static void holds_near_full_and_lets_go_near_empty(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "ixoff");

	fake_send(fake, bytes_letters(test, FAKE_RING - MARGIN));
	EXPECT_LOG(fake, "");
	SEND(fake, "a");
	EXPECT_LOG(fake, "T");
	SEND(fake, "b");
	fake_read(fake, FAKE_RING - 2 * MARGIN + 1);
	EXPECT_LOG(fake, "T");
	fake_read(fake, 1);
	EXPECT_LOG(fake, "TU");
	EXPECT_WIRE(fake, XOFF XON);
	KUNIT_EXPECT_EQ(test, COUNTER(fake, throttles), 1);
}

static void a_sender_that_ignores_it_loses_nothing(struct kunit *test)
{
	struct bytes text = bytes_letters(test, 5 * FAKE_RING);
	struct fake *fake = fake_open(test, RAW);

	fake_send(fake, text);
	EXPECT_LOG(fake, "T");
	EXPECT_BYTES(test, fake_read_all(fake), text);
	KUNIT_EXPECT_FALSE(test, tty_throttled(fake->tty));
	KUNIT_EXPECT_EQ(test, COUNTER(fake, bytes_in), text.count);
	KUNIT_EXPECT_EQ(test, COUNTER(fake, input_dropped), 0);
}

static void an_unfinished_line_is_never_held_back(struct kunit *test)
{
	struct fake *fake = fake_open(test, "-echo");

	crowd(fake);
	EXPECT_LOG(fake, "");
	SEND(fake, "\n");
	EXPECT_LOG(fake, "T");
}

static void reading_the_last_line_lets_an_unfinished_one_go_on(struct kunit *test)
{
	struct fake *fake = fake_open(test, "-echo");

	SEND(fake, "a\n");
	crowd(fake);
	EXPECT_LOG(fake, "T");
	EXPECT_TEXT(test, fake_read_all(fake), "a\n");
	EXPECT_LOG(fake, "TU");
	fake_stty(fake, "-icanon");
	EXPECT_LOG(fake, "TUT");
}

static void a_poller_short_of_vmin_is_not_starved(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "min=255");

	crowd(fake);
	fake_read(fake, FAKE_RING - MARGIN + 1 - 255);
	EXPECT_LOG(fake, "T");
	fake_read(fake, 1);
	EXPECT_LOG(fake, "TU");
}

static void a_flush_a_signal_or_a_larger_ring_lets_go(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "isig");

	crowd(fake);
	fake_tcsaflush(fake);
	EXPECT_LOG(fake, "TU");
	crowd(fake);
	SEND(fake, CTRL_C);
	EXPECT_LOG(fake, "TUTU");
	crowd(fake);
	fake_configure(fake, 2 * FAKE_RING, 0);
	EXPECT_LOG(fake, "TUTUTU");
	fake_configure(fake, FAKE_RING, 0);
	EXPECT_LOG(fake, "TUTUTUT");
}

static void attaching_lets_go_what_n_tty_held(struct kunit *test)
{
	struct fake *fake = fake_open_n_tty(test, RAW);

	crowd(fake);
	EXPECT_LOG(fake, "T");
	KUNIT_ASSERT_EQ(test, tty_set_ldisc(fake->tty, N_RING_DEFAULT_LDISC), 0);
	EXPECT_LOG(fake, "TU");
}

static void a_stranded_xoff_or_xon_is_sent_again(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "ixon ixoff");

	fake->uart.busy = true;
	crowd(fake);
	SEND(fake, XOFF);
	fake_uart_interrupt(&fake->uart);
	EXPECT_WIRE(fake, XOFF);

	SEND(fake, XON);
	fake_read_all(fake);
	fake_ioctl(fake, TCXONC, TCOOFF);
	fake_uart_interrupt(&fake->uart);
	EXPECT_WIRE(fake, XOFF XON);
}

static void one_stranded_twice_is_sent_once(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "ixon ixoff");

	fake->uart.busy = true;
	fake_fill(fake);
	SEND(fake, XOFF XON XOFF);
	fake_uart_interrupt(&fake->uart);
	EXPECT_WIRE(fake, XOFF);
	SEND(fake, XON XOFF);
	fake_uart_interrupt(&fake->uart);
	EXPECT_WIRE(fake, XOFF);
}

static void one_that_left_at_once_is_not_repeated(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "ixon ixoff");

	crowd(fake);
	SEND(fake, XOFF);
	EXPECT_WIRE(fake, XOFF);
}

static void a_programs_own_xon_is_not_overruled(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "ixon ixoff");

	fake->uart.busy = true;
	crowd(fake);
	fake_ioctl(fake, TCXONC, TCION);
	SEND(fake, XOFF XON);
	fake_uart_interrupt(&fake->uart);
	EXPECT_WIRE(fake, XON);
}

static void none_is_sent_without_ixoff(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "ixon");

	crowd(fake);
	SEND(fake, XOFF);
	EXPECT_LOG(fake, "TS");
	EXPECT_WIRE(fake, "");
}

/* A driver that stops receiving when throttled would hide the key. */
static void without_flow_control_the_flip_buffers_stay_empty(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "isig -crtscts");

	fake_send(fake, bytes_letters(test, FAKE_DEPTH - 2 * MARGIN));
	EXPECT_LOG(fake, "");
	SEND(fake, "a");
	EXPECT_LOG(fake, "T");
	KUNIT_EXPECT_EQ(test, COUNTER(fake, bytes_in), FAKE_DEPTH - 2 * MARGIN + 1);
	fake_read(fake, FAKE_RING - 2 * MARGIN);
	EXPECT_LOG(fake, "T");
	fake_read(fake, 1);
	EXPECT_LOG(fake, "TU");
}

static ssize_t write_a_word(struct fake *fake)
{
	return fake_write(fake, BYTES("word"));
}

static void a_driver_that_sleeps_in_throttle_holds_up_no_write(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);

	reinit_completion(&fake->uart.throttle_gate);
	fake_queue(fake, bytes_letters(test, FAKE_RING - 1), TTY_NORMAL);
	tty_flip_buffer_push(&fake->uart.port);
	AWAIT(test, READ_ONCE(*fake->uart.log) == 'T');
	fake_start(fake, write_a_word);
	KUNIT_EXPECT_EQ(test, fake_finish(fake), 4);
	complete_all(&fake->uart.throttle_gate);
}

static void receive_room_is_what_the_port_takes(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);

	KUNIT_EXPECT_EQ(test, fake->tty->receive_room, FAKE_RING - 1);
	SEND(fake, "abc");
	KUNIT_EXPECT_EQ(test, fake->tty->receive_room, FAKE_DEPTH - 4);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(holds_near_full_and_lets_go_near_empty),
	KUNIT_CASE(a_sender_that_ignores_it_loses_nothing),
	KUNIT_CASE(an_unfinished_line_is_never_held_back),
	KUNIT_CASE(reading_the_last_line_lets_an_unfinished_one_go_on),
	KUNIT_CASE(a_poller_short_of_vmin_is_not_starved),
	KUNIT_CASE(a_flush_a_signal_or_a_larger_ring_lets_go),
	KUNIT_CASE(attaching_lets_go_what_n_tty_held),
	KUNIT_CASE(a_stranded_xoff_or_xon_is_sent_again),
	KUNIT_CASE(one_stranded_twice_is_sent_once),
	KUNIT_CASE(one_that_left_at_once_is_not_repeated),
	KUNIT_CASE(a_programs_own_xon_is_not_overruled),
	KUNIT_CASE(none_is_sent_without_ixoff),
	KUNIT_CASE(without_flow_control_the_flip_buffers_stay_empty),
	KUNIT_CASE(a_driver_that_sleeps_in_throttle_holds_up_no_write),
	KUNIT_CASE(receive_room_is_what_the_port_takes),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_port_throttle", .test_cases = cases };

kunit_test_suite(suite);
