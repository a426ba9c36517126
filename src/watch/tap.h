/* SPDX-License-Identifier: GPL-2.0 */
/* What the discipline tells watchers. With none, each call is one no-op instruction. */
#ifndef NRING_TAP_H
#define NRING_TAP_H

#include <linux/jump_label.h>
#include <linux/tty.h>
#include <uapi/linux/n_ring_control.h>

DECLARE_STATIC_KEY_FALSE(nring_watchers_exist);

/* Whether any terminal is watched. */
static __always_inline bool nring_tapping(void)
{
	return static_branch_unlikely(&nring_watchers_exist);
}

/* None of these sleeps. */
void nring_tap_note(struct tty_struct *tty, u32 type, u32 value, u32 extra);
void nring_tap_input(struct tty_struct *tty, const u8 *bytes, const u8 *flags, size_t count);
void nring_tap_output(struct tty_struct *tty, const u8 *bytes, size_t count, bool more);
void nring_tap_termios(struct tty_struct *tty, const struct ktermios *old);

static __always_inline void nring_tap(struct tty_struct *tty, u32 type)
{
	if (nring_tapping())
		nring_tap_note(tty, type, 0, 0);
}

#endif
