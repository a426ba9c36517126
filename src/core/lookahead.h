/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Acting on keys that wait behind a full ring, and remembering which did, so
 * that none acts again when its turn comes. All of it belongs to the producer.
 */
#ifndef NRING_LOOKAHEAD_H
#define NRING_LOOKAHEAD_H

#include "chunk.h"

/* How often the keys can be redefined, and used in between, within one backlog. */
#define NRING_STRETCHES_MAX	32

/* @count bytes that were looked at under @termios. */
struct nring_stretch {
	struct ktermios termios;
	u32 count;
	bool has_keys;
};

/**
 * struct nring_lookahead - the bytes looked at, in the order they will be received
 * @doomed: first come these, which a flush has overtaken
 * @kept: then these, the sum of the stretches
 * @stretches: how many of @stretch are in use
 * @last_is_current: the keys have not changed since the last stretch began
 * @quoted: the last byte looked at was LNEXT
 * @stretch: oldest first
 */
struct nring_lookahead {
	size_t doomed;
	size_t kept;
	unsigned int stretches;
	bool last_is_current;
	bool quoted;
	struct nring_stretch stretch[NRING_STRETCHES_MAX];
};

static inline size_t nring_lookahead_seen(const struct nring_lookahead *ahead)
{
	return ahead->doomed + ahead->kept;
}

/* Forgets what was looked at, and has the next @doomed bytes dropped. */
static inline void nring_lookahead_reset(struct nring_lookahead *ahead, size_t doomed)
{
	ahead->doomed = doomed;
	ahead->kept = 0;
	ahead->stretches = 0;
}

struct nring_term;

enum nring_event nring_look(struct nring_term *term, struct nring_chunk *chunk);
void nring_lookahead_received(struct nring_lookahead *ahead, size_t count);

#endif
