/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping lookahead in step with the bytes in the flip buffers that were offered to it. */
#ifndef NRING_OFFERED_H
#define NRING_OFFERED_H

#include "../core/chunk.h"
#include "../core/term.h"

struct nring_port;

/**
 * struct nring_offered - where the bytes that lookahead has seen lie; under port->lock
 * @first: the address of the first, only ever compared
 * @last: and of the last
 * @tapped: how many bytes at the front of the flip buffers watchers have been shown
 */
struct nring_offered {
	const u8 *first;
	const u8 *last;
	size_t tapped;
};

/* These need port->lock and the flip lock. */
void nring_offered_sync(struct nring_port *port);
void nring_offered_add(struct nring_port *port, struct nring_chunk *span);
void nring_offered_tap(struct nring_port *port, struct nring_chunk span, size_t distance);
void nring_offered_received(struct nring_port *port, size_t count, size_t taken);

/* What lookahead saw is no longer in the flip buffers. Needs port->lock. */
static inline void nring_offered_forget(struct nring_offered *offered, struct nring_term *term)
{
	offered->tapped = 0;
	nring_term_forget_lookahead(term);
}

/* For a port that nothing else uses any more. */
void nring_offered_leave(struct nring_port *port);

#endif
