/* SPDX-License-Identifier: GPL-2.0 */
/* Running input through the core, wherever it comes from. */
#ifndef NRING_FEED_H
#define NRING_FEED_H

#include "port.h"

void nring_feed_init(struct nring_port *port);

/* The rest need port->lock. */
bool nring_feed(struct nring_port *port, struct nring_chunk *chunk);
void nring_feed_backlog(struct nring_port *port, bool windowed);
void nring_feed_log_overruns(struct nring_port *port);

/* Due whenever the backlog may have changed. */
static inline void nring_feed_note_backlog(struct nring_port *port)
{
	size_t length = nring_backlog_length(&port->term.backlog);

	nring_refill_set_waiting(&port->refill, length ?: port->pty.excess.flush_owed);
}

#endif
