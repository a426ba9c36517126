// SPDX-License-Identifier: GPL-2.0
/* OPOST, and following the cursor through it. */
#include <linux/ctype.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "output.h"
#include "scan.h"

/* BS, TAB, NL and CR all lie below this. */
#define MOTION_LIMIT	('\r' + 1)

/* Copies up to the first byte below MOTION_LIMIT, and may spoil @to up to @count. */
static size_t copy_run(u8 *to, const u8 *from, size_t count)
{
	size_t words_end = count & ~(sizeof(u64) - 1);
	size_t at;

	for (at = 0; at < words_end; at += sizeof(u64)) {
		u64 word = get_unaligned_le64(from + at);
		/* A borrow can flag a wrong byte, but only above a right one. */
		u64 below = (word - NRING_EACH_BYTE(MOTION_LIMIT)) & ~word & NRING_HIGH_BITS;

		put_unaligned_le64(word, to + at);
		if (below)
			return at + __ffs64(below) / BITS_PER_BYTE;
	}
	for (; at < count && from[at] >= MOTION_LIMIT; at++)
		to[at] = from[at];
	return at;
}

static bool all_printable_ascii(u64 word)
{
	return !(((word - NRING_EACH_BYTE(' ')) | (word + NRING_EACH_BYTE(1)) | word) &
		 NRING_HIGH_BITS);
}

static void count_columns(struct nring_cursor *cursor, const struct ktermios *termios,
			  const u8 *run, size_t count)
{
	bool utf8 = termios->c_iflag & IUTF8;
	unsigned int column = cursor->column;
	size_t at = 0;

	while (count - at >= sizeof(u64) && all_printable_ascii(get_unaligned_le64(run + at)))
		at += sizeof(u64);
	if (at)
		nring_utf8_reset(&cursor->utf8);
	column += at;

	for (; at < count; at++) {
		if (utf8 && run[at] >= 0x80) {
			column += nring_utf8_step(&cursor->utf8, run[at]);
		} else {
			column += !iscntrl(run[at]);
			nring_utf8_reset(&cursor->utf8);
		}
	}
	cursor->column = column;
}

static void return_carriage(struct nring_cursor *cursor)
{
	cursor->column = 0;
	cursor->line_column = 0;
}

/* @sink has room for a byte. Returns false if @byte needs more than it has. */
static bool render_motion(struct nring_cursor *cursor, tcflag_t oflag, u8 byte,
			  struct nring_sink *sink)
{
	unsigned int columns;

	nring_utf8_reset(&cursor->utf8);
	switch (byte) {
	case '\n':
		if (oflag & ONLCR) {
			if (nring_sink_room(sink) < 2)
				return false;
			*sink->next++ = '\r';
		}
		if (oflag & (ONLCR | ONLRET))
			cursor->column = 0;
		cursor->line_column = cursor->column;
		break;
	case '\r':
		if ((oflag & ONOCR) && !cursor->column)
			return true;
		if (oflag & OCRNL)
			byte = '\n';
		if (byte == '\r' || (oflag & ONLRET))
			return_carriage(cursor);
		break;
	case '\t':
		columns = nring_tab_columns(cursor->column);
		if ((oflag & TABDLY) == XTABS) {
			if (nring_sink_room(sink) < columns)
				return false;
			memset(sink->next, ' ', columns - 1);
			sink->next += columns - 1;
			byte = ' ';
		}
		cursor->column += columns;
		break;
	case '\b':
		nring_cursor_back(cursor, 1);
		break;
	}
	*sink->next++ = byte;
	return true;
}

/* Renders as many whole bytes of @text as fit in @sink, and returns how many. */
size_t nring_output_render(struct nring_cursor *cursor, const struct ktermios *termios,
			   const u8 *text, size_t count, struct nring_sink *sink)
{
	const u8 *next = text, *end = text + count;
	tcflag_t oflag = termios->c_oflag;
	struct nring_sink to = *sink;

	if (!(oflag & OPOST)) {
		count = min(count, nring_sink_room(sink));
		memcpy(sink->next, text, count);
		sink->next += count;
		return count;
	}

	while (next < end && nring_sink_room(&to)) {
		size_t limit = min_t(size_t, end - next, nring_sink_room(&to));
		size_t run = copy_run(to.next, next, limit);
		u8 *copy = to.next;
		size_t i;

		if (unlikely(oflag & OLCUC))
			for (i = 0; i < run; i++)
				copy[i] = toupper(copy[i]);
		next += run;
		to.next += run;

		/* Most runs end in a new line, which makes their width moot. */
		if (run == limit || *next != '\n' || !(oflag & ONLCR) || nring_sink_room(&to) < 2)
			count_columns(cursor, termios, copy, run);
		if (run == limit || !render_motion(cursor, oflag, *next, &to))
			break;
		next++;
	}
	sink->next = to.next;
	return next - text;
}
