// SPDX-License-Identifier: GPL-2.0
/* Adding to either end of the backlog, and taking from its front. */
#include "backlog.h"

/* The next @count bytes of @chunk, which have no line error. */
void nring_backlog_put(struct nring_ring *backlog, struct nring_chunk *chunk, size_t count)
{
	nring_ring_append(backlog, chunk->bytes, count);
	nring_chunk_advance(chunk, count);
}

void nring_backlog_put_flagged(struct nring_ring *backlog, struct nring_chunk *chunk)
{
	nring_ring_mark(backlog, backlog->head);
	nring_ring_put(backlog, *chunk->flags);
	nring_backlog_put(backlog, chunk, 1);
}

/* Moves the newest @count bytes of @ring to the front. Needs both of its sides held off. */
void nring_backlog_put_back(struct nring_ring *backlog, struct nring_ring *ring, size_t count)
{
	unsigned long from = ring->head - count;
	size_t first = nring_ring_span(ring, from, count);

	backlog->read_tail -= count;
	nring_ring_write(backlog, backlog->read_tail, nring_ring_at(ring, from), first);
	nring_ring_write(backlog, backlog->read_tail + first, ring->bytes, count - first);
	nring_ring_withdraw(ring, count);
}

/* Points @chunk at up to @most of the oldest bytes. There must be one. */
void nring_backlog_peek(const struct nring_ring *backlog, struct nring_chunk *chunk, size_t most)
{
	unsigned long tail = backlog->read_tail;
	size_t span = nring_ring_span(backlog, tail, min(most, nring_backlog_length(backlog)));

	chunk->flags = NULL;
	chunk->count = nring_ring_to_mark(backlog, tail, span);
	if (!chunk->count) {
		chunk->flags = nring_ring_at(backlog, tail++);
		chunk->count = 1;
	}
	chunk->bytes = nring_ring_at(backlog, tail);
	chunk->start = chunk->bytes;
}

/* Drops the first @count of the bytes that nring_backlog_peek() gave. */
void nring_backlog_consume(struct nring_ring *backlog, size_t count, bool secret)
{
	unsigned long tail = backlog->read_tail;

	if (count && nring_ring_marked(backlog, tail)) {
		nring_ring_unmark(backlog, tail);
		count = NRING_FLAGGED_LENGTH;
	}
	if (secret || nring_ring_secret(backlog, tail))
		nring_ring_wipe(backlog, tail, count);
	nring_ring_release(backlog, count);
}

/* Nobody can tell which of it would have been a password. */
void nring_backlog_flush(struct nring_ring *backlog)
{
	if (!nring_backlog_length(backlog))
		return;
	nring_ring_keep_secret(backlog);
	nring_ring_flush(backlog);
}
