// SPDX-License-Identifier: GPL-2.0
/* Swapping the program's break flags for ours and back, and telling the driver. */
#include "../port.h"

#define BREAK_FLAGS	(IGNBRK | BRKINT)

static void put_flags(struct ktermios *termios, tcflag_t flags)
{
	termios->c_iflag = (termios->c_iflag & ~BREAK_FLAGS) | flags;
}

/* A driver that has not started reads the termios when it does. */
static void tell_driver(struct tty_struct *tty, tcflag_t flags, tcflag_t flags_before)
{
	struct ktermios before = tty->termios;

	put_flags(&before, flags_before);
	put_flags(&tty->termios, flags);
	if (flags != flags_before && tty_port_initialized(tty->port))
		tty->ops->set_termios(tty, &before);
}

void nring_breaks_update(struct nring_port *port)
{
	struct nring_breaks *breaks = &port->breaks;
	struct tty_struct *tty = port->tty;
	bool needed = breaks->wanted && !L_ICANON(tty);
	bool forced = needed && !atomic_read(&breaks->ioctls);

	if (!breaks->forced)
		breaks->program_iflag = tty->termios.c_iflag & BREAK_FLAGS;
	if (forced && !breaks->driver_knows)
		tell_driver(tty, BRKINT, breaks->program_iflag);
	else if (!needed && breaks->driver_knows)
		tell_driver(tty, breaks->program_iflag, BRKINT);
	breaks->driver_knows = forced || (needed && breaks->driver_knows);

	put_flags(&tty->termios, forced ? BRKINT : breaks->program_iflag);
	WRITE_ONCE(breaks->forced, forced);
}

void nring_breaks_want(struct nring_port *port, bool wanted)
{
	/* Pairs with nring_breaks_around_ioctl(). */
	smp_store_mb(port->breaks.wanted, wanted);
	nring_breaks_update(port);
}
