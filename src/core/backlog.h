/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Input that waits as it arrived, until the reader is near enough for it to be
 * interpreted. It is a ring in which a marked byte is the driver's flag for the
 * byte after it. All of it belongs to the producer.
 */
#ifndef NRING_BACKLOG_H
#define NRING_BACKLOG_H

#include "chunk.h"
#include "ring.h"

/* What a byte with a line error takes. */
#define NRING_FLAGGED_LENGTH	2

static inline size_t nring_backlog_length(const struct nring_ring *backlog)
{
	return backlog->head - backlog->read_tail;
}

/* There must be room for what these add. */
void nring_backlog_put(struct nring_ring *backlog, struct nring_chunk *chunk, size_t count);
void nring_backlog_put_flagged(struct nring_ring *backlog, struct nring_chunk *chunk);
void nring_backlog_put_back(struct nring_ring *backlog, struct nring_ring *ring, size_t count);

void nring_backlog_peek(const struct nring_ring *backlog, struct nring_chunk *chunk, size_t most);
void nring_backlog_consume(struct nring_ring *backlog, size_t count, bool secret);
void nring_backlog_flush(struct nring_ring *backlog);

#endif
