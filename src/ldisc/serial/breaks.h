/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Making a driver report breaks, for frames that they start. An 8250 reports
 * none under the raw termios that programs set. So the tty's termios has BRKINT
 * and not IGNBRK, except while an ioctl could show or change it.
 */
#ifndef NRING_BREAKS_H
#define NRING_BREAKS_H

#include <linux/tty.h>

struct nring_port;

/**
 * struct nring_breaks - making a driver report breaks; under termios_rwsem for writing
 * @ioctls: termios ioctls under way, if @possible; atomic
 * @possible: the driver is a serial one that can be asked; fixed
 * @wanted: N_RING_BREAK_STARTS_FRAME is on; also read with no lock
 * @forced: the tty's termios has our flags and not the program's; also read with no lock
 * @driver_knows: the driver was last set up with our flags
 * @program_iflag: while @forced, the program's IGNBRK and BRKINT
 */
struct nring_breaks {
	atomic_t ioctls;
	bool possible;
	bool wanted;
	bool forced;
	bool driver_knows;
	tcflag_t program_iflag;
};

static inline void nring_breaks_init(struct nring_breaks *breaks, const struct tty_struct *tty)
{
	breaks->possible = tty->driver->type == TTY_DRIVER_TYPE_SERIAL && tty->ops->set_termios;
}

/* These need termios_rwsem for writing, and may change the tty's termios. */
void nring_breaks_want(struct nring_port *port, bool wanted);
void nring_breaks_update(struct nring_port *port);

/* The driver has been given the tty's termios. Needs termios_rwsem for writing. */
static inline void nring_breaks_driver_was_set(struct nring_breaks *breaks)
{
	if (!breaks->forced)
		breaks->driver_knows = false;
}

/* @change is 1 before a termios ioctl, and -1 after it. Returns whether an update is due. */
static inline bool nring_breaks_around_ioctl(struct nring_breaks *breaks, int change)
{
	atomic_add(change, &breaks->ioctls);
	/* Pairs with nring_breaks_want(): it sees our ioctl, or we see its wish. */
	smp_mb__after_atomic();
	return READ_ONCE(breaks->wanted) || READ_ONCE(breaks->forced);
}

#endif
