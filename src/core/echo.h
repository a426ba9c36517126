/* SPDX-License-Identifier: GPL-2.0 */
/* Echo that waits for the driver. All of it belongs to the producer. */
#ifndef NRING_ECHO_H
#define NRING_ECHO_H

#include "output.h"
#include "ring.h"

/*
 * A marked byte in the queue is one of these, and an unmarked one is text.
 * A control character stands for its own ^X form, and 0xff for itself.
 */
enum nring_echo_op {
	NRING_ECHO_RUB_OUT	= 0x20,	/* + n: rub out 2^n columns */
	NRING_ECHO_UNTAB	= 0x40,	/* + a tab phase: back over a tab */
	NRING_ECHO_LINE_START	= 0x50,
	NRING_ECHO_COLUMN_BACK,
	NRING_ECHO_REPRINT,
};

/* A longer line is shown straight from the input ring, as room allows. */
#define NRING_ECHO_COPY_MAX	4096

/* A tab phase: columns modulo 8 since the line began or, with this, since a tab. */
#define NRING_PHASE_AFTER_TAB	NRING_TAB_WIDTH
/* Terminals disagree on those columns. Such a phase is never queued. */
#define NRING_PHASE_DISPUTED	(2 * NRING_TAB_WIDTH)

/**
 * struct nring_echo - the queue, and the long jobs that are produced as room allows
 * @queue: text and operations, oldest first
 * @termios: the flags in force
 * @input: the ring that a long reprint reads
 * @cursor: the terminal's cursor
 * @rubbing: columns to rub out before the queue
 * @to_rub: columns to rub out after it
 * @reprint_op: where in @queue the one live NRING_ECHO_REPRINT is
 * @reprint_next: its next byte in @input
 * @reprint_end: its end
 * @backward: it shows a killed line for ECHOPRT, last character first
 * @unshown: characters dropped since the last one queued; they need no rubbing out
 * @dropped: characters dropped in all
 */
struct nring_echo {
	struct nring_ring queue;
	const struct ktermios *termios;
	const struct nring_ring *input;
	struct nring_cursor *cursor;
	unsigned int rubbing;
	unsigned int to_rub;
	unsigned long reprint_op;
	unsigned long reprint_next;
	unsigned long reprint_end;
	bool backward;
	unsigned long unshown;
	u64 dropped;
};

static inline bool nring_echo_pending(const struct nring_echo *echo)
{
	return echo->queue.head != echo->queue.read_tail || echo->rubbing || echo->to_rub;
}

static inline bool nring_echo_reprinting(const struct nring_echo *echo)
{
	return echo->reprint_next != echo->reprint_end;
}

static inline bool nring_echo_ends_in_newline(const struct nring_echo *echo)
{
	const struct nring_ring *queue = &echo->queue;
	unsigned long last = queue->head - 1;

	return nring_ring_used(queue) && !echo->to_rub && *nring_ring_at(queue, last) == '\n' &&
	       !nring_ring_marked(queue, last);
}

/* Roughly how many bytes it will come to. */
static inline size_t nring_echo_amount(const struct nring_echo *echo)
{
	return nring_ring_used(&echo->queue) + echo->rubbing + echo->to_rub +
	       (echo->reprint_end - echo->reprint_next);
}

/* Time to send, even in the middle of a batch. */
static inline bool nring_echo_filling(const struct nring_echo *echo)
{
	return nring_ring_used(&echo->queue) > echo->queue.size / 4;
}

/* The echo of another batch might not fit. */
static inline bool nring_echo_lagging(const struct nring_echo *echo)
{
	return echo->queue.head - echo->queue.read_tail > echo->queue.size / 2;
}

static inline unsigned int nring_echo_untab_columns(const struct nring_echo *echo, u8 phase)
{
	return nring_tab_columns(phase & NRING_PHASE_AFTER_TAB ?
				 phase : phase + echo->cursor->line_column);
}

void nring_echo_text(struct nring_echo *echo, const u8 *text, size_t count);
void nring_echo_byte(struct nring_echo *echo, u8 byte);
void nring_echo_char(struct nring_echo *echo, u8 value);
void nring_echo_op(struct nring_echo *echo, enum nring_echo_op op);
void nring_echo_rub_out(struct nring_echo *echo, unsigned int columns);
void nring_echo_untab(struct nring_echo *echo, u8 phase);
void nring_echo_reprint(struct nring_echo *echo, unsigned long from);
void nring_echo_killed(struct nring_echo *echo, unsigned long end);
bool nring_echo_retract(struct nring_echo *echo, unsigned long head);
void nring_echo_check_reprint(struct nring_echo *echo);
void nring_echo_cancel_reprint(struct nring_echo *echo);
void nring_echo_flush(struct nring_echo *echo);
void nring_echo_render(struct nring_echo *echo, struct nring_sink *sink);

#endif
