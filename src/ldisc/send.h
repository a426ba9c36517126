/* SPDX-License-Identifier: GPL-2.0 */
/* Handing echo and program output to the driver. */
#ifndef NRING_SEND_H
#define NRING_SEND_H

#include "port.h"

/* These need port->lock. */
static inline bool nring_send_pending(const struct nring_port *port)
{
	return nring_sender_staged(&port->sender) || nring_echo_pending(&port->term.echo);
}

void nring_send_echo(struct nring_port *port);
ssize_t nring_send_text(struct nring_port *port, const u8 *text, size_t count);
void nring_send_paced(struct nring_port *port);
void nring_send_flush(struct nring_port *port);

static inline unsigned int nring_send_room(struct nring_port *port)
{
	if (nring_pty_far_full(&port->pty.direct))
		return nring_pty_write_room(port);
	return tty_write_room(port->tty);
}

void nring_send_rest(struct nring_port *port);
void nring_send_await_room(struct nring_port *port, enum nring_room_waiter waiter);
void nring_send_init(struct nring_port *port);
void nring_send_end(struct nring_port *port);
void nring_write_wakeup(struct tty_struct *tty);

#endif
