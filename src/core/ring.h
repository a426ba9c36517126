/* SPDX-License-Identifier: GPL-2.0 */
/* A byte ring with a mark bit for each byte, for one producer and one consumer. */
#ifndef NRING_RING_H
#define NRING_RING_H

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>
#include <asm/barrier.h>

/* What the tty core reads at a time. Only speed depends on it. */
#define NRING_READ_SIZE	64

/**
 * struct nring_ring - indices only grow, may overflow, and are masked at use
 * @bytes: @size bytes
 * @marks: @size bits, all clear outside the waiting bytes
 * @size: a power of two; changes only with both sides held off
 * @head: the next byte goes here; the producer's alone
 * @canon_head: bytes before it may be consumed, those after it can still be
 *	taken back; written by the producer
 * @secret_end: bytes before it are wiped as they leave; written by the producer
 * @read_tail: the next byte to consume; written by the consumer
 */
struct nring_ring {
	u8 *bytes;
	unsigned long *marks;
	unsigned long size;
	unsigned long head;
	unsigned long canon_head;
	unsigned long secret_end;
	unsigned long read_tail;
};

static inline unsigned long nring_ring_slot(const struct nring_ring *ring, unsigned long index)
{
	return index & (ring->size - 1);
}

static inline u8 *nring_ring_at(const struct nring_ring *ring, unsigned long index)
{
	return ring->bytes + nring_ring_slot(ring, index);
}

/* How many of @count bytes from @index lie before the wrap. */
static inline size_t nring_ring_span(const struct nring_ring *ring, unsigned long index,
				     size_t count)
{
	return min_t(size_t, count, ring->size - nring_ring_slot(ring, index));
}

static inline bool nring_ring_before(unsigned long index, unsigned long other)
{
	return (long)(index - other) < 0;
}

/* For the producer. */
static inline size_t nring_ring_used(const struct nring_ring *ring)
{
	/* Pairs with nring_ring_release(): the consumer is done with those slots. */
	return ring->head - smp_load_acquire(&ring->read_tail);
}

static inline size_t nring_ring_free(const struct nring_ring *ring)
{
	return ring->size - nring_ring_used(ring);
}

static inline void nring_ring_put(struct nring_ring *ring, u8 byte)
{
	*nring_ring_at(ring, ring->head++) = byte;
}

static __always_inline void nring_ring_write(struct nring_ring *ring, unsigned long index,
					     const u8 *bytes, size_t count)
{
	size_t first = nring_ring_span(ring, index, count);

	memcpy(nring_ring_at(ring, index), bytes, first);
	if (unlikely(first < count))
		memcpy(ring->bytes, bytes + first, count - first);
}

static __always_inline void nring_ring_append(struct nring_ring *ring, const u8 *bytes,
					      size_t count)
{
	nring_ring_write(ring, ring->head, bytes, count);
	ring->head += count;
}

/* Marks change atomically, since the two sides can share a word of them. */
static inline void nring_ring_mark(struct nring_ring *ring, unsigned long index)
{
	set_bit(nring_ring_slot(ring, index), ring->marks);
}

static inline void nring_ring_unmark(struct nring_ring *ring, unsigned long index)
{
	clear_bit(nring_ring_slot(ring, index), ring->marks);
}

static inline bool nring_ring_marked(const struct nring_ring *ring, unsigned long index)
{
	return test_bit(nring_ring_slot(ring, index), ring->marks);
}

static inline void nring_ring_publish(struct nring_ring *ring, unsigned long index)
{
	/* Pairs with nring_ring_readable(): bytes, marks and frames come first. */
	smp_store_release(&ring->canon_head, index);
}

/* Exact for the consumer, and a snapshot for anyone else. */
static inline size_t nring_ring_readable(const struct nring_ring *ring)
{
	/* Pairs with nring_ring_release(), so the tail is never the newer index. */
	unsigned long tail = smp_load_acquire(&ring->read_tail);

	/* Pairs with nring_ring_publish(). */
	return smp_load_acquire(&ring->canon_head) - tail;
}

static inline void nring_ring_release(struct nring_ring *ring, size_t count)
{
	/* Pairs with nring_ring_used() and nring_ring_readable(). */
	smp_store_release(&ring->read_tail, ring->read_tail + count);
}

/* Whether the byte at @index is to be wiped. */
static inline bool nring_ring_secret(const struct nring_ring *ring, unsigned long index)
{
	return READ_ONCE(ring->secret_end) - index - 1 < ring->size;
}

static inline void nring_ring_keep_secret(struct nring_ring *ring)
{
	WRITE_ONCE(ring->secret_end, ring->head);
}

/*
 * How many of @count bytes from @index come before the first mark. Unlike
 * find_next_bit(), this may run while the producer sets later marks.
 */
static inline size_t nring_ring_to_mark(const struct nring_ring *ring, unsigned long index,
					size_t count)
{
	size_t distance = 0;

	while (distance < count) {
		unsigned long slot = nring_ring_slot(ring, index + distance);
		unsigned long word = READ_ONCE(ring->marks[BIT_WORD(slot)]);

		word >>= slot % BITS_PER_LONG;
		if (word)
			return min_t(size_t, count, distance + __ffs(word));
		distance += BITS_PER_LONG - slot % BITS_PER_LONG;
	}
	return count;
}

void nring_ring_wipe(struct nring_ring *ring, unsigned long index, size_t count);

/* Consumes @count bytes into @to. */
static __always_inline void nring_ring_take(struct nring_ring *ring, u8 *to, size_t count)
{
	unsigned long tail = ring->read_tail;
	size_t first = nring_ring_span(ring, tail, count);

	/* With a constant size the commonest copy is a few moves. */
	if (first == NRING_READ_SIZE && count == NRING_READ_SIZE) {
		u8 *from = nring_ring_at(ring, tail);

		memcpy(to, from, NRING_READ_SIZE);
		if (nring_ring_secret(ring, tail))
			memzero_explicit(from, NRING_READ_SIZE);
	} else {
		memcpy(to, nring_ring_at(ring, tail), first);
		if (unlikely(first < count))
			memcpy(to + first, ring->bytes, count - first);
		if (nring_ring_secret(ring, tail))
			nring_ring_wipe(ring, tail, count);
	}
	nring_ring_release(ring, count);
}

void nring_ring_truncate(struct nring_ring *ring, unsigned long head);

/* These need both sides held off. */
void nring_ring_withdraw(struct nring_ring *ring, size_t count);
void nring_ring_clear_marks(struct nring_ring *ring);
void nring_ring_flush(struct nring_ring *ring);
void nring_ring_copy(const struct nring_ring *ring, struct nring_ring *spare, unsigned long index,
		     unsigned long end);
void nring_ring_move(struct nring_ring *ring, struct nring_ring *spare);

#endif
