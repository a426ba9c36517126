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

/* Takes the memory out of @storage. @term must be zeroed. Lookahead starts with no memory. */
void nring_term_init(struct nring_term *term, struct nring_storage *storage,
		     const struct ktermios *termios)
{
	term->line.ring = &term->ring;
	term->line.termios = &term->modes.termios;
	term->echo.input = &term->ring;
	term->echo.termios = &term->modes.termios;
	term->echo.cursor = &term->cursor;
	term->ahead.modes = &term->modes;
	term->ahead.counters = &term->counters;
	swap(term->ring, storage->ring);
	swap(term->echo.queue, storage->echo);
	swap(term->line.checkpoints, storage->checkpoints);
	nring_term_set_termios(term, termios, 0);
}

/* Hands the memory back. */
void nring_term_release(struct nring_term *term, struct nring_storage *storage)
{
	storage->ring = term->ring;
	storage->echo = term->echo.queue;
	storage->checkpoints = term->line.checkpoints;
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

/* Moves into @storage and leaves in it whatever is no longer needed. */
int nring_term_resize(struct nring_term *term, struct nring_storage *storage)
{
	if (storage->ring.size) {
		if (!nring_term_fits(term, storage->ring.size))
			return -EBUSY;
		move_reprint(term, &storage->ring);
		nring_ring_move(&term->ring, &storage->ring);
		swap(term->line.checkpoints, storage->checkpoints);
		term->line.checked = 0;
	}
	/* More echo than the new queue holds keeps the old one. */
	if (storage->echo.size && nring_ring_used(&term->echo.queue) <= storage->echo.size)
		nring_ring_move(&term->echo.queue, &storage->echo);
	return 0;
}

/* Due before input is looked at, if the modes are stale. */
void nring_term_compile(struct nring_term *term)
{
	const struct nring_table *before = term->modes.table;

	nring_modes_compile(&term->modes);
	if (term->ahead.stretches && !nring_modes_same_keys(before, term->modes.table))
		term->ahead.last_is_current = false;
}

void nring_term_set_termios(struct nring_term *term, const struct ktermios *termios, u64 now_ns)
{
	tcflag_t iflags_changed = term->modes.termios.c_iflag ^ termios->c_iflag;
	tcflag_t lflags_changed = term->modes.termios.c_lflag ^ termios->c_lflag;

	nring_modes_set(&term->modes, termios);
	if ((iflags_changed & IUTF8) || (lflags_changed & ECHOCTL))
		term->line.checked = 0;

	if (lflags_changed & (ICANON | EXTPROC)) {
		/* Lookahead has already honoured a pending LNEXT. */
		if (!term->ahead.kept)
			term->quoted = false;
		if (term->style != NRING_FRAMES || wanted_style(term) != NRING_FRAMES)
			restyle(term, now_ns);
	}
	if (term->modes.secret)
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
	return nring_term_capacity(term) - nring_ring_used(&term->ring) < nring_term_margin(term) &&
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
