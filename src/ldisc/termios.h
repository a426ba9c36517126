/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping the core's rules in step with the tty's termios. */
#ifndef NRING_TERMIOS_H
#define NRING_TERMIOS_H

#include "port.h"

void nring_set_termios(struct tty_struct *tty, const struct ktermios *old);
void nring_termios_resync(struct nring_port *port);

static inline bool nring_same_rules(const struct ktermios *a, const struct ktermios *b)
{
	return a->c_iflag == b->c_iflag && a->c_oflag == b->c_oflag && a->c_lflag == b->c_lflag &&
	       !memcmp(a->c_cc, b->c_cc, sizeof(a->c_cc));
}

/*
 * The tty core skips our set_termios() while anyone waits in TIOCSETD, even to
 * set the discipline that is already there. Call with none of our locks held.
 */
static inline void nring_termios_check(struct nring_port *port)
{
	/* A change that is under way only causes a needless resync. */
	if (unlikely(!data_race(nring_same_rules(&port->tty->termios, &port->term.rules.termios))))
		nring_termios_resync(port);
}

#endif
