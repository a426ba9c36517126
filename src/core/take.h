/* SPDX-License-Identifier: GPL-2.0 */
/* Input on its way out of the ring, and how long a read waits for it. For the consumer. */
#ifndef NRING_TAKE_H
#define NRING_TAKE_H

#include "term.h"

#define NRING_FOREVER	U64_MAX

/**
 * struct nring_read_wait - what VMIN and VTIME ask of one read
 * @minimum: bytes that satisfy it; with 0, an EOF does too
 * @first_ns: how long it waits for the first byte
 * @between_ns: how long it waits after each byte
 */
struct nring_read_wait {
	unsigned int minimum;
	u64 first_ns;
	u64 between_ns;
};

struct nring_read_wait nring_read_wait(const struct nring_term *term, u32 vtime_unit_us);
unsigned int nring_poll_minimum(const struct nring_term *term);
size_t nring_take(struct nring_term *term, u8 *to, size_t room, bool first, bool *more);

/* nring_take() in canonical mode, when a line is readable: so there is a mark to find. */
static __always_inline size_t nring_take_line(struct nring_term *term, u8 *to, size_t room,
					      bool *more)
{
	struct nring_ring *ring = &term->ring;
	/* One past the room: an EOF there belongs to this read, not to an empty next one. */
	size_t length = nring_ring_to_mark(ring, ring->read_tail, room + 1);
	unsigned long last = ring->read_tail + length;
	bool eof = length <= room && !*nring_ring_at(ring, last);

	*more = !eof && length >= room;
	if (*more) {
		nring_ring_take(ring, to, room);
		return room;
	}

	nring_ring_unmark(ring, last);
	length += !eof;
	nring_ring_take(ring, to, length);
	if (eof) {
		term->eofs_taken++;
		nring_ring_release(ring, 1);
	}
	return length;
}

/* nring_take() for the middle of a long raw read: a whole chunk with more behind it, or false. */
static __always_inline bool nring_take_full_call(struct nring_term *term, u8 *to, size_t room)
{
	struct nring_ring *ring = &term->ring;

	if (room != NRING_READ_SIZE || term->style != NRING_STREAM ||
	    nring_ring_readable(ring) <= NRING_READ_SIZE ||
	    nring_ring_span(ring, ring->read_tail, room) != room ||
	    nring_ring_secret(ring, ring->read_tail))
		return false;
	memcpy(to, nring_ring_at(ring, ring->read_tail), NRING_READ_SIZE);
	nring_ring_release(ring, NRING_READ_SIZE);
	return true;
}

#endif
