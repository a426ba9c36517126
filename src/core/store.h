/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Putting input into the ring and its echo into the queue, once it is settled
 * what each byte means. For the producer.
 */
#ifndef NRING_STORE_H
#define NRING_STORE_H

#include "term.h"

/* Due before stored bytes are published or erased. */
static inline void nring_store_account(struct nring_term *term)
{
	size_t used = nring_term_held(term);

	if (used > term->counters.high_water)
		term->counters.high_water = used;
	if (term->modes.secret)
		nring_ring_keep_secret(&term->ring);
}

/* Both advance @chunk past what they have dealt with. */
size_t nring_store_text(struct nring_term *term, struct nring_chunk *chunk, size_t limit);
enum nring_event nring_store_byte(struct nring_term *term, struct nring_chunk *chunk,
				  struct nring_meaning meaning);

#endif
