/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Asking the driver itself, past any operations that a paced port has in its place.
 * If the tty core split writes at another size, a turnaround could fall within one.
 */
#ifndef NRING_DRIVER_H
#define NRING_DRIVER_H

#include <linux/sizes.h>
#include <linux/tty.h>

/* As tty_chars_in_buffer(), without what waits in n_ring. */
static inline unsigned int nring_driver_unsent(struct tty_struct *tty)
{
	const struct tty_operations *ops = tty->driver->ops;

	return ops->chars_in_buffer ? ops->chars_in_buffer(tty) : 0;
}

/* The most that the tty core hands to a discipline's write() at once. */
static inline size_t nring_write_split_size(struct tty_struct *tty)
{
	return test_bit(TTY_NO_WRITE_SPLIT, &tty->flags) ? SZ_64K : SZ_2K;
}

#endif
