// SPDX-License-Identifier: GPL-2.0
/* What one read takes, and how long it waits. */
#include <linux/time64.h>

#include "take.h"

struct nring_read_wait nring_read_wait(const struct nring_term *term, u32 vtime_unit_us)
{
	const struct ktermios *termios = &term->modes.termios;
	unsigned int vmin = termios->c_cc[VMIN];
	u64 vtime_ns;

	if (termios->c_lflag & ICANON)
		return (struct nring_read_wait){ 0, NRING_FOREVER, NRING_FOREVER };

	vtime_ns = (u64)termios->c_cc[VTIME] * vtime_unit_us * NSEC_PER_USEC;
	if (!vmin)
		return (struct nring_read_wait){ 1, vtime_ns, NRING_FOREVER };
	/* A frame is whole whatever its length, and the gap is its timer. */
	if (term->style == NRING_FRAMES)
		return (struct nring_read_wait){ 1, NRING_FOREVER, NRING_FOREVER };
	return (struct nring_read_wait){ vmin, NRING_FOREVER, vtime_ns ?: NRING_FOREVER };
}

/* The readable bytes at which poll reports input. */
unsigned int nring_poll_minimum(const struct nring_term *term)
{
	const cc_t *cc = term->modes.termios.c_cc;

	return term->style == NRING_STREAM && cc[VMIN] && !cc[VTIME] ? cc[VMIN] : 1;
}

/* Under EXTPROC the far end edits, and sends EOF as that character alone. */
static bool is_external_eof(const struct nring_term *term, u8 byte)
{
	const struct ktermios *termios = &term->modes.termios;

	return (termios->c_lflag & ICANON) && byte == termios->c_cc[VEOF];
}

/**
 * nring_take() - consume readable input, up to the end of a line or frame
 * @term: the terminal
 * @to: where to put it
 * @room: the most to take, not 0
 * @first: the read has taken nothing yet
 * @more: set if @room ran out before the input that belongs to this read
 *
 * Return: the bytes taken; 0 at an EOF, or if nothing is readable.
 */
size_t nring_take(struct nring_term *term, u8 *to, size_t room, bool first, bool *more)
{
	size_t readable = nring_ring_readable(&term->ring);
	size_t count;

	*more = false;
	if (!readable)
		return 0;
	if (term->style == NRING_LINES)
		return nring_take_line(term, to, room, more);
	if (term->style == NRING_FRAMES) {
		count = nring_frames_take(term->frames, &term->ring, to, room);
		*more = term->frames->unread;
		return count;
	}

	count = min(room, readable);
	nring_ring_take(&term->ring, to, count);
	*more = count < readable;
	return unlikely(readable == 1 && first && is_external_eof(term, *to)) ? 0 : count;
}
