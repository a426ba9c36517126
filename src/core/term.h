/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A terminal's state, with no tty behind it. The core takes no lock and never
 * sleeps. Its caller lets one producer (input, echo and output) and one
 * consumer (reading) run at a time, and holds both off where a function says so.
 */
#ifndef NRING_TERM_H
#define NRING_TERM_H

#include "echo.h"
#include "frames.h"
#include "line.h"
#include "lookahead.h"

#define NRING_MARGIN_DIVISOR	32

/* What one read returns. */
enum nring_style {
	NRING_STREAM,
	NRING_LINES,
	NRING_FRAMES,
};

/* Zeroed memory for one ring size, from the caller. Only storage and size are used. */
struct nring_storage {
	struct nring_ring ring;
	struct nring_ring echo;
	u8 *checkpoints;
};

static inline size_t nring_echo_size(size_t ring_size)
{
	return max_t(size_t, ring_size / 4, N_RING_SIZE_MIN);
}

/**
 * struct nring_term - the producer's, unless a field says otherwise
 * @ring: input; in NRING_LINES a mark ends a line, and a marked NUL is an EOF
 * @style: changes with both sides held off
 * @frames: NULL without a frame gap; changes with both sides held off
 * @eofs_stored: EOFs ever put in @ring
 * @eofs_taken: EOFs that have left it; the consumer's
 * @line: the unfinished line
 * @echo: echo that waits
 * @cursor: the terminal's cursor
 * @quoted: the last byte was LNEXT
 * @signalled: the next byte is a signal key whose event has been handled
 * @discarding: ^O is in force
 * @printing_erased: ECHOPRT's backslash awaits its slash
 * @erased_word: the WERASE under way has reached a word
 * @retype: N_RING_RETYPE is on
 * @disturbed: output has landed in the unfinished line
 * @counters: all but echo_dropped, which @echo keeps
 * @rules: change with both sides held off
 * @ahead: what lookahead has seen
 */
struct nring_term {
	struct nring_ring ring;
	enum nring_style style;
	struct nring_frames *frames;
	unsigned long eofs_stored;
	unsigned long eofs_taken;
	struct nring_line line;
	struct nring_echo echo;
	struct nring_cursor cursor;
	bool quoted;
	bool signalled;
	bool discarding;
	bool printing_erased;
	bool erased_word;
	bool retype;
	bool disturbed;
	struct n_ring_counters counters;
	struct nring_rules rules;
	struct nring_lookahead ahead;
};

/* These need both sides held off. */
void nring_term_init(struct nring_term *term, struct nring_storage *storage,
		     const struct ktermios *termios);
void nring_term_release(struct nring_term *term, struct nring_storage *storage);
int nring_term_resize(struct nring_term *term, struct nring_storage *storage);
void nring_term_set_termios(struct nring_term *term, const struct ktermios *termios, u64 now_ns);
void nring_term_swap_frames(struct nring_term *term, struct nring_frames **frames, u64 now_ns);
void nring_term_flush(struct nring_term *term);
size_t nring_term_waiting(const struct nring_term *term);

/* For the producer. */
bool nring_term_crowded(const struct nring_term *term);
bool nring_term_drained(const struct nring_term *term, size_t release_at);

/* The sender is held back this far from full, and let go this close to empty. */
static inline size_t nring_term_margin(const struct nring_term *term)
{
	return term->ring.size / NRING_MARGIN_DIVISOR;
}

/* Has the next @count bytes from the driver dropped, whatever was seen in them. */
static inline void nring_term_doom(struct nring_term *term, size_t count)
{
	nring_lookahead_reset(&term->ahead, count);
	if (count)
		term->quoted = false;
}

/* Program output has reached the driver. */
static inline void nring_term_wrote(struct nring_term *term)
{
	term->disturbed = nring_line_length(&term->line);
}

#endif
