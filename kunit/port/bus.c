// SPDX-License-Identifier: GPL-2.0
/* Own echo when a flush meets it. */
#include <linux/tty_flip.h>

#include "fake.h"

static struct fake *open_bus(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);

	fake_set_flags(fake, N_RING_DROP_OWN_ECHO);
	return fake;
}

/* What the tty core does on TCIFLUSH to @input that the worker has not yet brought. */
static void flush_unseen(struct fake *fake, struct bytes input)
{
	struct tty_port *port = &fake->uart.port;

	tty_buffer_lock_exclusive(port);
	fake_queue(fake, input, TTY_NORMAL);
	tty_flip_buffer_push(port);
	/* Only the first input leaves a buffer behind, and that one is part of the port. */
	port->buf.head = port->buf.tail;
	port->buf.head->read = port->buf.head->commit;
	tty_buffer_unlock_exclusive(port);
	fake_settle(fake);
	fake_ioctl(fake, TCFLSH, TCIFLUSH);
}

static void echo_that_was_flushed_unseen_is_not_taken_from_the_reply(struct kunit *test)
{
	struct fake *fake = open_bus(test);

	KUNIT_ASSERT_EQ(test, fake_write(fake, BYTES("write")), 5);
	flush_unseen(fake, BYTES("write"));
	SEND(fake, "write");
	EXPECT_TEXT(test, fake_read_all(fake), "write");
	KUNIT_EXPECT_EQ(test, COUNTER(fake, own_echo_missing), 5);
}

/* Write, drain, flush: through a USB adapter, the echo comes after all three. */
static void echo_that_comes_after_a_flush_is_still_dropped(struct kunit *test)
{
	struct fake *fake = open_bus(test);
	int round;

	for (round = 0; round < 3; round++) {
		KUNIT_ASSERT_EQ(test, fake_write(fake, BYTES("ask")), 3);
		fake_ioctl(fake, TCFLSH, TCIFLUSH);
		SEND(fake, "askreply");
		EXPECT_TEXT(test, fake_read_all(fake), "reply");
		if (round)
			flush_unseen(fake, BYTES("noise"));
	}
}

/* As usb-serial, which sends all that it has taken. */
static void output_that_the_driver_cannot_flush_is_still_awaited(struct kunit *test)
{
	struct fake *fake = open_bus(test);
	const struct tty_operations without_flush = {
		.write = fake->tty->ops->write,
		.chars_in_buffer = fake->tty->ops->chars_in_buffer,
	};

	fake->tty->ops = &without_flush;
	fake->uart.unsent = 3;
	KUNIT_EXPECT_EQ(test, fake_write(fake, BYTES("ask")), 3);
	KUNIT_EXPECT_EQ(test, fake->tty->ldisc->ops->ioctl(fake->tty, TCFLSH, TCOFLUSH), 0);
	cancel_delayed_work_sync(&fake_port(fake)->bus.work);
	fake->tty->ops = fake->uart.driver->ops;
	fake->uart.unsent = 0;
	SEND(fake, "askreply");
	EXPECT_TEXT(test, fake_read_all(fake), "reply");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(echo_that_was_flushed_unseen_is_not_taken_from_the_reply),
	KUNIT_CASE(echo_that_comes_after_a_flush_is_still_dropped),
	KUNIT_CASE(output_that_the_driver_cannot_flush_is_still_awaited),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_port_bus", .test_cases = cases };

kunit_test_suite(suite);
