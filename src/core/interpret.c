// SPDX-License-Identifier: GPL-2.0
/* Whether it is a byte's turn yet, and what it then means. */
#include "interpret.h"
#include "store.h"

/*
 * How many plain bytes may enter a ring that is to hold less than @size. While one
 * may, any byte may: enough is held back for the longest that one is stored as.
 */
static size_t room_below(const struct nring_term *term, size_t size)
{
	size_t taken = nring_ring_used(&term->ring) + nring_term_stored_max(term);

	size = min_t(size_t, size, term->ring.size);
	return size > taken ? size - taken : 0;
}

/* A frame is cut at half the ring, so one piece can be read while the next arrives. */
static noinline size_t frame_room(struct nring_term *term, const struct nring_chunk *chunk)
{
	size_t longest = nring_term_capacity(term) / 2, room = room_below(term, SIZE_MAX);
	struct nring_ring *ring = &term->ring;

	if (term->frames->at_breaks && nring_chunk_at_break(chunk)) {
		if (term->frames->is_arriving)
			nring_term_finish_frame(term, 0);
		term->frames->after_break = true;
	}
	if (ring->head - ring->canon_head >= longest)
		nring_term_finish_frame(term, N_RING_FRAME_SPLIT);
	if (!room || !nring_frames_extend(term->frames, chunk->now_ns,
					  chunk->late ? N_RING_FRAME_UNCERTAIN : 0))
		return 0;
	return min_t(size_t, room, longest - (ring->head - ring->canon_head));
}

/* A line goes past the window only as far as the next byte that could end it. */
static noinline size_t long_line_room(const struct nring_term *term,
				      const struct nring_chunk *chunk, size_t limit)
{
	const struct nring_table *table = term->modes.table;
	size_t room = min(limit, room_below(term, SIZE_MAX));

	return min(room, 1 + nring_scan(&table->not_plain, table->action, NRING_DATA, chunk->bytes,
					room));
}

/* Takes an urgent key, which needs no room. */
enum nring_event nring_interpret_key(struct nring_term *term, struct nring_chunk *chunk,
				     struct nring_meaning meaning, bool seen)
{
	enum nring_event event = nring_key_event(meaning.action);

	if (nring_event_signals(event) && !term->signalled) {
		if (chunk->nonblocking)
			return NRING_EVENT_WOULD_FLUSH;
		/* What still waits is older than a new key, and newer than one that has waited. */
		if (!seen && !(term->modes.termios.c_lflag & NOFLSH))
			nring_term_flush_pending(term);
		/* The signal flushes echo, so the key is echoed in the next call. */
		term->signalled = true;
		return event;
	}
	term->signalled = false;
	if (!seen)
		nring_count_error(&term->counters, chunk);
	nring_store_byte(term, chunk, meaning);
	/* Flow control is for the moment of arrival. Later it could stop output for good. */
	return seen || nring_event_signals(event) ? NRING_EVENT_DONE : event;
}

/**
 * nring_interpret() - edit, map and echo some input, if it is its turn
 * @term: the terminal
 * @chunk: the input, advanced past what was taken
 * @limit: the most to take
 * @seen: it has been searched for keys, and its line errors counted
 *
 * Return: what the caller is to do; NRING_EVENT_FULL if the next byte must wait.
 */
enum nring_event nring_interpret(struct nring_term *term, struct nring_chunk *chunk, size_t limit,
				 bool seen)
{
	struct nring_meaning meaning;
	size_t room;

	if (unlikely(term->style == NRING_FRAMES))
		room = frame_room(term, chunk);
	else if (term->modes.verbatim && !chunk->windowed)
		room = room_below(term, term->depth);
	else
		room = room_below(term, NRING_WINDOW);

	if (unlikely(!room) && !term->signalled) {
		if (!nring_term_line_is_alone(term))
			return NRING_EVENT_FULL;
		/* No reader can make room for it, so it takes input even if that is then lost. */
		room = long_line_room(term, chunk, limit);
		if (!room && term->ring.size < term->limit)
			return NRING_EVENT_YIELD;
	}
	if (nring_store_text(term, chunk, min(room, limit)))
		return NRING_EVENT_DONE;

	meaning = nring_chunk_meaning(chunk, &term->modes, term->quoted);
	if (meaning.action >= NRING_FIRST_URGENT)
		return nring_interpret_key(term, chunk, meaning, seen);
	if (meaning.action == NRING_DISCARD && chunk->nonblocking)
		return NRING_EVENT_WOULD_FLUSH;
	if (!seen)
		nring_count_error(&term->counters, chunk);
	return nring_store_byte(term, chunk, meaning);
}
