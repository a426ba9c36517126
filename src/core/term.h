/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A terminal's state, with no tty behind it. The core takes no lock and never
 * sleeps. Its caller lets one producer (input, echo and output) and one
 * consumer (reading) run at a time, and holds both off where a function says so.
 */
#ifndef NRING_TERM_H
#define NRING_TERM_H

#include "backlog.h"
#include "echo.h"
#include "frames.h"
#include "line.h"
#include "lookahead.h"
#include "own_echo.h"

/*
 * Less input than this is interpreted ahead of the reader. Programs rely on the
 * rest getting the termios of its own turn, so it must be what n_tty holds.
 */
#define NRING_WINDOW		4096
#define NRING_MARGIN_DIVISOR	32
/* A line error under PARMRK: 0xff, 0, the byte. */
#define NRING_ERROR_MARK_LENGTH	3

/* What one read returns. */
enum nring_style {
	NRING_STREAM,
	NRING_LINES,
	NRING_FRAMES,
};

/* Zeroed memory from the caller. Only bytes, marks and size are used, and 0 changes nothing. */
struct nring_buffers {
	struct nring_ring ring;
	struct nring_ring echo;
	struct nring_ring backlog;
	u8 *checkpoints;
};

static inline size_t nring_echo_size(size_t ring_size)
{
	return max_t(size_t, ring_size / 4, N_RING_SIZE_MIN);
}

/**
 * struct nring_term - the producer's, unless a field says otherwise
 * @ring: input; in NRING_LINES a mark ends a line, and a marked NUL is an EOF
 * @backlog: input that is not yet interpreted; its size may be 0
 * @limit: the size to which the caller will grow @ring before it fills; 0 if nothing can grow
 * @depth: @ring and @backlog together take less input than this
 * @verbatim_start: in verbatim modes, the bytes of @ring from here on are as they came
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
 * @quoted: the last byte that was interpreted was LNEXT
 * @last_quotes: the last of those that wait was LNEXT as it arrived
 * @signalled: the next byte is a signal key whose event has been handled
 * @discard_is_data: VDISCARD is no key; heeded at the next nring_term_set_termios()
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
	struct nring_ring backlog;
	size_t limit;
	size_t depth;
	unsigned long verbatim_start;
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
	bool last_quotes;
	bool signalled;
	bool discard_is_data;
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
void nring_term_init(struct nring_term *term, struct nring_buffers *buffers,
		     const struct ktermios *termios);
void nring_term_release(struct nring_term *term, struct nring_buffers *buffers);
void nring_term_set_termios(struct nring_term *term, const struct ktermios *termios, u64 now_ns);
void nring_term_swap_frames(struct nring_term *term, struct nring_frames **frames, u64 now_ns);
void nring_term_flush(struct nring_term *term);
size_t nring_term_readable(const struct nring_term *term);

/* For the producer. A resize that brings a new input ring needs both sides held off. */
int nring_term_resize(struct nring_term *term, struct nring_buffers *buffers);
size_t nring_term_excess(const struct nring_term *term);
size_t nring_term_to_put_back(const struct nring_term *term, const struct ktermios *termios);
void nring_term_release_backlog(struct nring_term *term, struct nring_buffers *buffers);
void nring_term_flush_pending(struct nring_term *term);
bool nring_term_fits(const struct nring_term *term, size_t size);
bool nring_term_crowded(const struct nring_term *term, size_t size);
bool nring_term_drained(const struct nring_term *term, size_t release_at);

static inline size_t nring_term_capacity(const struct nring_term *term)
{
	return max_t(size_t, term->ring.size, term->limit);
}

/* All the input that is in our own memory. */
static inline size_t nring_term_held(const struct nring_term *term)
{
	return nring_ring_used(&term->ring) + nring_backlog_length(&term->backlog);
}

/* Whether input that has arrived waits for its turn, with us or in the flip buffers. */
static inline bool nring_term_has_pending(const struct nring_term *term)
{
	return nring_backlog_length(&term->backlog) ||
	       term->ahead.seen != nring_lookahead_to_skip(&term->ahead);
}

/* How much more input is taken, given the memory. A slot is always held back. */
static inline size_t nring_term_room(const struct nring_term *term)
{
	return term->depth - min(term->depth, nring_term_held(term) + 1);
}

/* Frames are stamped as they enter the ring, so waiting on the way would gain them nothing. */
static inline size_t nring_term_backlog_room(const struct nring_term *term)
{
	return term->style == NRING_FRAMES ? 0 : nring_term_room(term);
}

/* The most that one byte is stored as. */
static inline size_t nring_term_stored_max(const struct nring_term *term)
{
	return term->modes.termios.c_iflag & PARMRK ? NRING_ERROR_MARK_LENGTH : 1;
}

/* Whether the driver expects its flags to be ignored. */
static inline bool nring_term_really_raw(const struct nring_term *term)
{
	return term->real_raw && nring_modes_really_raw(&term->modes.termios);
}

static inline bool nring_term_line_is_alone(const struct nring_term *term)
{
	return term->style == NRING_LINES &&
	       nring_ring_used(&term->ring) == nring_line_length(&term->line);
}

static inline void nring_term_finish_frame(struct nring_term *term, u32 flags)
{
	if (!nring_frames_finish(term->frames, &term->ring, flags))
		return;
	term->counters.frames++;
	term->counters.uncertain_frames +=
		!!(term->frames->arriving.flags & N_RING_FRAME_UNCERTAIN);
}

/* Whether the line has just lost a byte. More room now would splice what follows onto it. */
static inline bool nring_term_cutting(const struct nring_term *term)
{
	return term->was_cut && term->cut_at == term->ring.head && term->style == NRING_LINES &&
	       nring_line_length(&term->line);
}

/* The size of ring that lasts through @count bytes of input, and overwrites nothing of use. */
static inline size_t nring_term_ring_needed(const struct nring_term *term, size_t count)
{
	size_t used = nring_ring_used(&term->ring), stored_max = nring_term_stored_max(term);

	if (unlikely(nring_echo_reprinting(&term->echo)) && !term->echo.backward)
		used = max_t(size_t, used, term->ring.head - term->echo.reprint_next);
	else if (!term->modes.verbatim && term->style != NRING_FRAMES &&
		 (used + stored_max < NRING_WINDOW || !nring_term_line_is_alone(term)))
		return used;
	/* A slot is always held back. */
	return used + (count + 1) * stored_max;
}

/* The size of echo queue that is sure to last until the next event, a REPRINT included. */
static inline size_t nring_term_echo_needed(const struct nring_term *term, size_t count)
{
	size_t line = term->style == NRING_LINES ? nring_line_length(&term->line) : 0;

	return 2 * (nring_ring_used(&term->echo.queue) +
		    min_t(size_t, line + count, NRING_ECHO_COPY_MAX));
}

/* What lookahead has seen will never be received. */
static inline void nring_term_forget_lookahead(struct nring_term *term)
{
	nring_lookahead_forget(&term->ahead);
	term->last_quotes = false;
}

/* Program output has reached the driver. */
static inline void nring_term_wrote(struct nring_term *term)
{
	term->disturbed = nring_line_length(&term->line);
}

#endif
