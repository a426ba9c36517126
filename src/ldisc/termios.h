/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping the core in step with the tty's termios and the port's settings. */
#ifndef NRING_TERMIOS_H
#define NRING_TERMIOS_H

#include "port.h"

void nring_set_termios(struct tty_struct *tty, const struct ktermios *old);
void nring_termios_resync(struct nring_port *port);
/* Call these two with none of our locks held but settings_lock. */
void nring_termios_want_breaks(struct nring_port *port, bool wanted);
void nring_termios_update_breaks(struct nring_port *port);
/* Needs port->lock alone, and drops it. */
void nring_unlock_and_sync(struct nring_port *port);
/* Needs both locks. */
void nring_termios_derive(struct nring_port *port);

static __always_inline u64 nring_word_differs(const void *a, const void *b, size_t at)
{
	at = min(at, sizeof(struct ktermios) - sizeof(u64));
	return get_unaligned((const u64 *)(a + at)) ^ get_unaligned((const u64 *)(b + at));
}

/* Every call asks this, and memcmp() takes three times as long. */
static __always_inline bool nring_same_termios(const struct ktermios *a, const struct ktermios *b)
{
	if (sizeof(*a) > 6 * sizeof(u64))
		return !memcmp(a, b, sizeof(*a));
	return !(nring_word_differs(a, b, 0) | nring_word_differs(a, b, 8) |
		 nring_word_differs(a, b, 16) | nring_word_differs(a, b, 24) |
		 nring_word_differs(a, b, 32) | nring_word_differs(a, b, 40));
}

/*
 * The tty core skips our set_termios() while anyone waits in TIOCSETD, even to
 * set the discipline that is already there. Call with none of our locks held.
 */
static __always_inline void nring_termios_check(struct nring_port *port)
{
	/* A change that is under way only causes a needless resync. */
	if (unlikely(!data_race(nring_same_termios(&port->tty->termios, &port->termios))))
		nring_termios_resync(port);
}

#endif
