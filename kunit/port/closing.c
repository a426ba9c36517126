// SPDX-License-Identifier: GPL-2.0
/* The last close, a hangup, and what must end with the discipline. */
#include <linux/device.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "fake.h"

/* Long enough for a detach that does not wait to be seen to finish. */
#define GRACE_US	(100 * USEC_PER_MSEC)

static ssize_t close_port(struct fake *fake)
{
	tty_port_close(&fake->uart.port, fake->tty, &fake->file);
	return 0;
}

/* Leaves the last close waiting for output that XOFF has stopped. */
static void begin_close(struct fake *fake)
{
	KUNIT_ASSERT_EQ(fake->test, tty_port_open(&fake->uart.port, fake->tty, &fake->file), 0);
	SEND(fake, CTRL_S);
	fake->uart.unsent = 1;
	fake_start(fake, close_port);
	AWAIT(fake->test, READ_ONCE(fake->tty->closing));
}

static void xon_ends_the_drain(struct kunit *test)
{
	struct fake *fake = fake_open(test, "");

	begin_close(fake);
	SEND(fake, "unread\n" CTRL_C);
	EXPECT_LOG(fake, "S");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 0);
	SEND(fake, CTRL_V CTRL_Q);
	fake_finish(fake);
	EXPECT_LOG(fake, "SQ");
	EXPECT_TEXT(test, fake_screen(fake), "");
	EXPECT_TEXT(test, fake_read_all(fake), "");
}

static void xon_ends_the_drain_behind_a_backlog(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "ixon");

	fake_fill(fake);
	begin_close(fake);
	fake_send(fake, bytes_letters(test, 2 * FAKE_RING));
	SEND(fake, CTRL_Q);
	fake_finish(fake);
	KUNIT_EXPECT_NOT_NULL(test, strstr(fake->uart.log, "SQ"));
	EXPECT_TEXT(test, fake_read_all(fake), "");
}

static void held_echo_is_not_sent_to_a_closed_port(struct kunit *test)
{
	struct fake *fake = fake_open(test, "");

	fake->uart.budget = 0;
	SEND(fake, "held");
	begin_close(fake);
	SEND(fake, CTRL_Q);
	fake_finish(fake);
	fake_make_room(fake, FAKE_UNLIMITED);
	EXPECT_TEXT(test, fake_screen(fake), "");
}

static ssize_t hang_up(struct fake *fake)
{
	tty_vhangup(fake->tty);
	return 0;
}

/* The hangup has flushed the driver, and waits for calls that began before it. */
static void late_calls_cannot_refill_a_hung_up_driver(struct kunit *test)
{
	struct fake *fake = fake_open(test, "");
	struct tty_struct *tty = fake->tty;
	struct tty_ldisc *ldisc = tty_ldisc_ref_wait(tty);

	fake_start(fake, hang_up);
	AWAIT(test, test_bit(TTY_LDISC_CHANGING, &tty->flags));
	KUNIT_EXPECT_EQ(test, ldisc->ops->write(tty, &fake->file, "text", 4), -EAGAIN);
	tty_buffer_lock_exclusive(tty->port);
	ldisc->ops->receive_buf(tty, "echo", NULL, 4);
	tty_buffer_unlock_exclusive(tty->port);
	tty_ldisc_deref(ldisc);

	fake_finish(fake);
	KUNIT_EXPECT_EQ(test, fake->uart.shown, 0);
}

static void output_that_overtook_a_hangup_is_flushed(struct kunit *test)
{
	struct fake *fake = fake_open(test, "");
	const struct tty_ldisc_ops *ops = fake->tty->ldisc->ops;

	/* It came after the tty core's own flush. */
	fake->uart.unsent = 1;
	KUNIT_ASSERT_NOT_NULL(test, ops->hangup);
	ops->hangup(fake->tty);
	KUNIT_EXPECT_EQ(test, tty_chars_in_buffer(fake->tty), 0);
}

/* Only compares @timer's address, as its memory may have been freed. */
static bool is_queued(struct hrtimer_clock_base *base, const struct hrtimer *timer)
{
	struct timerqueue_node *node;

	guard(raw_spinlock_irqsave)(&base->cpu_base->lock);
	for (node = timerqueue_getnext(&base->active); node; node = timerqueue_iterate_next(node))
		if (node == &timer->node)
			return true;
	return false;
}

static void expect_detach_to_cancel(struct fake *fake, struct hrtimer *timer)
{
	struct hrtimer_clock_base *base;

	AWAIT(fake->test, hrtimer_is_queued(timer));
	base = timer->base;
	KUNIT_ASSERT_TRUE(fake->test, is_queued(base, timer));
	KUNIT_ASSERT_EQ(fake->test, fake_detach(fake), 0);
	KUNIT_EXPECT_FALSE(fake->test, is_queued(base, timer));
}

static void the_frame_timer_ends_with_the_port(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);

	fake_configure(fake, FAKE_RING, N_RING_FRAME_GAP_MAX_US);
	SEND(fake, "open");
	expect_detach_to_cancel(fake, &fake_port(fake)->frame_timer.timer);
}

static ssize_t read_byte(struct fake *fake)
{
	return fake_read_call(fake, fake->got, 1);
}

static void the_read_timer_ends_with_the_port(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "min=0 time=255");

	fake->file.f_flags &= ~O_NONBLOCK;
	fake_start(fake, read_byte);
	expect_detach_to_cancel(fake, &fake_port(fake)->reader.timer);
	KUNIT_EXPECT_EQ(test, fake_finish(fake), -EAGAIN);
}

/* Starts to detach, and says whether that is still waiting a while later. */
static bool detach_waits(struct fake *fake)
{
	fake_start(fake, fake_detach);
	AWAIT(fake->test,
	      test_bit(TTY_LDISC_HALTED, &fake->tty->flags) || !work_busy(&fake->errand));
	fsleep(GRACE_US);
	return work_busy(&fake->errand);
}

static void detaching_waits_for_the_echo_worker(struct kunit *test)
{
	struct fake *fake = fake_open(test, "");
	unsigned int writes;

	fake->uart.budget = 0;
	SEND(fake, "held");
	writes = fake->uart.writes;
	reinit_completion(&fake->uart.gate);
	tty_wakeup(fake->tty);
	AWAIT(test, READ_ONCE(fake->uart.writes) != writes);

	KUNIT_EXPECT_TRUE(test, detach_waits(fake));
	complete_all(&fake->uart.gate);
	KUNIT_EXPECT_EQ(test, fake_finish(fake), 0);
	/* The worker asked for another wake-up, which must not reach the next discipline. */
	KUNIT_EXPECT_FALSE(test, test_bit(TTY_DO_WRITE_WAKEUP, &fake->tty->flags));
}

static void detaching_waits_for_the_frame_worker(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);
	struct nring_port *port = fake_port(fake);

	fake_configure(fake, FAKE_RING, N_RING_FRAME_GAP_MAX_US);
	SEND(fake, "open");
	/* The timer expires early, and its worker waits for the lock. */
	mutex_lock(&port->lock);
	hrtimer_start(&port->frame_timer.timer, 0, HRTIMER_MODE_ABS);
	AWAIT(test, work_busy(&port->frame_timer.work) & WORK_BUSY_RUNNING);

	KUNIT_EXPECT_TRUE(test, detach_waits(fake));
	mutex_unlock(&port->lock);
	KUNIT_EXPECT_EQ(test, fake_finish(fake), 0);
}

static void detaching_takes_flusho_with_it(struct kunit *test)
{
	struct fake *fake = fake_open(test, "");

	SEND(fake, CTRL_O);
	KUNIT_EXPECT_TRUE(test, L_FLUSHO(fake->tty));
	KUNIT_ASSERT_EQ(test, fake_detach(fake), 0);
	KUNIT_EXPECT_FALSE(test, L_FLUSHO(fake->tty));
}

/* A tty that outlives its UART keeps its device, but not that device's parent. */
static void attaching_leaves_a_removed_uarts_parent_alone(struct kunit *test)
{
	struct device *device = must_alloc(test, sizeof(*device));
	struct fake *fake = fake_open_n_tty(test, RAW);
	int ret;

	device->parent = ZERO_SIZE_PTR;
	swap(fake->tty->dev, device);
	ret = tty_set_ldisc(fake->tty, N_RING_DEFAULT_LDISC);
	swap(fake->tty->dev, device);
	KUNIT_ASSERT_EQ(test, ret, 0);
	SEND(fake, "alive");
	EXPECT_TEXT(test, fake_read_all(fake), "alive");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(xon_ends_the_drain),
	KUNIT_CASE(xon_ends_the_drain_behind_a_backlog),
	KUNIT_CASE(held_echo_is_not_sent_to_a_closed_port),
	KUNIT_CASE(late_calls_cannot_refill_a_hung_up_driver),
	KUNIT_CASE(output_that_overtook_a_hangup_is_flushed),
	KUNIT_CASE(the_frame_timer_ends_with_the_port),
	KUNIT_CASE(the_read_timer_ends_with_the_port),
	KUNIT_CASE(detaching_waits_for_the_echo_worker),
	KUNIT_CASE(detaching_waits_for_the_frame_worker),
	KUNIT_CASE(detaching_takes_flusho_with_it),
	KUNIT_CASE(attaching_leaves_a_removed_uarts_parent_alone),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_port_closing", .test_cases = cases };

kunit_test_suite(suite);
