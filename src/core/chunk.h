/* SPDX-License-Identifier: GPL-2.0 */
/* Input as it is offered to the core, and what the core asks for in return. */
#ifndef NRING_CHUNK_H
#define NRING_CHUNK_H

#include <uapi/linux/n_ring.h>

#include "rules.h"

/**
 * struct nring_chunk - input, advanced as the core uses it
 * @bytes: the next byte
 * @flags: TTY_NORMAL, TTY_BREAK... for each byte, or NULL if all are normal
 * @count: bytes left
 * @now_ns: when they arrived; needed in frame mode only
 * @late: they waited behind a backlog
 * @stopped: output is stopped, and a key could start it
 * @injected: they come from TIOCSTI, and overtake any backlog
 * @closing: the port drains at its last close, and lookahead heeds flow control alone
 */
struct nring_chunk {
	const u8 *bytes;
	const u8 *flags;
	size_t count;
	u64 now_ns;
	bool late;
	bool stopped;
	bool injected;
	bool closing;
};

/* After any but the first two, the caller does its part and calls again. */
enum nring_event {
	NRING_EVENT_DONE,	/* the chunk is used up */
	NRING_EVENT_FULL,	/* the rest must wait */
	NRING_EVENT_YIELD,	/* a good moment to send echo and reschedule */
	NRING_EVENT_DISCARD,	/* ^O: drop the output that the driver holds */
	NRING_EVENT_START,
	NRING_EVENT_STOP,
	NRING_EVENT_INTR,
	NRING_EVENT_QUIT,
	NRING_EVENT_SUSP,
	NRING_EVENT_BREAK,	/* SIGINT, but unlike a key it leaves output stopped */
};

static inline enum nring_event nring_urgent_event(u8 action)
{
	return NRING_EVENT_START + (action - NRING_START);
}

static inline bool nring_event_signals(enum nring_event event)
{
	return event >= NRING_EVENT_INTR;
}

static inline void nring_chunk_advance(struct nring_chunk *chunk, size_t count)
{
	chunk->bytes += count;
	chunk->count -= count;
	if (chunk->flags)
		chunk->flags += count;
}

static inline u8 nring_chunk_flag(const struct nring_chunk *chunk)
{
	return chunk->flags ? *chunk->flags : TTY_NORMAL;
}

/* How many of the next @count bytes come before the first line error. */
static inline size_t nring_chunk_normal(const struct nring_chunk *chunk, size_t count)
{
	const u8 *error = chunk->flags ? memchr_inv(chunk->flags, TTY_NORMAL, count) : NULL;

	return error ? error - chunk->flags : count;
}

/* Whether the next byte, seen for the first time, starts output under IXANY. */
static inline bool nring_chunk_starts_output(const struct nring_chunk *chunk,
					     const struct nring_rules *rules, bool quoted)
{
	return chunk->stopped && rules->any_key_starts && nring_chunk_flag(chunk) == TTY_NORMAL &&
	       (quoted || rules->action[*chunk->bytes] < NRING_FIRST_URGENT);
}

static inline void nring_count_error(struct n_ring_counters *counters, u8 flag)
{
	counters->breaks += flag == TTY_BREAK;
	counters->parity_errors += flag == TTY_PARITY;
	counters->framing_errors += flag == TTY_FRAME;
	counters->overruns += flag == TTY_OVERRUN;
}

#endif
