// SPDX-License-Identifier: GPL-2.0
/* Storing and echoing bytes whose meaning is settled. */
#include "edit.h"
#include "store.h"

/* Whether @count bytes fit and leave a slot to end the line. If not, one is lost. */
static bool fits_or_drop(struct nring_term *term, size_t count)
{
	if (likely(nring_ring_free(&term->ring) > count))
		return true;

	term->counters.input_dropped++;
	term->was_cut = true;
	term->cut_at = term->ring.head;
	if (term->modes.termios.c_iflag & IMAXBEL)
		nring_echo_byte(&term->echo, '\a');
	return false;
}

/* Under OPOST a newline marks the place by itself, if no output can come between. */
static void note_line_start(struct nring_term *term)
{
	if (nring_line_length(&term->line))
		return;
	if (!(term->modes.termios.c_oflag & OPOST) || !nring_echo_ends_in_newline(&term->echo))
		nring_echo_op(&term->echo, NRING_ECHO_LINE_START);
}

static void store_char(struct nring_term *term, struct nring_meaning meaning)
{
	size_t copies = 1 + nring_modes_doubles(&term->modes.termios, meaning.value);
	bool fits = fits_or_drop(term, copies);

	/* The bell takes the place of a lost character's echo. */
	if (term->modes.echoing && (fits || !(term->modes.termios.c_iflag & IMAXBEL))) {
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

/* Makes the byte at the head, whose value is for the caller to write, end the line. */
static __always_inline void close_line(struct nring_term *term)
{
	nring_ring_mark(&term->ring, term->ring.head++);
	nring_line_begin(&term->line, term->ring.head);
	term->disturbed = false;
	term->counters.lines++;
}

static void end_line(struct nring_term *term, u8 terminator)
{
	*nring_ring_at(&term->ring, term->ring.head) = terminator;
	close_line(term);
}

static void store_newline(struct nring_term *term)
{
	if (term->modes.termios.c_lflag & (ECHO | ECHONL))
		nring_echo_byte(&term->echo, '\n');
	end_line(term, '\n');
}

static void store_eol(struct nring_term *term, u8 value)
{
	if (term->modes.echoing) {
		note_line_start(term);
		nring_echo_char(&term->echo, value);
	}
	if (nring_modes_doubles(&term->modes.termios, value) && fits_or_drop(term, 1))
		nring_ring_put(&term->ring, value);
	end_line(term, value);
}

/* A break that raises no signal, or a byte with a parity or framing error. */
static void store_error(struct nring_term *term, u8 flag, u8 byte)
{
	const struct ktermios *termios = &term->modes.termios;
	u8 mark[NRING_ERROR_MARK_LENGTH] = { 0xff, 0, flag == TTY_BREAK ? 0 : byte };
	tcflag_t iflag = termios->c_iflag;
	const u8 *stored = mark;
	size_t length = 1;

	/* Such a driver may flag a whole transfer for one error. */
	if (nring_term_really_raw(term))
		stored = &byte;
	else if (flag != TTY_BREAK && !(iflag & INPCK))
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

static noinline void store_flagged(struct nring_term *term, const struct nring_chunk *chunk)
{
	u8 flag = nring_chunk_flag(chunk);

	if (flag == TTY_BREAK && term->style == NRING_FRAMES && term->frames->at_breaks) {
		if (!nring_chunk_bare_break(chunk))
			nring_ring_put(&term->ring, *chunk->bytes);
		return;
	}
	if (flag == TTY_BREAK || flag == TTY_PARITY || flag == TTY_FRAME)
		store_error(term, flag, *chunk->bytes);
	if (term->style == NRING_FRAMES)
		term->frames->arriving.flags |= N_RING_FRAME_ERRORS;
}

static enum nring_event begin_discarding(struct nring_term *term, u8 key)
{
	if (term->modes.echoing)
		nring_echo_char(&term->echo, key);
	term->disturbed = nring_line_length(&term->line);
	term->discarding = true;
	return NRING_EVENT_DISCARD;
}

/* One byte, which stays in @chunk if it needs another call. An urgent key has acted already. */
enum nring_event nring_store_byte(struct nring_term *term, struct nring_chunk *chunk,
				  struct nring_meaning meaning)
{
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
		nring_store_account(term);
		if (!nring_edit_erase(term, meaning.action))
			return NRING_EVENT_YIELD;
		event = NRING_EVENT_YIELD;
		break;
	case NRING_REPRINT:
		nring_edit_reprint(term);
		event = NRING_EVENT_YIELD;
		break;
	case NRING_DISCARD:
		if (!was_discarding)
			event = begin_discarding(term, meaning.value);
		break;
	case NRING_ERROR:
		/* Noise on the line is no key. */
		term->discarding = was_discarding;
		store_flagged(term, chunk);
		break;
	case NRING_LNEXT:
		nring_edit_quote(term);
		break;
	case NRING_INTR:
	case NRING_QUIT:
	case NRING_SUSP:
		if (term->modes.echoing)
			nring_echo_char(&term->echo, meaning.value);
		break;
	case NRING_BREAK:
		if (term->style == NRING_FRAMES)
			term->frames->arriving.flags |= N_RING_FRAME_ERRORS;
		break;
	}
	nring_chunk_advance(chunk, 1);
	return event;
}

/* Stores and echoes the bytes from @from to @end, which the head has already passed. */
static void catch_up(struct nring_term *term, const u8 *from, const u8 *end)
{
	size_t count = end - from;

	if (!count)
		return;
	nring_ring_write(&term->ring, term->ring.head - count, from, count);
	if (term->modes.echoing)
		nring_echo_text(&term->echo, from, count);
}

/*
 * The fast path: up to @limit bytes of plain runs and the newlines between them.
 * The head moves run by run, and the bytes follow in as few copies as may be.
 */
size_t nring_store_text(struct nring_term *term, struct nring_chunk *chunk, size_t limit)
{
	const struct nring_modes *modes = &term->modes;
	const struct nring_table *table = modes->table;
	const u8 *next = chunk->bytes, *behind = next, *end;
	bool echoes_newline = modes->termios.c_lflag & (ECHO | ECHONL);
	/* Whether nothing but a newline is echoed between one line and the next. */
	bool seamless = (modes->termios.c_oflag & OPOST) && !term->printing_erased;
	size_t count;

	if (unlikely(term->quoted || term->discarding))
		return 0;

	for (end = next + nring_chunk_normal(chunk, limit); next < end; next++) {
		count = nring_scan(&table->not_plain, table->action, NRING_DATA, next, end - next);
		if (modes->echoing && count && (next == chunk->bytes || !seamless)) {
			catch_up(term, behind, next);
			behind = next;
			nring_edit_end_erased(term);
			note_line_start(term);
		}
		term->ring.head += count;
		next += count;
		if (next == end || table->action[*next] != NRING_NEWLINE)
			break;
		if (*next == '\n' && echoes_newline == modes->echoing) {
			close_line(term);
		} else {
			catch_up(term, behind, next);
			behind = next + 1;
			store_newline(term);
		}
	}
	catch_up(term, behind, next);
	count = next - chunk->bytes;
	nring_chunk_advance(chunk, count);
	return count;
}
