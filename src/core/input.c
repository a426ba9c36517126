// SPDX-License-Identifier: GPL-2.0
/* Settles for each byte whether it fits, what it means, and whether its key has acted. */
#include "input.h"
#include "store.h"

/* Input between yields, as a part of the echo queue: its echo must fit. */
#define ECHO_BATCH_DIVISOR	4
#define SILENT_BATCH		4096

static void finish_frame(struct nring_term *term, u32 flags)
{
	if (!nring_frames_finish(term->frames, &term->ring, flags))
		return;
	term->counters.frames++;
	term->counters.uncertain_frames += !!(term->frames->arriving.flags & N_RING_FRAME_UNCERTAIN);
}

/* Ends the arriving frame if nothing has come for a gap by @now_ns. U64_MAX: nothing ever will. */
void nring_input_silence(struct nring_term *term, u64 now_ns)
{
	const struct nring_frames *frames = term->frames;

	if (term->style != NRING_FRAMES || !frames->is_arriving)
		return;
	if (now_ns == U64_MAX || (frames->gap_ns && now_ns >= nring_frames_deadline(frames)))
		finish_frame(term, 0);
}

/*
 * How many bytes may enter the arriving frame, given @room in the ring. A frame is
 * cut at half the ring, so one piece can be read while the next arrives.
 */
static noinline size_t frame_room(struct nring_term *term, const struct nring_chunk *chunk,
				  size_t room)
{
	struct nring_ring *ring = &term->ring;
	size_t longest = nring_term_capacity(term) / 2;

	if (term->frames->at_breaks && nring_chunk_at_break(chunk)) {
		if (term->frames->is_arriving)
			finish_frame(term, 0);
		term->frames->after_break = true;
	}
	if (ring->head - ring->canon_head >= longest)
		finish_frame(term, N_RING_FRAME_SPLIT);
	if (!room || !nring_frames_extend(term->frames, chunk->now_ns,
					  chunk->late ? N_RING_FRAME_UNCERTAIN : 0))
		return 0;
	return min_t(size_t, room, longest - (ring->head - ring->canon_head));
}

/*
 * How many plain bytes may enter. While one may, any byte may: enough is held
 * back for the longest thing that one byte is stored as.
 */
static size_t room_for_input(struct nring_term *term, const struct nring_chunk *chunk)
{
	size_t held_back = term->modes.termios.c_iflag & PARMRK ? NRING_ERROR_MARK_LENGTH : 1;
	size_t free = nring_ring_free(&term->ring);
	size_t room = free > held_back ? free - held_back : 0;

	return unlikely(term->style == NRING_FRAMES) ? frame_room(term, chunk, room) : room;
}

/* No reader can make room for a line that fills the ring, so it takes input regardless. */
static bool line_fills_ring(const struct nring_term *term)
{
	return term->style == NRING_LINES &&
	       nring_ring_used(&term->ring) == nring_line_length(&term->line);
}

static bool may_enter_full_ring(const struct nring_term *term, const struct nring_chunk *chunk)
{
	/* Lookahead never sees injected bytes, and an urgent one needs no room. */
	return term->signalled || line_fills_ring(term) ||
	       (chunk->injected && !term->quoted &&
		term->modes.table->action[*chunk->bytes] >= NRING_FIRST_URGENT);
}

/* Takes some of the next @limit bytes, which are seen for the first time: their keys act. */
static enum nring_event input_fresh(struct nring_term *term, struct nring_chunk *chunk,
				    size_t limit)
{
	struct nring_meaning meaning;
	enum nring_event event;
	size_t room;

	if (nring_chunk_starts_output(chunk, &term->modes, term->quoted))
		return NRING_EVENT_START;
	room = room_for_input(term, chunk);
	if (!room && !may_enter_full_ring(term, chunk))
		return NRING_EVENT_FULL;
	if (nring_store_text(term, chunk, min(room, limit)))
		return NRING_EVENT_DONE;

	meaning = nring_chunk_meaning(chunk, &term->modes, term->quoted);
	event = nring_key_event(meaning.action);
	if (nring_event_signals(event)) {
		/* The signal flushes echo, so the key takes its turn in the next call. */
		term->signalled = !term->signalled;
		term->quoted = false;
		term->discarding = false;
		if (term->signalled)
			return event;
		event = NRING_EVENT_DONE;
	}
	nring_count_error(&term->counters, chunk);
	return nring_store_byte(term, chunk, meaning) ?: event;
}

/* Likewise, on a port that hears what it sends. */
static noinline enum nring_event input_from_bus(struct nring_term *term,
						struct nring_chunk *chunk, size_t limit)
{
	size_t foreign = nring_chunk_foreign(chunk);

	if (foreign)
		return input_fresh(term, chunk, min(limit, foreign));
	nring_chunk_advance(chunk, nring_own_echo_judge(term->own_echo, chunk));
	return NRING_EVENT_DONE;
}

/* Takes some of the next @limit bytes, whose keys have acted and were those of @keys. */
static enum nring_event input_again(struct nring_term *term, struct nring_chunk *chunk,
				    size_t limit, const struct ktermios *keys)
{
	size_t room = room_for_input(term, chunk);
	struct nring_meaning meaning;

	if (!room && !line_fills_ring(term))
		return NRING_EVENT_FULL;
	if ((!keys || !term->ahead.stretch[0].has_keys) &&
	    nring_store_text(term, chunk, min(room, limit)))
		return NRING_EVENT_DONE;

	if (keys && nring_chunk_flag(chunk) != TTY_NORMAL)
		meaning = nring_flagged_meaning(chunk, keys);
	else if (keys && !term->quoted)
		meaning = nring_modes_classify(keys, &term->modes.termios, *chunk->bytes);
	else
		meaning = nring_chunk_meaning(chunk, &term->modes, term->quoted);
	return nring_store_byte(term, chunk, meaning);
}

/* The one place that settles what lookahead has already done with the next bytes. */
static noinline enum nring_event input_seen(struct nring_term *term, struct nring_chunk *chunk,
					    size_t limit)
{
	struct nring_lookahead *ahead = &term->ahead;
	enum nring_event event = NRING_EVENT_DONE;
	size_t offered = chunk->count;

	if (ahead->doomed) {
		limit = min(ahead->doomed, offered);
		ahead->doomed -= limit;
		nring_chunk_advance(chunk, limit);
		return event;
	}

	limit = min_t(size_t, limit, ahead->stretch[0].count);
	if (ahead->stretch[0].is_own_echo)
		nring_chunk_advance(chunk, limit);
	else
		event = input_again(term, chunk, limit, nring_lookahead_termios(ahead));
	nring_lookahead_received(ahead, offered - chunk->count);
	return event;
}

static enum nring_event input_until_event(struct nring_term *term, struct nring_chunk *chunk)
{
	size_t batch = term->modes.may_echo ? term->echo.queue.size / ECHO_BATCH_DIVISOR :
					      SILENT_BATCH;
	size_t yield_at = chunk->count > batch ? chunk->count - batch : 0;
	enum nring_event event = NRING_EVENT_DONE;

	while (chunk->count > yield_at && !event) {
		size_t limit = chunk->count - yield_at;

		if (unlikely(nring_lookahead_seen(&term->ahead)) && !chunk->injected)
			event = input_seen(term, chunk, limit);
		else if (unlikely(term->own_echo) && !chunk->injected)
			event = input_from_bus(term, chunk, limit);
		else
			event = input_fresh(term, chunk, limit);
	}
	return !event && chunk->count ? NRING_EVENT_YIELD : event;
}

static __always_inline void ready_modes(struct nring_term *term, const struct nring_chunk *chunk)
{
	if (unlikely(term->modes.stale))
		nring_term_compile(term);
	if (chunk->count >= NRING_FILTER_MIN && unlikely(!term->modes.table->has_filters))
		nring_modes_make_filters(&term->modes);
}

/**
 * nring_input() - take input until something needs the caller
 * @term: the terminal
 * @chunk: the input, advanced past what was taken
 *
 * On a signal's event the caller flushes, unless NOFLSH is set. Nothing else may
 * change between the calls for one chunk.
 *
 * Return: what the caller is to do.
 */
enum nring_event nring_input(struct nring_term *term, struct nring_chunk *chunk)
{
	struct nring_ring *ring = &term->ring;
	size_t offered = chunk->count;
	enum nring_event event;

	ready_modes(term, chunk);
	if (term->style == NRING_FRAMES)
		nring_input_silence(term, chunk->now_ns);
	event = input_until_event(term, chunk);

	term->counters.bytes_in += offered - chunk->count;
	nring_store_account(term);
	if (term->style != NRING_FRAMES)
		nring_ring_publish(ring, term->style == NRING_LINES ? term->line.start : ring->head);
	else if (event == NRING_EVENT_FULL)
		term->frames->arriving.flags |= N_RING_FRAME_UNCERTAIN;
	return event;
}

/* As nring_lookahead(), for input that nring_input() will be offered later. */
enum nring_event nring_look(struct nring_term *term, struct nring_chunk *chunk)
{
	struct nring_lookahead *ahead = &term->ahead;
	size_t doomed = ahead->doomed;
	enum nring_event event;

	ready_modes(term, chunk);
	if (!ahead->kept)
		ahead->quoted = term->quoted;
	event = nring_lookahead(ahead, term->own_echo, chunk);
	/* The byte that a pending LNEXT was for has gone. */
	if (ahead->doomed != doomed)
		term->quoted = false;
	return event;
}
