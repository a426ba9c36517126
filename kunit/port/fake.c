// SPDX-License-Identifier: GPL-2.0
#include <linux/mman.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>
#include <linux/uaccess.h>

#include "fake.h"

static void run_errand(struct work_struct *work)
{
	struct fake *fake = container_of(work, struct fake, errand);

	fake->result = fake->call(fake);
}

void fake_start(struct fake *fake, ssize_t (*call)(struct fake *fake))
{
	fake->call = call;
	queue_work(system_unbound_wq, &fake->errand);
}

ssize_t fake_finish(struct fake *fake)
{
	AWAIT(fake->test, !work_busy(&fake->errand));
	flush_work(&fake->errand);
	return fake->result;
}

ssize_t fake_detach(struct fake *fake)
{
	return tty_set_ldisc(fake->tty, N_TTY);
}

/* A test that failed may have left anything blocked. */
static void close_tty(void *data)
{
	struct fake *fake = data;

	complete_all(&fake->uart.gate);
	complete_all(&fake->uart.throttle_gate);
	WRITE_ONCE(fake->uart.unsent, 0);
	fake_detach(fake);
	flush_work(&fake->errand);
	tty_kclose(fake->tty);
}

KUNIT_DEFINE_ACTION_WRAPPER(unregister_uart, fake_uart_unregister, struct fake_uart *);

struct fake *fake_open_n_tty(struct kunit *test, const char *words)
{
	static const struct file_operations no_operations;
	struct fake *fake = must_alloc(test, sizeof(*fake));
	struct tty_driver *driver;

	fake->test = test;
	fake->file.f_op = &no_operations;
	fake->file.f_inode = &fake->inode;
	fake->file.f_flags = O_RDWR | O_NONBLOCK;
	INIT_WORK(&fake->errand, run_errand);
	fake->user = (void __user *)kunit_vm_mmap(test, NULL, 0, PAGE_SIZE, PROT_READ | PROT_WRITE,
						  MAP_ANONYMOUS | MAP_PRIVATE, 0);

	KUNIT_ASSERT_EQ(test, fake_uart_register(&fake->uart), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, unregister_uart, &fake->uart), 0);
	driver = fake->uart.driver;
	fake->tty = tty_kopen_exclusive(MKDEV(driver->major, driver->minor_start));
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, fake->tty);
	tty_unlock(fake->tty);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, close_tty, fake), 0);
	fake_stty(fake, words);
	return fake;
}

static ssize_t set_n_ring(struct fake *fake)
{
	return tty_set_ldisc(fake->tty, N_RING_DEFAULT_LDISC);
}

void fake_attach(struct fake *fake)
{
	KUNIT_ASSERT_EQ_MSG(fake->test, set_n_ring(fake), 0, "load n_ring.ko first");
	KUNIT_ASSERT_STREQ(fake->test, fake->tty->ldisc->ops->name, N_RING_NAME);
	fake_configure(fake, FAKE_RING, 0);
}

/* On n_ring, with the smallest ring. */
struct fake *fake_open(struct kunit *test, const char *words)
{
	struct fake *fake = fake_open_n_tty(test, words);

	fake_attach(fake);
	return fake;
}

/* Waits until the flip worker and the echo worker have nothing more to do. */
void fake_settle(struct fake *fake)
{
	bool on_n_ring = fake->tty->ldisc->ops->num != N_TTY;
	unsigned long give_up = jiffies + FAKE_TIMEOUT;

	while (flush_work(&fake->uart.port.buf.work) ||
	       (on_n_ring && flush_work(&fake_port(fake)->sender.work)))
		KUNIT_ASSERT_TRUE_MSG(fake->test, time_before(jiffies, give_up), "a worker spins");
}

static bool ldisc_reachable(struct tty_struct *tty)
{
	struct tty_ldisc *ldisc = tty_ldisc_ref(tty);

	if (ldisc)
		tty_ldisc_deref(ldisc);
	return ldisc;
}

/* Keeps a repeated TIOCSETD waiting, so the tty core cannot call the discipline. */
void fake_block_ldisc(struct fake *fake)
{
	fake->held = tty_ldisc_ref_wait(fake->tty);
	fake_start(fake, set_n_ring);
	AWAIT(fake->test, !ldisc_reachable(fake->tty));
}

void fake_unblock_ldisc(struct fake *fake)
{
	tty_ldisc_deref(fake->held);
	KUNIT_ASSERT_EQ(fake->test, fake_finish(fake), 0);
	fake_settle(fake);
}

void fake_set_termios(struct fake *fake, struct ktermios *termios)
{
	tty_set_termios(fake->tty, termios);
	fake_settle(fake);
}

void fake_stty(struct fake *fake, const char *words)
{
	struct ktermios termios = fake->tty->termios;

	stty(fake->test, &termios, words);
	fake_set_termios(fake, &termios);
}

void fake_ioctl(struct fake *fake, unsigned int command, unsigned long argument)
{
	struct tty_struct *tty = fake->tty;

	KUNIT_ASSERT_EQ(fake->test, tty->ldisc->ops->ioctl(tty, command, argument), 0);
	fake_settle(fake);
}

void fake_fetch(struct fake *fake, unsigned int command, void *to)
{
	fake_ioctl(fake, command, (unsigned long)fake->user);
	KUNIT_ASSERT_EQ(fake->test, copy_from_user(to, fake->user, _IOC_SIZE(command)), 0);
}

void fake_configure(struct fake *fake, u32 ring_size, u32 frame_gap_us)
{
	struct n_ring_settings settings = {
		.ring_size = ring_size,
		.vtime_unit_us = N_RING_VTIME_UNIT_MAX_US,
		.frame_gap_us = frame_gap_us,
	};

	KUNIT_ASSERT_EQ(fake->test, copy_to_user(fake->user, &settings, sizeof(settings)), 0);
	fake_ioctl(fake, N_RING_SET_SETTINGS, (unsigned long)fake->user);
}

void fake_set_flags(struct fake *fake, u32 flags)
{
	struct n_ring_settings settings;

	fake_fetch(fake, N_RING_GET_SETTINGS, &settings);
	settings.flags = flags;
	KUNIT_ASSERT_EQ(fake->test, copy_to_user(fake->user, &settings, sizeof(settings)), 0);
	fake_ioctl(fake, N_RING_SET_SETTINGS, (unsigned long)fake->user);
}

void fake_tcsaflush(struct fake *fake)
{
	fake_ioctl(fake, TCGETS, (unsigned long)fake->user);
	fake_ioctl(fake, TCSETSF, (unsigned long)fake->user);
}

/* One read(), cut into calls as the tty core cuts it. It asserts nothing, so suits an errand. */
ssize_t fake_read_call(struct fake *fake, u8 *to, size_t room)
{
	struct tty_ldisc *ldisc = tty_ldisc_ref_wait(fake->tty);
	void *cookie = NULL;
	size_t got = 0;
	ssize_t ret;

	do {
		ret = ldisc->ops->read(fake->tty, &fake->file, to + got,
				       min_t(size_t, room - got, 64), &cookie, got);
		got += max_t(ssize_t, ret, 0);
	} while (ret > 0 && cookie);
	tty_ldisc_deref(ldisc);
	return got ?: ret;
}

/* Empty if the read would block. Good until the next read. */
struct bytes fake_read(struct fake *fake, size_t room)
{
	ssize_t got = fake_read_call(fake, fake->got, room);

	KUNIT_ASSERT_TRUE(fake->test, got >= 0 || got == -EAGAIN);
	fake_settle(fake);
	return (struct bytes){ fake->got, max_t(ssize_t, got, 0) };
}

/* Reads until a read would block. Good until the next read. */
struct bytes fake_read_all(struct fake *fake)
{
	size_t total = 0;
	ssize_t got;

	while ((got = fake_read_call(fake, fake->got + total, sizeof(fake->got) - total)) > 0)
		total += got;
	KUNIT_EXPECT_EQ(fake->test, got, -EAGAIN);
	fake_settle(fake);
	return (struct bytes){ fake->got, total };
}

/* It asserts nothing, so suits an errand. */
ssize_t fake_write(struct fake *fake, struct bytes text)
{
	struct tty_ldisc *ldisc = tty_ldisc_ref_wait(fake->tty);
	ssize_t ret = ldisc->ops->write(fake->tty, &fake->file, text.at, text.count);

	tty_ldisc_deref(ldisc);
	return ret;
}

/* Adds to the input that the next push delivers in one piece. */
void fake_queue(struct fake *fake, struct bytes input, u8 flag)
{
	KUNIT_ASSERT_EQ(fake->test, input.count,
			tty_insert_flip_string_fixed_flag(&fake->uart.port, input.at, flag,
							  input.count));
}

void fake_push(struct fake *fake)
{
	tty_flip_buffer_push(&fake->uart.port);
	fake_settle(fake);
}

void fake_send(struct fake *fake, struct bytes input)
{
	fake_queue(fake, input, TTY_NORMAL);
	fake_push(fake);
}

void fake_send_flagged(struct fake *fake, u8 byte, u8 flag)
{
	fake_queue(fake, (struct bytes){ &byte, 1 }, flag);
	fake_push(fake);
}

/* Sends and returns @count lines, each three quarters of the ring. Starts the log afresh. */
struct bytes fake_send_lines(struct fake *fake, unsigned int count)
{
	struct bytes line = bytes_join(fake->test, bytes_letters(fake->test, FAKE_RING * 3 / 4),
				       BYTES("\n"));
	struct bytes lines = BYTES("");

	while (count--)
		lines = bytes_join(fake->test, lines, line);
	fake_send(fake, lines);
	*fake->uart.log = 0;
	return lines;
}

/* The driver will take @budget more bytes, and says so. */
void fake_make_room(struct fake *fake, size_t budget)
{
	scoped_guard(spinlock_irqsave, &fake->uart.lock)
		fake->uart.budget = budget;
	tty_wakeup(fake->tty);
	fake_settle(fake);
}

/* What the driver has taken since the last call. Good until it takes more. */
struct bytes fake_screen(struct fake *fake)
{
	struct bytes screen = { fake->uart.screen };

	fake_settle(fake);
	swap(screen.count, fake->uart.shown);
	return screen;
}
