/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Acting on keys that wait behind a full ring, and remembering which did, so
 * that none acts again when its turn comes. All of it belongs to the producer.
 */
#ifndef NRING_LOOKAHEAD_H
#define NRING_LOOKAHEAD_H

#include "chunk.h"
#include "own_echo.h"

/* How often the keys can be redefined, and used in between, within one backlog. */
#define NRING_STRETCHES_MAX	32

/* @count bytes that were looked at under @termios. */
struct nring_stretch {
	struct ktermios termios;
	u32 count;
	bool has_keys;
	bool is_own_echo;
};

/**
 * struct nring_lookahead - the bytes looked at, in the order they will be received
 * @modes: those in force
 * @counters: the terminal's
 * @doomed: first come these, which a flush has overtaken
 * @kept: then these, the sum of the stretches
 * @signalled: how many of @kept reach to the last key that raised a signal
 * @stretch: oldest first; the caller's memory
 * @capacity: its length
 * @stretches: how many of it are in use
 * @last_is_current: the keys have not changed since the last stretch began
 * @quoted: the last byte looked at was LNEXT
 */
struct nring_lookahead {
	const struct nring_modes *modes;
	struct n_ring_counters *counters;
	size_t doomed;
	size_t kept;
	size_t signalled;
	struct nring_stretch *stretch;
	unsigned int capacity;
	unsigned int stretches;
	bool last_is_current;
	bool quoted;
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
	ahead->signalled = 0;
	ahead->stretches = 0;
}

/* The termios that says which of the oldest stretch were keys, unless the current one does. */
static inline const struct ktermios *nring_lookahead_termios(const struct nring_lookahead *ahead)
{
	return ahead->stretches == 1 && ahead->last_is_current ? NULL : &ahead->stretch[0].termios;
}

enum nring_event nring_lookahead(struct nring_lookahead *ahead, struct nring_own_echo *own,
				 struct nring_chunk *chunk);
void nring_lookahead_received(struct nring_lookahead *ahead, size_t count);
void nring_lookahead_move(struct nring_lookahead *ahead, struct nring_stretch *to,
			  unsigned int capacity);

#endif
