// SPDX-License-Identifier: GPL-2.0
/* poll(): input, room, hangup and packet status. */
#include "../ttycore/packet.h"
#include "poll.h"
#include "read.h"
#include "termios.h"
#include "write.h"

#define READABLE	(EPOLLIN | EPOLLRDNORM)
#define WRITABLE	(EPOLLOUT | EPOLLWRNORM)

__poll_t nring_poll(struct tty_struct *tty, struct file *file, struct poll_table_struct *table)
{
	struct nring_port *port = tty->disc_data;
	__poll_t events = 0;

	nring_termios_check(port);
	poll_wait(file, &tty->read_wait, table);
	poll_wait(file, &tty->write_wait, table);
	/* Pairs with nring_reader_notify(). */
	smp_mb();

	if (nring_pty_wakeup_deferred(&port->pty.wakeup) &&
	    !(poll_requested_events(table) & EPOLLOUT))
		nring_pty_wakeup_hurry(port);

	/* Before input is looked for, so that the last of it is reported with the hangup. */
	if (test_bit(TTY_OTHER_CLOSED, &tty->flags) || tty_hung_up_p(file))
		events |= EPOLLHUP;
	if (!nring_reader_ready(&port->reader, &port->term.ring) && !nring_read_settled(port))
		nring_read_settle(port);
	if (nring_reader_ready(&port->reader, &port->term.ring))
		events |= READABLE;
	if (nring_packet_has_status(tty))
		events |= READABLE | EPOLLPRI;
	if (nring_write_ready(tty))
		events |= WRITABLE;
	return events;
}
