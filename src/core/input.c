// SPDX-License-Identifier: GPL-2.0
#include "edit.h"
#include "input.h"

/* Input between yields, as a part of the echo queue: its echo must fit. */
#define ECHO_BATCH_DIVISOR	4
/* A line error under PARMRK: 0xff, 0, the byte. */
#define ERROR_MARK_LENGTH	3

static void finish_frame(struct nring_term *term, u32 flags)
{
	term->counters.frames += nring_frames_finish(term->frames, &term->ring, flags);
}

/* Ends the arriving frame if nothing has come for a gap by @now_ns. */
void nring_input_silence(struct nring_term *term, u64 now_ns)
{
	if (term->style == NRING_FRAMES && term->frames->is_arriving &&
	    now_ns >= nring_frames_deadline(term->frames))
		finish_frame(term, 0);
}

/* A frame is cut at half the ring, so one piece can be read while the next arrives. */
static size_t frame_room(struct nring_term *term, const struct nring_chunk *chunk)
{
	struct nring_ring *ring = &term->ring;
	size_t longest = ring->size / 2;

	if (ring->head - ring->canon_head >= longest)
		finish_frame(term, N_RING_FRAME_SPLIT);
	if (!nring_frames_extend(term->frames, chunk->now_ns,
				 chunk->late ? N_RING_FRAME_UNCERTAIN : 0))
		return 0;
	return longest - (ring->head - ring->canon_head);
}

/*
 * How many plain bytes may enter. While one may, any byte may: enough is held
 * back for the longest thing that one byte is stored as.
 */
static size_t room_for_input(struct nring_term *term, const struct nring_chunk *chunk)
{
	size_t held_back = term->rules.termios.c_iflag & PARMRK ? ERROR_MARK_LENGTH : 1;
	size_t free = nring_ring_free(&term->ring);

	if (free <= held_back)
		return 0;
	if (unlikely(term->style == NRING_FRAMES)) {
		size_t in_frame = frame_room(term, chunk);

		return min(free - held_back, in_frame);
	}
	return free - held_back;
}

/* No reader can make room for a line that fills the ring, so it takes input regardless. */
static bool line_fills_ring(const struct nring_term *term)
{
	return term->style == NRING_LINES &&
	       nring_ring_used(&term->ring) == nring_line_length(&term->line);
}

/* Whether @count bytes fit and leave a slot to end the line. If not, one is lost. */
static bool fits_or_drop(struct nring_term *term, size_t count)
{
	if (likely(nring_ring_free(&term->ring) > count))
		return true;

	term->counters.input_dropped++;
	if (term->rules.termios.c_iflag & IMAXBEL)
		nring_echo_byte(&term->echo, '\a');
	return false;
}

/* Due before stored bytes are published or erased. */
static void account_stored(struct nring_term *term)
{
	size_t used = nring_ring_used(&term->ring);

	if (used > term->counters.high_water)
		term->counters.high_water = used;
	if (term->rules.secret)
		nring_ring_keep_secret(&term->ring);
}

static void note_line_start(struct nring_term *term)
{
	if (!nring_line_length(&term->line))
		nring_echo_op(&term->echo, NRING_ECHO_LINE_START);
}

static __always_inline void store_run(struct nring_term *term, const u8 *bytes, size_t count)
{
	if (term->rules.echoing) {
		nring_edit_end_erased(term);
		note_line_start(term);
		nring_echo_text(&term->echo, bytes, count);
	}
	nring_ring_append(&term->ring, bytes, count);
}

static void store_char(struct nring_term *term, struct nring_meaning meaning)
{
	size_t copies = 1 + nring_rules_doubles(&term->rules.termios, meaning.value);
	bool fits = fits_or_drop(term, copies);

	/* The bell takes the place of a lost character's echo. */
	if (term->rules.echoing && (fits || !(term->rules.termios.c_iflag & IMAXBEL))) {
		nring_edit_end_erased(term);
		if (meaning.action == NRING_RETURN) {
			nring_echo_byte(&term->echo, '\n');
		} else {
			note_line_start(term);
			nring_echo_char(&term->echo, meaning.value);
		}
	}
	while (fits && copies--)
		nring_ring_put(&term->ring, meaning.value);
}

static __always_inline void end_line(struct nring_term *term, u8 terminator)
{
	nring_ring_mark(&term->ring, term->ring.head);
	nring_ring_put(&term->ring, terminator);
	nring_line_begin(&term->line, term->ring.head);
	term->disturbed = false;
	term->counters.lines++;
}

static __always_inline void store_newline(struct nring_term *term)
{
	if (term->rules.termios.c_lflag & (ECHO | ECHONL))
		nring_echo_byte(&term->echo, '\n');
	end_line(term, '\n');
}

static void store_eol(struct nring_term *term, u8 value)
{
	if (term->rules.echoing) {
		note_line_start(term);
		nring_echo_char(&term->echo, value);
	}
	if (nring_rules_doubles(&term->rules.termios, value) && fits_or_drop(term, 1))
		nring_ring_put(&term->ring, value);
	end_line(term, value);
}

/* A break that raises no signal, or a byte with a parity or framing error. */
static void store_error(struct nring_term *term, u8 flag, u8 byte)
{
	tcflag_t iflag = term->rules.termios.c_iflag;
	u8 mark[ERROR_MARK_LENGTH] = { 0xff, 0, flag == TTY_BREAK ? 0 : byte };
	const u8 *stored = mark;
	size_t length = 1;

	if (flag != TTY_BREAK && !(iflag & INPCK))
		stored = &byte;
	else if (iflag & (flag == TTY_BREAK ? IGNBRK : IGNPAR))
		return;
	else if (iflag & PARMRK)
		length = sizeof(mark);
	else
		stored = &mark[1];

	if (fits_or_drop(term, length))
		nring_ring_append(&term->ring, stored, length);
}

/* The termios that says whether the next byte is a key, if it is not the current one. */
static const struct ktermios *older_termios(const struct nring_lookahead *ahead, bool seen)
{
	if (!seen || (ahead->stretches == 1 && ahead->last_is_current))
		return NULL;
	return &ahead->stretch[0].termios;
}

static void consume(struct nring_term *term, struct nring_chunk *chunk, size_t count, bool seen)
{
	nring_chunk_advance(chunk, count);
	if (seen)
		nring_lookahead_received(&term->ahead, count);
}

static noinline enum nring_event input_error(struct nring_term *term, struct nring_chunk *chunk,
					     bool seen)
{
	const struct ktermios *termios = older_termios(&term->ahead, seen) ?: &term->rules.termios;
	u8 flag = nring_chunk_flag(chunk);
	bool signals = flag == TTY_BREAK && nring_rules_break_signals(termios);

	term->quoted = false;
	if (signals) {
		/* Like a signal key it takes its turn after the flush, as it does behind a backlog. */
		term->discarding = false;
		term->signalled = !seen && !term->signalled;
		if (term->signalled)
			return NRING_EVENT_BREAK;
	} else if (flag == TTY_BREAK || flag == TTY_PARITY || flag == TTY_FRAME) {
		store_error(term, flag, *chunk->bytes);
	}
	if (!seen)
		nring_count_error(&term->counters, flag);
	if (term->style == NRING_FRAMES)
		term->frames->arriving.flags |= N_RING_FRAME_ERRORS;
	consume(term, chunk, 1, seen);
	return NRING_EVENT_DONE;
}

static struct nring_meaning next_meaning(const struct nring_term *term, u8 byte, bool seen)
{
	const struct ktermios *older = older_termios(&term->ahead, seen);
	const struct nring_rules *rules = &term->rules;

	if (unlikely(term->quoted))
		return (struct nring_meaning){ NRING_DATA, nring_rules_fold(&rules->termios, byte) };
	if (unlikely(older))
		return nring_rules_classify(older, &rules->termios, byte);
	return (struct nring_meaning){ rules->action[byte], rules->value[byte] };
}

/* Handles one byte, which stays in the chunk if it needs another call. */
static noinline enum nring_event input_byte(struct nring_term *term, struct nring_chunk *chunk,
					    bool seen)
{
	struct nring_meaning meaning = next_meaning(term, *chunk->bytes, seen);
	enum nring_event event = NRING_EVENT_DONE;
	bool was_discarding = term->discarding;

	term->quoted = false;
	term->discarding = false;

	switch (meaning.action) {
	case NRING_PLAIN:
	case NRING_DATA:
	case NRING_RETURN:
		store_char(term, meaning);
		break;
	case NRING_NEWLINE:
		store_newline(term);
		break;
	case NRING_EOF:
		term->eofs_stored++;
		end_line(term, 0);
		break;
	case NRING_EOL:
		store_eol(term, meaning.value);
		break;
	case NRING_ERASE:
	case NRING_WERASE:
	case NRING_KILL:
		account_stored(term);
		if (!nring_edit_erase(term, meaning.action))
			return NRING_EVENT_YIELD;
		event = NRING_EVENT_YIELD;
		break;
	case NRING_REPRINT:
		nring_edit_reprint(term);
		event = NRING_EVENT_YIELD;
		break;
	case NRING_DISCARD:
		if (was_discarding)
			break;
		if (term->rules.echoing)
			nring_echo_char(&term->echo, meaning.value);
		term->disturbed = nring_line_length(&term->line);
		term->discarding = true;
		event = NRING_EVENT_DISCARD;
		break;
	case NRING_LNEXT:
		nring_edit_quote(term);
		break;
	case NRING_START:
	case NRING_STOP:
		if (!seen)
			event = nring_urgent_event(meaning.action);
		break;
	case NRING_INTR:
	case NRING_QUIT:
	case NRING_SUSP:
		/* The signal flushes echo, so the key's own has to wait for the next call. */
		term->signalled = !seen && !term->signalled;
		if (term->signalled)
			return nring_urgent_event(meaning.action);
		if (term->rules.echoing)
			nring_echo_char(&term->echo, meaning.value);
		break;
	}
	consume(term, chunk, 1, seen);
	return event;
}

/* How many of the next @limit bytes the compiled rules alone can deal with. */
static size_t text_limit(const struct nring_term *term, const struct nring_chunk *chunk,
			 size_t limit, bool seen)
{
	const struct nring_stretch *stretch = &term->ahead.stretch[0];

	if (unlikely(term->quoted || term->discarding))
		return 0;
	if (!seen)
		return limit;
	if (stretch->has_keys && older_termios(&term->ahead, seen))
		return 0;
	return min_t(size_t, limit, stretch->count);
}

/* The fast path: stores runs of plain bytes and the newlines between them. */
static noinline size_t store_text(struct nring_term *term, const struct nring_chunk *chunk,
				  size_t limit)
{
	const struct nring_rules *rules = &term->rules;
	const u8 *next = chunk->bytes;
	const u8 *end = next + nring_chunk_normal(chunk, limit);

	while (next < end) {
		size_t run = nring_scan(&rules->not_plain, rules->action, NRING_DATA, next,
					end - next);

		if (run)
			store_run(term, next, run);
		next += run;
		if (next == end || rules->action[*next] != NRING_NEWLINE)
			break;
		store_newline(term);
		next++;
	}
	return next - chunk->bytes;
}

static bool may_enter_full_ring(const struct nring_term *term, const struct nring_chunk *chunk)
{
	/* Lookahead never sees TIOCSTI's bytes, and an urgent one needs no room. */
	return line_fills_ring(term) ||
	       (chunk->injected && !term->quoted &&
		term->rules.action[*chunk->bytes] >= NRING_FIRST_URGENT);
}

static enum nring_event input_until_event(struct nring_term *term, struct nring_chunk *chunk)
{
	size_t batch = term->echo.queue.size / ECHO_BATCH_DIVISOR;
	size_t yield_at = chunk->count > batch ? chunk->count - batch : 0;
	enum nring_event event = NRING_EVENT_DONE;

	while (chunk->count > yield_at && !event) {
		bool seen = term->ahead.kept && !chunk->injected;
		size_t room, run;

		if (!seen && nring_chunk_starts_output(chunk, &term->rules, term->quoted))
			return NRING_EVENT_START;

		room = room_for_input(term, chunk);
		if (!room && !term->signalled && !may_enter_full_ring(term, chunk))
			return NRING_EVENT_FULL;

		room = text_limit(term, chunk, min(room, chunk->count - yield_at), seen);
		run = store_text(term, chunk, room);
		if (run)
			consume(term, chunk, run, seen);
		else if (nring_chunk_flag(chunk) != TTY_NORMAL)
			event = input_error(term, chunk, seen);
		else
			event = input_byte(term, chunk, seen);
	}
	return !event && chunk->count ? NRING_EVENT_YIELD : event;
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

	if (unlikely(term->ahead.doomed) && !chunk->injected) {
		size_t doomed = min(term->ahead.doomed, chunk->count);

		term->ahead.doomed -= doomed;
		nring_chunk_advance(chunk, doomed);
	}
	if (term->style == NRING_FRAMES)
		nring_input_silence(term, chunk->now_ns);
	event = input_until_event(term, chunk);

	term->counters.bytes_in += offered - chunk->count;
	account_stored(term);
	if (term->style != NRING_FRAMES)
		nring_ring_publish(ring, term->style == NRING_LINES ? term->line.start : ring->head);
	else if (event == NRING_EVENT_FULL)
		term->frames->arriving.flags |= N_RING_FRAME_UNCERTAIN;
	return event;
}
