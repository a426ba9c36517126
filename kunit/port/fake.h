/* SPDX-License-Identifier: GPL-2.0 */
/* A tty on the fake driver, used as a program and the far end of the line would. */
#ifndef NRING_KUNIT_FAKE_H
#define NRING_KUNIT_FAKE_H

#include <linux/delay.h>
#include <linux/fs.h>

#include "../../src/ldisc/port.h"
#include "../bytes.h"
#include "../stty.h"
#include "driver.h"

#define FAKE_RING	N_RING_SIZE_MIN
/* What a serial port holds with that ring. */
#define FAKE_DEPTH	(2 * FAKE_RING)
/* So many of fake_send_lines() reach into the backlog, and so many into the flip buffers. */
#define FAKE_TO_BACKLOG	2
#define FAKE_TO_FLIP	3
#define FAKE_TIMEOUT	(20 * HZ)
#define READ_MAX	SZ_32K

/**
 * struct fake - closed when its test ends
 * @test: its owner
 * @tty: opened from the kernel
 * @file: what a program would hold; non-blocking
 * @inode: that file's
 * @user: a page of user memory, for ioctls
 * @errand: runs @call, for something that blocks
 * @call: what the errand does
 * @result: and what that returned
 * @held: a reference to the discipline, while it is kept unreachable
 * @got: what was read last
 * @uart: the driver
 */
struct fake {
	struct kunit *test;
	struct tty_struct *tty;
	struct file file;
	struct inode inode;
	void __user *user;
	struct work_struct errand;
	ssize_t (*call)(struct fake *fake);
	ssize_t result;
	struct tty_ldisc *held;
	u8 got[READ_MAX];
	struct fake_uart uart;
};

struct fake *fake_open_n_tty(struct kunit *test, const char *words);
struct fake *fake_open(struct kunit *test, const char *words);
void fake_attach(struct fake *fake);
ssize_t fake_detach(struct fake *fake);
void fake_settle(struct fake *fake);

/* The program's side. Each of these waits for the workers that it starts. */
void fake_set_termios(struct fake *fake, struct ktermios *termios);
void fake_stty(struct fake *fake, const char *words);
void fake_ioctl(struct fake *fake, unsigned int command, unsigned long argument);
void fake_configure(struct fake *fake, u32 ring_size, u32 frame_gap_us);
void fake_set_flags(struct fake *fake, u32 flags);
void fake_tcsaflush(struct fake *fake);
void fake_fetch(struct fake *fake, unsigned int command, void *to);
ssize_t fake_read_call(struct fake *fake, u8 *to, size_t room);
struct bytes fake_read(struct fake *fake, size_t room);
struct bytes fake_read_all(struct fake *fake);
ssize_t fake_write(struct fake *fake, struct bytes text);

/* The far end's. */
void fake_queue(struct fake *fake, struct bytes input, u8 flag);
void fake_push(struct fake *fake);
void fake_send(struct fake *fake, struct bytes input);
void fake_send_flagged(struct fake *fake, u8 byte, u8 flag);
struct bytes fake_send_lines(struct fake *fake, unsigned int count);
void fake_make_room(struct fake *fake, size_t budget);
struct bytes fake_screen(struct fake *fake);

void fake_start(struct fake *fake, ssize_t (*call)(struct fake *fake));
ssize_t fake_finish(struct fake *fake);
void fake_block_ldisc(struct fake *fake);
void fake_unblock_ldisc(struct fake *fake);

static inline struct nring_port *fake_port(struct fake *fake)
{
	return fake->tty->disc_data;
}

static inline struct bytes fake_fill(struct fake *fake)
{
	return fake_send_lines(fake, FAKE_TO_FLIP);
}

#define SEND(fake, text)	fake_send(fake, BYTES(text))
#define EXPECT_LOG(fake, text)	KUNIT_EXPECT_STREQ((fake)->test, (fake)->uart.log, text)

#define COUNTER(fake, name) ({					\
	struct n_ring_counters counters;			\
								\
	fake_fetch(fake, N_RING_GET_COUNTERS, &counters);	\
	counters.name;						\
})

#define AWAIT(test, condition) do {						\
	unsigned long give_up = jiffies + FAKE_TIMEOUT;			\
										\
	while (!(condition)) {							\
		if (time_after(jiffies, give_up))				\
			KUNIT_FAIL_AND_ABORT(test, "never: %s", #condition);	\
		fsleep(USEC_PER_MSEC);						\
	}									\
} while (0)

#endif
