// SPDX-License-Identifier: GPL-2.0
/* Changes to a terminal as a whole: its termios, its size, a flush. */
#include <linux/errno.h>

#include "term.h"

static enum nring_style wanted_style(const struct nring_term *term)
{
	tcflag_t lflag = term->rules.termios.c_lflag;

	if (lflag & ICANON)
		return lflag & EXTPROC ? NRING_STREAM : NRING_LINES;
	return term->frames ? NRING_FRAMES : NRING_STREAM;
}

static void forget_records(struct nring_term *term)
{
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
	}
	nring_ring_publish(ring, ring->head);
}

/* Takes the memory out of @storage. @term must be zeroed. */
void nring_term_init(struct nring_term *term, struct nring_storage *storage,
		     const struct ktermios *termios)
{
	term->line.ring = &term->ring;
	term->line.termios = &term->rules.termios;
	term->echo.input = &term->ring;
	term->echo.termios = &term->rules.termios;
	term->echo.cursor = &term->cursor;
	nring_term_resize(term, storage);
	nring_term_set_termios(term, termios, 0);
}

/* Hands the memory back. */
void nring_term_release(struct nring_term *term, struct nring_storage *storage)
{
	storage->ring = term->ring;
	storage->echo = term->echo.queue;
	storage->checkpoints = term->line.checkpoints;
}

/* Moves into @storage and leaves in it whatever is no longer needed. */
int nring_term_resize(struct nring_term *term, struct nring_storage *storage)
{
	size_t size = storage->ring.size;

	/* An unfinished line must keep a slot for its end. */
	if (nring_ring_used(&term->ring) > size ||
	    (term->style == NRING_LINES && nring_line_length(&term->line) >= size))
		return -EBUSY;

	/* Only the waiting bytes move. */
	if (term->echo.backward || nring_ring_before(term->echo.reprint_next, term->ring.read_tail))
		nring_echo_cancel_reprint(&term->echo);
	nring_ring_move(&term->ring, &storage->ring);
	/* More echo than the new queue holds keeps the old one. */
	if (nring_ring_used(&term->echo.queue) <= storage->echo.size)
		nring_ring_move(&term->echo.queue, &storage->echo);
	swap(term->line.checkpoints, storage->checkpoints);
	term->line.checked = 0;
	return 0;
}

void nring_term_set_termios(struct nring_term *term, const struct ktermios *termios, u64 now_ns)
{
	tcflag_t iflags_changed = term->rules.termios.c_iflag ^ termios->c_iflag;
	tcflag_t lflags_changed = term->rules.termios.c_lflag ^ termios->c_lflag;

	if (nring_rules_compile(&term->rules, termios))
		term->ahead.last_is_current = false;
	if ((iflags_changed & IUTF8) || (lflags_changed & ECHOCTL))
		term->line.checked = 0;

	if (lflags_changed & (ICANON | EXTPROC)) {
		/* Lookahead has already honoured a pending LNEXT. */
		if (!term->ahead.kept)
			term->quoted = false;
		if (term->style != NRING_FRAMES || wanted_style(term) != NRING_FRAMES)
			restyle(term, now_ns);
	}
	if (term->rules.secret)
		nring_ring_keep_secret(&term->ring);

	/* A program can end discarding, but a saved termios put back must not start it. */
	if (term->style != NRING_LINES || !(termios->c_lflag & IEXTEN) ||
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

/* What reads could return now, in all. */
size_t nring_term_waiting(const struct nring_term *term)
{
	return nring_ring_readable(&term->ring) - (term->eofs_stored - term->eofs_taken);
}

/* Whether to hold the sender back. Never with nothing to read: that would be for good. */
bool nring_term_crowded(const struct nring_term *term)
{
	if (term->style == NRING_FRAMES && nring_frames_full(term->frames))
		return true;
	return nring_ring_free(&term->ring) < nring_term_margin(term) &&
	       nring_ring_readable(&term->ring);
}

/* Whether to let the sender go: few frames are left, and at most @release_at bytes. */
bool nring_term_drained(const struct nring_term *term, size_t release_at)
{
	if (term->style == NRING_FRAMES &&
	    nring_frames_used(term->frames) > N_RING_FRAMES_MAX / NRING_MARGIN_DIVISOR)
		return false;
	return !nring_term_crowded(term) && nring_ring_readable(&term->ring) <= release_at;
}
