/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping lookahead in step with the input that waits in the flip buffers. */
#ifndef NRING_BACKLOG_H
#define NRING_BACKLOG_H

#include "port.h"

/* These need port->lock and the flip lock. */
void nring_backlog_sync(struct nring_port *port);
void nring_backlog_offer(struct nring_port *port, struct nring_chunk *span);
void nring_backlog_tap(struct nring_port *port, struct nring_chunk span, size_t distance);
void nring_backlog_received(struct nring_port *port, size_t count);

/* Needs port->lock. The backlog goes once the flip worker runs. */
static inline void nring_backlog_doom(struct nring_port *port)
{
	nring_term_doom(&port->term, port->backlog.count);
}

#endif
