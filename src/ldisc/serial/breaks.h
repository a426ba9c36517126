/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Making a driver report breaks, for frames that they start. An 8250 reports
 * none under the raw termios that programs set. So the tty's termios has BRKINT
 * and not IGNBRK, except while an ioctl could show or change it.
 */
#ifndef NRING_BREAKS_H
#define NRING_BREAKS_H

#include "../port.h"

/* These need termios_rwsem for writing, and may change the tty's termios. */
void nring_breaks_want(struct nring_port *port, bool wanted);
void nring_breaks_update(struct nring_port *port);

/* The driver has been given the tty's termios. Needs termios_rwsem for writing. */
static inline void nring_breaks_driver_was_set(struct nring_port *port)
{
	if (!port->breaks.forced)
		port->breaks.driver_knows = false;
}

/* @change is 1 before a termios ioctl, and -1 after it. Returns whether an update is due. */
static inline bool nring_breaks_around_ioctl(struct nring_port *port, int change)
{
	atomic_add(change, &port->breaks.ioctls);
	/* Pairs with nring_breaks_want(): it sees our ioctl, or we see its wish. */
	smp_mb__after_atomic();
	return READ_ONCE(port->breaks.wanted) || READ_ONCE(port->breaks.forced);
}

#endif
