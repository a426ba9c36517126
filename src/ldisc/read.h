/* SPDX-License-Identifier: GPL-2.0 */
/* read(). */
#ifndef NRING_READ_H
#define NRING_READ_H

#include "../ttycore/flip.h"
#include "port.h"

ssize_t nring_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t room,
		   void **cookie, unsigned long offset);
void nring_read_settle(struct nring_port *port);

/* True only if nring_read_settle() would bring nothing. */
static inline bool nring_read_settled(struct nring_port *port)
{
	/* Only tested. Frames that are switched on meanwhile have nothing yet. */
	return !data_race(port->term.frames) && !nring_refill_waiting(&port->refill) &&
	       nring_flip_empty(port->tty);
}

#endif
