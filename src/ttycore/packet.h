/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A pty's packet mode. The master has the mode, and the slave holds the status.
 * If the pty driver swapped those, a master would miss flushes and stops.
 */
#ifndef NRING_PACKET_H
#define NRING_PACKET_H

#include <linux/tty.h>

static inline bool nring_packet_mode(struct tty_struct *tty)
{
	return READ_ONCE(tty->ctrl.packet);
}

static inline bool nring_packet_has_status(struct tty_struct *master)
{
	return nring_packet_mode(master) && READ_ONCE(master->link->ctrl.pktstatus);
}

/* TIOCPKT_DATA if there is none. */
static inline u8 nring_packet_take_status(struct tty_struct *master)
{
	struct tty_struct *slave = master->link;
	u8 status = TIOCPKT_DATA;

	spin_lock_irq(&slave->ctrl.lock);
	swap(status, slave->ctrl.pktstatus);
	spin_unlock_irq(&slave->ctrl.lock);
	return status;
}

static inline void nring_packet_report_flush(struct tty_struct *tty)
{
	if (!tty->link || !nring_packet_mode(tty->link))
		return;
	spin_lock_irq(&tty->ctrl.lock);
	tty->ctrl.pktstatus |= TIOCPKT_FLUSHREAD;
	spin_unlock_irq(&tty->ctrl.lock);
	wake_up_interruptible(&tty->link->read_wait);
}

#endif
