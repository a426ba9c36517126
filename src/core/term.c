// SPDX-License-Identifier: GPL-2.0
/* Changes to a terminal as a whole: its termios, its size, a flush. */
#include <linux/errno.h>

#include "term.h"

static enum nring_style wanted_style(const struct nring_term *term)
{
	tcflag_t lflag = term->modes.termios.c_lflag;

	if (lflag & ICANON)
		return lflag & EXTPROC ? NRING_STREAM : NRING_LINES;
	return term->frames ? NRING_FRAMES : NRING_STREAM;
}

/* A long erase takes several calls, and its key may be dropped between them. */
static void forget_erase(struct nring_term *term)
{
	term->erased_word = false;
	term->must_reprint = false;
}

static void forget_records(struct nring_term *term)
{
	forget_erase(term);
	term->eofs_taken = term->eofs_stored;
	term->printing_erased = false;
	term->disturbed = false;
	if (term->frames)
		nring_frames_flush(term->frames);
}

/* All waiting input becomes readable: one line, one frame, or just bytes. */
static void restyle(struct nring_term *term, u64 now_ns)
{
	struct nring_ring *ring = &term->ring;
	size_t used = nring_ring_used(ring);

	if (term->style == NRING_LINES)
		nring_ring_clear_marks(ring);
	forget_records(term);
	term->style = wanted_style(term);
	nring_line_begin(&term->line, term->style == NRING_LINES ? ring->head : ring->read_tail);

	if (used && term->style == NRING_LINES) {
		/* An EOF typed ahead stays one across a shell's trip through raw mode. */
		term->eofs_stored += !*nring_ring_at(ring, ring->head - 1);
		nring_ring_mark(ring, ring->head - 1);
	} else if (used && term->style == NRING_FRAMES) {
		nring_frames_adopt(term->frames, used, now_ns);
		term->counters.frames++;
		term->counters.uncertain_frames++;
	}
	nring_ring_publish(ring, ring->head);
}

/* Takes the memory out of @buffers. @term must be zeroed. The backlog starts with none. */
void nring_term_init(struct nring_term *term, struct nring_buffers *buffers,
		     const struct ktermios *termios)
{
	term->line.ring = &term->ring;
	term->line.termios = &term->modes.termios;
	term->echo.input = &term->ring;
	term->echo.termios = &term->modes.termios;
	term->echo.cursor = &term->cursor;
	term->depth = buffers->ring.size;
	swap(term->ring, buffers->ring);
	swap(term->echo.queue, buffers->echo);
	swap(term->line.checkpoints, buffers->checkpoints);
	nring_term_set_termios(term, termios, 0);
}

/* Hands the memory back. */
void nring_term_release(struct nring_term *term, struct nring_buffers *buffers)
{
	buffers->ring = term->ring;
	buffers->echo = term->echo.queue;
	buffers->backlog = term->backlog;
	buffers->checkpoints = term->line.checkpoints;
}

/* Likewise the backlog's, if it is empty. */
void nring_term_release_backlog(struct nring_term *term, struct nring_buffers *buffers)
{
	if (!nring_backlog_length(&term->backlog))
		swap(term->backlog, buffers->backlog);
}

/* A long reprint may still need bytes that have been read or killed. */
static void move_reprint(struct nring_term *term, struct nring_ring *spare)
{
	struct nring_echo *echo = &term->echo;
	unsigned long from = term->ring.read_tail, end = term->ring.head;

	if (nring_echo_reprinting(echo))
		nring_echo_check_reprint(echo);
	if (!nring_echo_reprinting(echo))
		return;

	if (nring_ring_before(echo->reprint_next, from))
		from = echo->reprint_next;
	if (nring_ring_before(end, echo->reprint_end))
		end = echo->reprint_end;
	if (end - from > min(spare->size, term->ring.size))
		nring_echo_cancel_reprint(echo);
	else
		nring_ring_copy(&term->ring, spare, echo->reprint_next, echo->reprint_end);
}

/* Whether a ring of @size holds the input. An unfinished line must keep a slot for its end. */
bool nring_term_fits(const struct nring_term *term, size_t size)
{
	return nring_ring_used(&term->ring) <= size &&
	       (term->style != NRING_LINES || nring_line_length(&term->line) < size);
}

/* Moves into @buffers and leaves in it whatever is no longer needed. */
int nring_term_resize(struct nring_term *term, struct nring_buffers *buffers)
{
	if (buffers->ring.size) {
		if (!nring_term_fits(term, buffers->ring.size))
			return -EBUSY;
		move_reprint(term, &buffers->ring);
		nring_ring_move(&term->ring, &buffers->ring);
		swap(term->line.checkpoints, buffers->checkpoints);
		term->line.checked = 0;
	}
	/* More echo than the new queue holds keeps the old one. */
	if (buffers->echo.size && nring_ring_used(&term->echo.queue) <= buffers->echo.size)
		nring_ring_move(&term->echo.queue, &buffers->echo);
	if (buffers->backlog.size && nring_backlog_length(&term->backlog) <= buffers->backlog.size)
		nring_ring_move(&term->backlog, &buffers->backlog);
	return 0;
}

/* How many of the ring's newest bytes lie beyond the window, and are as they came. */
size_t nring_term_excess(const struct nring_term *term)
{
	size_t used = nring_ring_used(&term->ring);

	if (likely(used < NRING_WINDOW) || !term->modes.verbatim)
		return 0;
	return min_t(size_t, used - (NRING_WINDOW - 1), term->ring.head - term->verbatim_start);
}

/* How many bytes the backlog needs room for, if they are to get @termios at their turn. */
size_t nring_term_to_put_back(const struct nring_term *term, const struct ktermios *termios)
{
	size_t excess = nring_term_excess(term);

	if (!excess || (term->frames && !(termios->c_lflag & ICANON)))
		return 0;
	if (!nring_modes_verbatim(termios) || (termios->c_lflag & ISIG) ||
	    (termios->c_iflag & IXON))
		return excess;
	return 0;
}

/* Without room in the backlog, input beyond the window stays as it is. */
static noinline void put_back(struct nring_term *term, const struct ktermios *termios)
{
	size_t count = nring_term_to_put_back(term, termios);

	if (!count || count > nring_ring_free(&term->backlog))
		return;
	if (!nring_backlog_length(&term->backlog))
		term->last_quotes = false;
	nring_backlog_put_back(&term->backlog, &term->ring, count);
}

void nring_term_set_termios(struct nring_term *term, const struct ktermios *termios, u64 now_ns)
{
	tcflag_t iflags_changed = term->modes.termios.c_iflag ^ termios->c_iflag;
	tcflag_t lflags_changed = term->modes.termios.c_lflag ^ termios->c_lflag;

	if (!term->modes.verbatim)
		term->verbatim_start = term->ring.head;
	else if (unlikely(nring_ring_used(&term->ring) >= NRING_WINDOW))
		put_back(term, termios);
	nring_modes_set(&term->modes, termios);
	if (term->discard_is_data)
		term->modes.termios.c_cc[VDISCARD] = __DISABLED_CHAR;
	if ((iflags_changed & IUTF8) || (lflags_changed & ECHOCTL))
		term->line.checked = 0;

	if (lflags_changed & (ICANON | EXTPROC)) {
		term->quoted = false;
		term->last_quotes = false;
		if (term->style != NRING_FRAMES || wanted_style(term) != NRING_FRAMES)
			restyle(term, now_ns);
	}
	if (term->modes.secret)
		nring_ring_keep_secret(&term->ring);

	/* A program can end discarding, but a saved termios put back must not start it. */
	if (term->style != NRING_LINES || !(termios->c_lflag & IEXTEN) || term->discard_is_data ||
	    (lflags_changed & ~termios->c_lflag & FLUSHO))
		term->discarding = false;
}

/* Switches frame mode on with zeroed memory, or off with NULL. */
void nring_term_swap_frames(struct nring_term *term, struct nring_frames **frames, u64 now_ns)
{
	swap(term->frames, *frames);
	if (term->style != wanted_style(term))
		restyle(term, now_ns);
}

/* Drops the input in the ring. */
void nring_term_flush(struct nring_term *term)
{
	nring_echo_cancel_reprint(&term->echo);
	nring_ring_flush(&term->ring);
	nring_line_begin(&term->line, term->ring.head);
	forget_records(term);
}

/* Drops the input that has arrived and is not yet in the ring. */
void nring_term_flush_pending(struct nring_term *term)
{
	if (!nring_term_has_pending(term))
		return;
	/* The byte that a pending LNEXT was for has gone. */
	term->quoted = false;
	forget_erase(term);
	nring_backlog_flush(&term->backlog);
	nring_lookahead_flush(&term->ahead);
}

/* What reads could return now, in all. */
size_t nring_term_readable(const struct nring_term *term)
{
	return nring_ring_readable(&term->ring) - (term->eofs_stored - term->eofs_taken);
}

/* Whether nearly @size bytes are held. Never with nothing to read: no reader could end that. */
bool nring_term_crowded(const struct nring_term *term, size_t size)
{
	if (term->style == NRING_FRAMES && nring_frames_full(term->frames))
		return true;
	return nring_term_held(term) > size - size / NRING_MARGIN_DIVISOR &&
	       nring_ring_readable(&term->ring);
}

/* Whether few frames are left, and at most @release_at bytes besides an unfinished line. */
bool nring_term_drained(const struct nring_term *term, size_t release_at)
{
	if (term->style == NRING_FRAMES &&
	    nring_frames_used(term->frames) > N_RING_FRAMES_MAX / NRING_MARGIN_DIVISOR)
		return false;
	return nring_ring_readable(&term->ring) + nring_backlog_length(&term->backlog) <=
	       release_at;
}
