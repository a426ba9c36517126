// SPDX-License-Identifier: GPL-2.0
/* The ring's slow paths: wiping, flushing and moving. */
#include <linux/bitmap.h>

#include "ring.h"

void nring_ring_wipe(struct nring_ring *ring, unsigned long index, size_t count)
{
	size_t first = nring_ring_span(ring, index, count);

	memzero_explicit(nring_ring_at(ring, index), first);
	if (first < count)
		memzero_explicit(ring->bytes, count - first);
}

/* Takes back the unpublished bytes from @head on. */
void nring_ring_truncate(struct nring_ring *ring, unsigned long head)
{
	size_t count = ring->head - head;

	ring->head = head;
	if (nring_ring_secret(ring, head)) {
		nring_ring_wipe(ring, head, count);
		nring_ring_keep_secret(ring);
	}
}

/* Takes back the newest @count bytes, although they were published. None may be marked. */
void nring_ring_withdraw(struct nring_ring *ring, size_t count)
{
	if (!count)
		return;
	ring->head -= count;
	nring_ring_wipe(ring, ring->head, count);
	nring_ring_publish(ring, ring->head);
}

void nring_ring_clear_marks(struct nring_ring *ring)
{
	size_t used = nring_ring_used(ring);
	size_t first = nring_ring_span(ring, ring->read_tail, used);

	if (first)
		bitmap_clear(ring->marks, nring_ring_slot(ring, ring->read_tail), first);
	if (first < used)
		bitmap_clear(ring->marks, 0, used - first);
}

void nring_ring_flush(struct nring_ring *ring)
{
	size_t used = nring_ring_used(ring);

	nring_ring_clear_marks(ring);
	if (nring_ring_secret(ring, ring->read_tail))
		nring_ring_wipe(ring, ring->read_tail, used);
	nring_ring_publish(ring, ring->head);
	nring_ring_release(ring, used);
}

/* Copies the bytes from @index to @end, without their marks, to the same indices of @spare. */
void nring_ring_copy(const struct nring_ring *ring, struct nring_ring *spare, unsigned long index,
		     unsigned long end)
{
	while (index != end) {
		size_t span = nring_ring_span(ring, index, end - index);

		nring_ring_write(spare, index, nring_ring_at(ring, index), span);
		index += span;
	}
}

/*
 * Moves the waiting bytes into @spare's storage, which must hold them, and
 * leaves @spare with the old storage. Every index keeps its meaning.
 */
void nring_ring_move(struct nring_ring *ring, struct nring_ring *spare)
{
	unsigned long index = ring->read_tail;

	nring_ring_copy(ring, spare, index, ring->head);
	while (index != ring->head) {
		unsigned int shift = index % BITS_PER_LONG;
		size_t count = min_t(size_t, BITS_PER_LONG - shift, ring->head - index);
		unsigned long mask = ~0UL >> (BITS_PER_LONG - count) << shift;

		spare->marks[BIT_WORD(nring_ring_slot(spare, index))] |=
			ring->marks[BIT_WORD(nring_ring_slot(ring, index))] & mask;
		index += count;
	}
	swap(ring->bytes, spare->bytes);
	swap(ring->marks, spare->marks);
	swap(ring->size, spare->size);
}
