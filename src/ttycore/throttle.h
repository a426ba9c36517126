/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Stands in for tty_throttle_safe() and its partner, which modules cannot call.
 * If the tty core stopped serialising throttling by throttle_mutex and
 * termios_rwsem, a driver could get the two calls out of order.
 */
#ifndef NRING_THROTTLE_H
#define NRING_THROTTLE_H

#include <linux/tty.h>

/* Needs termios_rwsem. */
static inline void nring_throttle_lock(struct tty_struct *tty)
{
	mutex_lock(&tty->throttle_mutex);
}

static inline void nring_throttle_unlock(struct tty_struct *tty)
{
	mutex_unlock(&tty->throttle_mutex);
}

/* A full barrier. Returns whether the tty is now throttled, which the driver is yet to hear. */
static inline bool nring_throttle_toggle(struct tty_struct *tty)
{
	return !test_and_change_bit(TTY_THROTTLED, &tty->flags);
}

/* May sleep for as long as the driver likes. */
static inline void nring_throttle_tell_driver(struct tty_struct *tty, bool throttled)
{
	void (*tell)(struct tty_struct *tty) = throttled ?
		tty->ops->throttle : tty->ops->unthrottle;

	if (tell)
		tell(tty);
}

#endif
