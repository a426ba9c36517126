/* SPDX-License-Identifier: GPL-2.0 */
/* What the discipline tells watchers. With none, each call is one test. */
#ifndef NRING_TAP_H
#define NRING_TAP_H

#include <linux/tty.h>
#include <uapi/linux/n_ring_control.h>

#include "watcher.h"

/* Whether any terminal is watched. */
static __always_inline bool nring_tapping(void)
{
	return unlikely(READ_ONCE(nring_watcher_count));
}

/* None of these sleeps. */
void nring_tap_note(struct tty_struct *tty, u32 type, u32 value, u32 extra);
void nring_tap_termios(struct tty_struct *tty, const struct ktermios *old);

/*
 * A reader that has its password turns echo on at once. So whoever taps bytes
 * after handing them on says in @was_secret how things stood before.
 */
bool nring_tap_writes_secrets(struct tty_struct *tty);
void nring_tap_input(struct tty_struct *tty, const u8 *bytes, const u8 *flags, size_t count,
		     bool was_secret);
void nring_tap_output(struct tty_struct *tty, const u8 *bytes, size_t count, bool more,
		      bool was_secret);

static __always_inline void nring_tap(struct tty_struct *tty, u32 type)
{
	if (nring_tapping())
		nring_tap_note(tty, type, 0, 0);
}

#endif
