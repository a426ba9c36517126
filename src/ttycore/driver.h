/* SPDX-License-Identifier: GPL-2.0 */
/* Asking the driver itself, past any operations that a paced port has in its place. */
#ifndef NRING_DRIVER_H
#define NRING_DRIVER_H

#include <linux/tty.h>

/* As tty_chars_in_buffer(), without what waits in n_ring. */
static inline unsigned int nring_driver_unsent(struct tty_struct *tty)
{
	const struct tty_operations *ops = tty->driver->ops;

	return ops->chars_in_buffer ? ops->chars_in_buffer(tty) : 0;
}

#endif
