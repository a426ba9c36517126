/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A record of input that was looked at while it waited in the flip buffers: how
 * much, and which of it is to be skipped when it is received, as it has acted, was
 * flushed or is our own echo. All of it belongs to the producer.
 */
#ifndef NRING_LOOKAHEAD_H
#define NRING_LOOKAHEAD_H

#include <linux/types.h>

#define NRING_SKIPS_MAX	16

/* @count bytes, which follow @after others that are kept. */
struct nring_skip {
	u32 after;
	u32 count;
};

/**
 * struct nring_lookahead - the bytes looked at, in the order they will be received
 * @seen: how many
 * @trailing: how many of them follow the last skip
 * @skips: how many of @skip are in use
 * @must_skip: a skip holds a signal key or flushed input
 * @skip: oldest first
 */
struct nring_lookahead {
	u32 seen;
	u32 trailing;
	u8 skips;
	bool must_skip;
	struct nring_skip skip[NRING_SKIPS_MAX];
};

/* How many of the next bytes are to be skipped. */
static inline size_t nring_lookahead_to_skip(const struct nring_lookahead *ahead)
{
	return ahead->skips && !ahead->skip[0].after ? ahead->skip[0].count : 0;
}

/* How many come before the next skip, or else before the first that was not seen. */
static inline size_t nring_lookahead_to_keep(const struct nring_lookahead *ahead)
{
	return ahead->skips ? ahead->skip[0].after : ahead->trailing;
}

/* Whether more can be skipped with no more than @most entries in use. */
static inline bool nring_lookahead_may_skip(const struct nring_lookahead *ahead, unsigned int most)
{
	return ahead->skips < most || !ahead->trailing;
}

static inline void nring_lookahead_keep(struct nring_lookahead *ahead, size_t count)
{
	ahead->seen += count;
	ahead->trailing += count;
}

static inline void nring_lookahead_forget(struct nring_lookahead *ahead)
{
	ahead->seen = 0;
	ahead->trailing = 0;
	ahead->skips = 0;
	ahead->must_skip = false;
}

void nring_lookahead_skip(struct nring_lookahead *ahead, size_t count);
void nring_lookahead_flush(struct nring_lookahead *ahead);
void nring_lookahead_received(struct nring_lookahead *ahead, size_t count);

#endif
