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
/* A line error under PARMRK: 0xff, 0, the byte. */
#define NRING_ERROR_MARK_LENGTH	3

/* What one read returns. */
enum nring_style {
	NRING_STREAM,
	NRING_LINES,
	NRING_FRAMES,
};

/* Zeroed memory from the caller. Only storage and size are used, and 0 changes nothing. */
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
 * @limit: the size to which the caller will grow @ring before it fills, or 0
 * @style: changes with both sides held off
 * @frames: NULL unless something ends a frame; changes with both sides held off
 * @own_echo: NULL unless that is dropped
 * @eofs_stored: EOFs ever put in @ring
 * @eofs_taken: EOFs that have left it; the consumer's
 * @line: the unfinished line
 * @echo: echo that waits
 * @cursor: the terminal's cursor
 * @cut_at: where @ring's head stood when a byte was last lost
 * @was_cut: one has been
 * @quoted: the last byte was LNEXT
 * @signalled: the next byte is a signal key whose event has been handled
 * @discarding: ^O is in force
 * @printing_erased: ECHOPRT's backslash awaits its slash
 * @erased_word: the WERASE under way has reached a word
 * @must_reprint: the erasing under way has met a character of disputed width
 * @real_raw: the driver has TTY_DRIVER_REAL_RAW
 * @retype: N_RING_RETYPE is on
 * @disturbed: output has landed in the unfinished line
 * @ahead: what lookahead has seen
 * @counters: all but echo_dropped, which @echo keeps, and ring_allocated
 * @modes: change with both sides held off
 */
struct nring_term {
	struct nring_ring ring;
	size_t limit;
	enum nring_style style;
	struct nring_frames *frames;
	struct nring_own_echo *own_echo;
	unsigned long eofs_stored;
	unsigned long eofs_taken;
	struct nring_line line;
	struct nring_echo echo;
	struct nring_cursor cursor;
	unsigned long cut_at;
	bool was_cut;
	bool quoted;
	bool signalled;
	bool discarding;
	bool printing_erased;
	bool erased_word;
	bool must_reprint;
	bool real_raw;
	bool retype;
	bool disturbed;
	struct nring_lookahead ahead;
	struct n_ring_counters counters;
	struct nring_modes modes;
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
void nring_term_compile(struct nring_term *term);
bool nring_term_fits(const struct nring_term *term, size_t size);
bool nring_term_crowded(const struct nring_term *term);
bool nring_term_drained(const struct nring_term *term, size_t release_at);

static inline size_t nring_term_capacity(const struct nring_term *term)
{
	return max_t(size_t, term->ring.size, term->limit);
}

/* How much more the ring takes, once grown. A slot is always held back. */
static inline size_t nring_term_room(const struct nring_term *term)
{
	return max_t(size_t, nring_term_capacity(term) - nring_ring_used(&term->ring), 1) - 1;
}

/* The sender is held back this far from full, and let go this close to empty. */
static inline size_t nring_term_margin(const struct nring_term *term)
{
	return nring_term_capacity(term) / NRING_MARGIN_DIVISOR;
}

/* Whether the line has just lost a byte. More room now would splice what follows onto it. */
static inline bool nring_term_cutting(const struct nring_term *term)
{
	return term->was_cut && term->cut_at == term->ring.head && term->style == NRING_LINES &&
	       nring_line_length(&term->line);
}

/* The size of ring that takes @count more bytes and overwrites nothing that is of use. */
static inline size_t nring_term_ring_needed(const struct nring_term *term, size_t count)
{
	size_t held = nring_ring_used(&term->ring);

	if (unlikely(nring_echo_reprinting(&term->echo)) && !term->echo.backward)
		held = max_t(size_t, held, term->ring.head - term->echo.reprint_next);
	/* A slot is always held back. */
	count++;
	if (unlikely(term->modes.termios.c_iflag & PARMRK))
		count *= NRING_ERROR_MARK_LENGTH;
	return held + count;
}

/* The size of echo queue that is sure to last until the next event, a REPRINT included. */
static inline size_t nring_term_echo_needed(const struct nring_term *term, size_t count)
{
	size_t line = term->style == NRING_LINES ? nring_line_length(&term->line) : 0;

	return 2 * (nring_ring_used(&term->echo.queue) +
		    min_t(size_t, line + count, NRING_ECHO_COPY_MAX));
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
