// SPDX-License-Identifier: GPL-2.0
/* Sending each byte on its way: to be interpreted now, to wait, or to act out of turn. */
#include "input.h"
#include "interpret.h"
#include "store.h"

/* Input between yields, as a part of the echo queue: its echo must fit. */
#define ECHO_YIELD_DIVISOR	4
#define SILENT_YIELD_BYTES	4096
/* Flow control can do without a record, so it leaves some for what cannot. */
#define FLOW_SKIPS_MAX		(NRING_SKIPS_MAX / 2)

/* Ends the arriving frame if nothing has come for a gap by @now_ns. U64_MAX: nothing ever will. */
void nring_input_silence(struct nring_term *term, u64 now_ns)
{
	const struct nring_frames *frames = term->frames;

	if (term->style != NRING_FRAMES || !frames->is_arriving)
		return;
	if (now_ns == U64_MAX || (frames->gap_ns && now_ns >= nring_frames_deadline(frames)))
		nring_term_finish_frame(term, 0);
}

/* Whether the next byte to arrive follows an LNEXT. */
static bool arrives_quoted(const struct nring_term *term)
{
	return nring_term_has_pending(term) ? term->last_quotes : term->quoted;
}

/* How many of the next @limit bytes are surely no keys, and have no line error. */
static size_t count_keyless(const struct nring_term *term, const struct nring_chunk *chunk,
			    size_t limit)
{
	const struct nring_table *table = term->modes.table;

	return nring_scan(&table->keys, table->action, NRING_FIRST_KEY, chunk->bytes,
			  nring_chunk_normal(chunk, limit));
}

/* Has an urgent key act ahead of the input that waits. */
static enum nring_event act_early(struct nring_term *term, struct nring_chunk *chunk,
				  struct nring_meaning meaning)
{
	bool quoted = term->quoted && nring_term_has_pending(term);
	size_t offered = chunk->count;
	enum nring_event event = nring_interpret_key(term, chunk, meaning, false);

	/* That LNEXT is for the oldest byte that waits. */
	if (chunk->count != offered) {
		term->quoted = quoted;
		term->last_quotes = false;
	}
	term->counters.lookahead_keys += event >= NRING_EVENT_START;
	return event;
}

/* Adds some of the next @limit bytes to the backlog. Unless they were @seen, their keys act. */
static noinline enum nring_event set_aside(struct nring_term *term, struct nring_chunk *chunk,
					   size_t limit, bool seen)
{
	size_t room = nring_term_backlog_room(term), needed = 1, count;
	size_t free = nring_ring_free(&term->backlog);
	bool quoted = arrives_quoted(term);
	struct nring_meaning meaning = nring_chunk_meaning(chunk, &term->modes, quoted);

	if (!seen && meaning.action >= NRING_FIRST_URGENT)
		return act_early(term, chunk, meaning);
	if (nring_chunk_flag(chunk) != TTY_NORMAL)
		needed = NRING_FLAGGED_LENGTH;
	if (room < needed)
		return NRING_EVENT_FULL;
	if (free < needed)
		return term->limit ? NRING_EVENT_GROW : NRING_EVENT_FULL;

	limit = min(limit, min(room, free));
	if (seen) {
		count = nring_chunk_normal(chunk, limit);
	} else {
		count = quoted ? 0 : count_keyless(term, chunk, limit);
		term->last_quotes = meaning.action == NRING_LNEXT;
		nring_count_error(&term->counters, chunk);
	}
	if (needed == NRING_FLAGGED_LENGTH)
		nring_backlog_put_flagged(&term->backlog, chunk);
	else
		nring_backlog_put(&term->backlog, chunk, count ?: 1);
	if (term->modes.secret)
		nring_ring_keep_secret(&term->backlog);
	return NRING_EVENT_DONE;
}

/* Takes some of the next @limit bytes. */
static __always_inline enum nring_event receive_some(struct nring_term *term,
						     struct nring_chunk *chunk, size_t limit,
						     bool seen)
{
	enum nring_event event = NRING_EVENT_FULL;

	if (unlikely(chunk->stopped) && !seen &&
	    nring_chunk_starts_output(chunk, &term->modes, arrives_quoted(term)))
		return NRING_EVENT_START;
	if (likely(!nring_backlog_length(&term->backlog) && !chunk->to_backlog))
		event = nring_interpret(term, chunk, limit, seen);
	return event == NRING_EVENT_FULL ? set_aside(term, chunk, limit, seen) : event;
}

/* Likewise, on a port that hears what it sends. */
static noinline enum nring_event receive_from_bus(struct nring_term *term,
						  struct nring_chunk *chunk, size_t limit)
{
	size_t foreign = nring_chunk_foreign(chunk);

	if (foreign)
		return receive_some(term, chunk, min(limit, foreign), false);
	nring_chunk_advance(chunk, nring_own_echo_match(term->own_echo, chunk));
	return NRING_EVENT_DONE;
}

/* Likewise, for input that lookahead has seen. */
static noinline enum nring_event receive_seen(struct nring_term *term, struct nring_chunk *chunk,
					      size_t limit)
{
	struct nring_lookahead *ahead = &term->ahead;
	size_t offered = chunk->count, skipped = nring_lookahead_to_skip(ahead);
	enum nring_event event = NRING_EVENT_DONE;

	if (skipped)
		nring_chunk_advance(chunk, min(skipped, offered));
	else
		event = receive_some(term, chunk, min(limit, nring_lookahead_to_keep(ahead)), true);
	nring_lookahead_received(ahead, offered - chunk->count);
	return event;
}

static __always_inline void ready_modes(struct nring_term *term, size_t count)
{
	if (unlikely(term->modes.stale))
		nring_modes_compile(&term->modes);
	if (count >= NRING_FILTER_MIN && unlikely(!term->modes.table->has_filters))
		nring_modes_make_filters(&term->modes);
}

static size_t bytes_per_yield(const struct nring_term *term)
{
	return term->modes.may_echo ?
	       term->echo.queue.size / ECHO_YIELD_DIVISOR : SILENT_YIELD_BYTES;
}

static __always_inline enum nring_event publish(struct nring_term *term, enum nring_event event)
{
	struct nring_ring *ring = &term->ring;

	nring_store_account(term);
	if (term->style != NRING_FRAMES)
		nring_ring_publish(ring,
				   term->style == NRING_LINES ? term->line.start : ring->head);
	else if (event == NRING_EVENT_FULL)
		nring_frames_mark_uncertain(term->frames);
	return event;
}

/**
 * nring_input() - take input until something needs the caller
 * @term: the terminal
 * @chunk: the input, advanced past what was taken
 *
 * On a signal's event the caller calls nring_term_flush(), unless NOFLSH is set.
 * Nothing else may change between the calls for one chunk.
 *
 * Return: what the caller is to do.
 */
enum nring_event nring_input(struct nring_term *term, struct nring_chunk *chunk)
{
	size_t offered = chunk->count, yield_at = offered - min(offered, bytes_per_yield(term));
	enum nring_event event = NRING_EVENT_DONE;

	ready_modes(term, offered);
	if (term->style == NRING_FRAMES)
		nring_input_silence(term, chunk->now_ns);

	while (chunk->count > yield_at && !event) {
		size_t limit = chunk->count - yield_at;

		if (unlikely(term->ahead.seen) && !chunk->injected)
			event = receive_seen(term, chunk, limit);
		else if (unlikely(term->own_echo) && !chunk->injected)
			event = receive_from_bus(term, chunk, limit);
		else
			event = receive_some(term, chunk, limit, false);
	}
	term->counters.bytes_in += offered - chunk->count;
	return publish(term, !event && chunk->count ? NRING_EVENT_YIELD : event);
}

/* As nring_input(), from the backlog. @chunk only gives the circumstances. */
enum nring_event nring_input_backlog(struct nring_term *term, struct nring_chunk *chunk)
{
	struct nring_ring *backlog = &term->backlog;
	enum nring_event event = NRING_EVENT_DONE;
	size_t until_yield = bytes_per_yield(term), offered;

	if (chunk->to_backlog)
		return NRING_EVENT_FULL;
	ready_modes(term, nring_backlog_length(backlog));
	while (nring_backlog_length(backlog) && !event) {
		nring_backlog_peek(backlog, chunk, until_yield);
		offered = chunk->count;
		while (chunk->count && !event)
			event = nring_interpret(term, chunk, chunk->count, true);
		nring_backlog_consume(backlog, offered - chunk->count, term->modes.secret);
		until_yield -= offered;
		if (!until_yield && !event)
			event = NRING_EVENT_YIELD;
	}
	return publish(term, event);
}

/* Whether a key is to act at all, given that it must not act again at its turn. */
static bool acts_from_flip_buffers(const struct nring_term *term, const struct nring_chunk *chunk,
				   u8 action)
{
	if (action < NRING_FIRST_URGENT)
		return false;
	if (!nring_event_signals(nring_key_event(action)))
		return true;
	return !chunk->closing && (!(term->modes.termios.c_lflag & NOFLSH) ||
				   nring_lookahead_may_skip(&term->ahead, NRING_SKIPS_MAX));
}

static enum nring_event look_at_key(struct nring_term *term, struct nring_chunk *chunk,
				    struct nring_meaning meaning)
{
	struct nring_lookahead *ahead = &term->ahead;
	bool signals = term->signalled;
	enum nring_event event = act_early(term, chunk, meaning);

	if (term->signalled)
		return event;
	ahead->must_skip |= signals;
	if (signals || nring_lookahead_may_skip(ahead, FLOW_SKIPS_MAX))
		nring_lookahead_skip(ahead, 1);
	else
		nring_lookahead_keep(ahead, 1);
	return event;
}

/* Looks at some of the next @limit bytes, which are not our own echo. */
static enum nring_event look_at(struct nring_term *term, struct nring_chunk *chunk, size_t limit)
{
	bool quoted = arrives_quoted(term) && !chunk->closing;
	struct nring_meaning meaning = nring_chunk_meaning(chunk, &term->modes, quoted);
	size_t count;

	if (nring_chunk_starts_output(chunk, &term->modes, quoted))
		return NRING_EVENT_START;
	if (acts_from_flip_buffers(term, chunk, meaning.action))
		return look_at_key(term, chunk, meaning);

	count = (quoted ? 0 : count_keyless(term, chunk, limit)) ?: 1;
	term->last_quotes = meaning.action == NRING_LNEXT;
	nring_count_error(&term->counters, chunk);
	nring_lookahead_keep(&term->ahead, count);
	nring_chunk_advance(chunk, count);
	return NRING_EVENT_DONE;
}

/**
 * nring_look() - have the keys act in input that nring_input() will be offered later
 * @term: the terminal
 * @chunk: the input, which directly follows what was last looked at
 *
 * Return: an urgent key's event, or NRING_EVENT_DONE.
 */
enum nring_event nring_look(struct nring_term *term, struct nring_chunk *chunk)
{
	enum nring_event event = NRING_EVENT_DONE;

	ready_modes(term, chunk->count);
	while (chunk->count && !event) {
		size_t count = term->own_echo ? nring_chunk_foreign(chunk) : chunk->count;

		if (count) {
			event = look_at(term, chunk, count);
		} else if (nring_lookahead_may_skip(&term->ahead, NRING_SKIPS_MAX)) {
			count = nring_own_echo_match(term->own_echo, chunk);
			nring_lookahead_skip(&term->ahead, count);
			nring_chunk_advance(chunk, count);
		} else {
			chunk->foreign_end = chunk->bytes + chunk->count;
		}
	}
	return event;
}
