/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Slot 0 of the table of disciplines, from which every new tty gets its own.
 *
 * This leans on three things in the tty core: that tty_register_ldisc() replaces
 * a slot that is taken; that a discipline's open() may point tty->ldisc->ops at
 * others; and that the module reference is dropped on whichever ops are there at
 * the end. Without the first, setting a rule would fail. Without the others,
 * every terminal opened under a rule would be broken. It also clears the
 * TTY_LDISC_CHANGING that a timed-out switch leaves, which is safe while that
 * flag is only set under the tty lock.
 */
#ifndef NRING_SLOT_H
#define NRING_SLOT_H

#include <linux/tty.h>

/* The caller makes these two calls in turn, and one at a time. */
int nring_slot_take(int (*choose)(struct tty_struct *tty));
void nring_slot_give_back(void);

/* Both old and new ops must be this module's. */
static inline void nring_slot_point(struct tty_ldisc *ldisc, struct tty_ldisc_ops *ops)
{
	WRITE_ONCE(ldisc->ops, ops);
}

int nring_slot_open_n_tty(struct tty_struct *tty);
int nring_slot_switch_to(struct tty_struct *tty);

#endif
