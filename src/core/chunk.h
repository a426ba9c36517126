/* SPDX-License-Identifier: GPL-2.0 */
/* Input as it is offered to the core, and what the core asks for in return. */
#ifndef NRING_CHUNK_H
#define NRING_CHUNK_H

#include <uapi/linux/n_ring.h>

#include "modes.h"

/**
 * struct nring_chunk - input, advanced as the core uses it
 * @bytes: the next byte
 * @flags: TTY_NORMAL, TTY_BREAK... for each byte, or NULL if all are normal
 * @count: bytes left
 * @start: where @bytes began, or NULL
 * @foreign_end: bytes before it are known not to be our own echo; starts as NULL
 * @now_ns: when they arrived; needed only for frames and own echo
 * @late: they waited behind a backlog
 * @stopped: output is stopped, and a key could start it
 * @injected: they come from TIOCSTI or a paste, and overtake the flip buffers
 * @windowed: even if they are verbatim, they enter the ring no further than the window
 * @to_backlog: they are not to be interpreted now, whatever room there is
 * @nonblocking: the caller cannot wait for a reader, as a flush or growth may have to
 * @closing: the port drains at its last close, and lookahead heeds flow control alone
 * @flags_transfers: the driver reports a break on every byte of the next transfer
 */
struct nring_chunk {
	const u8 *bytes;
	const u8 *flags;
	size_t count;
	const u8 *start;
	const u8 *foreign_end;
	u64 now_ns;
	bool late;
	bool stopped;
	bool injected;
	bool windowed;
	bool to_backlog;
	bool nonblocking;
	bool closing;
	bool flags_transfers;
};

/* After any but the first three, the caller does its part and calls again. */
enum nring_event {
	NRING_EVENT_DONE,	/* the chunk is used up */
	NRING_EVENT_FULL,	/* the rest must wait */
	NRING_EVENT_WOULD_FLUSH, /* the next byte is for another caller to bring */
	NRING_EVENT_GROW,	/* the backlog needs more memory; without it, as FULL */
	NRING_EVENT_YIELD,	/* a good moment to send echo and reschedule */
	NRING_EVENT_DISCARD,	/* ^O: drop the output that the driver holds */
	NRING_EVENT_START,
	NRING_EVENT_STOP,
	NRING_EVENT_INTR,
	NRING_EVENT_QUIT,
	NRING_EVENT_SUSP,
	NRING_EVENT_BREAK,	/* SIGINT, but unlike a key it leaves output stopped */
};

/* What an enum nring_action asks for the first time that its byte is seen. */
static inline enum nring_event nring_key_event(u8 action)
{
	return action < NRING_FIRST_URGENT ? NRING_EVENT_DONE :
					     NRING_EVENT_START + (action - NRING_START);
}

static inline bool nring_event_ends_chunk(enum nring_event event)
{
	return event <= NRING_EVENT_WOULD_FLUSH;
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
					     const struct nring_modes *modes, bool quoted)
{
	return chunk->stopped && modes->any_key_starts && nring_chunk_flag(chunk) == TTY_NORMAL &&
	       (quoted || modes->table->action[*chunk->bytes] < NRING_FIRST_URGENT);
}

/* How many bytes at the front are known not to be our own echo. */
static inline size_t nring_chunk_foreign(const struct nring_chunk *chunk)
{
	return chunk->foreign_end && chunk->foreign_end > chunk->bytes ?
	       chunk->foreign_end - chunk->bytes : 0;
}

/* Whether the next byte reports a break that the byte before it has not. */
static inline bool nring_chunk_at_break(const struct nring_chunk *chunk)
{
	if (nring_chunk_flag(chunk) != TTY_BREAK)
		return false;
	return !chunk->start || chunk->bytes == chunk->start || chunk->flags[-1] != TTY_BREAK ||
	       (!chunk->flags_transfers && !*chunk->bytes);
}

/* Whether the next byte only stands for a break, and is no data that came with one. */
static inline bool nring_chunk_bare_break(const struct nring_chunk *chunk)
{
	return nring_chunk_at_break(chunk) && !*chunk->bytes &&
	       (!chunk->flags_transfers || chunk->count == 1 || chunk->flags[1] != TTY_BREAK);
}

/* What the next byte means under the modes in force. */
static inline struct nring_meaning nring_chunk_meaning(const struct nring_chunk *chunk,
						       const struct nring_modes *modes, bool quoted)
{
	if (unlikely(nring_chunk_flag(chunk) != TTY_NORMAL))
		return (struct nring_meaning){
			*chunk->flags == TTY_BREAK && nring_modes_break_signals(&modes->termios) ?
			NRING_BREAK : NRING_ERROR, *chunk->bytes
		};
	if (unlikely(quoted))
		return (struct nring_meaning){
			NRING_DATA, nring_modes_fold(&modes->termios, *chunk->bytes)
		};
	return nring_modes_meaning(modes, *chunk->bytes);
}

static inline void nring_count_error(struct n_ring_counters *counters,
				     const struct nring_chunk *chunk)
{
	u8 flag = nring_chunk_flag(chunk);

	if (likely(flag == TTY_NORMAL))
		return;
	counters->breaks += nring_chunk_at_break(chunk);
	counters->parity_errors += flag == TTY_PARITY;
	counters->framing_errors += flag == TTY_FRAME;
	counters->overruns += flag == TTY_OVERRUN;
}

#endif
