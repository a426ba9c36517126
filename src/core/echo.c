// SPDX-License-Identifier: GPL-2.0
#include "echo.h"
#include "rules.h"

/* A longer line is reprinted straight from the input ring. */
#define REPRINT_COPY_MAX	4096
#define TO_RUB_MAX		(1U << 30)

static void put_op(struct nring_echo *echo, u8 op)
{
	nring_ring_mark(&echo->queue, echo->queue.head);
	nring_ring_put(&echo->queue, op);
}

/* Moves the count of columns to rub out into the queue, if @more entries fit after it. */
static noinline bool queue_rub_outs(struct nring_echo *echo, size_t more)
{
	if (nring_ring_free(&echo->queue) < hweight32(echo->to_rub) + more)
		return false;

	for (; echo->to_rub; echo->to_rub &= echo->to_rub - 1)
		put_op(echo, NRING_ECHO_RUB_OUT + __ffs(echo->to_rub));
	return true;
}

/* Readies the queue for @count entries, leaving enough over to finish a character. */
static __always_inline bool reserve(struct nring_echo *echo, size_t count)
{
	size_t needed = count + NRING_UTF8_MAX - 1;

	if (unlikely(echo->to_rub))
		return queue_rub_outs(echo, needed);
	return nring_ring_free(&echo->queue) >= needed;
}

static bool reserve_char(struct nring_echo *echo)
{
	if (reserve(echo, 1)) {
		echo->unshown = 0;
		return true;
	}
	echo->unshown++;
	echo->dropped++;
	return false;
}

/* Echoes @byte through the output rules. */
void nring_echo_byte(struct nring_echo *echo, u8 byte)
{
	bool fits;

	/* The rest of a character shares the fate of its first byte. */
	if ((echo->termios->c_iflag & IUTF8) && nring_utf8_continues(byte)) {
		if (echo->unshown)
			return;
		fits = echo->to_rub || !nring_ring_free(&echo->queue) ? reserve_char(echo) : true;
	} else {
		fits = reserve_char(echo);
	}
	if (fits)
		nring_ring_put(&echo->queue, byte);
}

void nring_echo_text(struct nring_echo *echo, const u8 *text, size_t count)
{
	if (likely(!echo->unshown && reserve(echo, count))) {
		nring_ring_append(&echo->queue, text, count);
		return;
	}
	while (count--)
		nring_echo_byte(echo, *text++);
}

/* Echoes @value the way a typed character is shown. */
void nring_echo_char(struct nring_echo *echo, u8 value)
{
	if (nring_echoes_as_text(echo->termios, value))
		nring_echo_byte(echo, value);
	else if (reserve_char(echo))
		put_op(echo, value);
}

/* For an operation that shows nothing, and so is no loss. */
void nring_echo_op(struct nring_echo *echo, enum nring_echo_op op)
{
	if (reserve(echo, 1))
		put_op(echo, op);
}

static void add_to_rub(struct nring_echo *echo, unsigned int columns)
{
	echo->to_rub = min(echo->to_rub + columns, TO_RUB_MAX);
}

/* Rubs out one character. Only a count is kept, so a KILL of any length fits. */
void nring_echo_rub_out(struct nring_echo *echo, unsigned int columns)
{
	if (echo->unshown)
		echo->unshown--;
	else
		add_to_rub(echo, columns);
}

static unsigned int untab_columns(const struct nring_echo *echo, u8 phase)
{
	return nring_tab_columns(phase & NRING_PHASE_AFTER_TAB ?
				 phase : phase + echo->cursor->line_column);
}

/* Backs over a tab. With the queue short, rubbing it out looks the same and takes no room. */
void nring_echo_untab(struct nring_echo *echo, u8 phase)
{
	if (echo->unshown || nring_ring_free(&echo->queue) < echo->queue.size / 4)
		nring_echo_rub_out(echo, untab_columns(echo, phase));
	else
		nring_echo_op(echo, NRING_ECHO_UNTAB + phase);
}

void nring_echo_cancel_reprint(struct nring_echo *echo)
{
	echo->dropped += echo->reprint_end - echo->reprint_next;
	echo->reprint_next = echo->reprint_end;
}

/* Ends a long reprint whose bytes were overwritten, or which a reader may be wiping. */
static void check_reprint(struct nring_echo *echo)
{
	const struct nring_ring *input = echo->input;
	unsigned long next = echo->reprint_next;

	if (input->head - next > input->size ||
	    (nring_ring_secret(input, next) && nring_ring_before(next, input->canon_head)))
		nring_echo_cancel_reprint(echo);
}

/* Shows the input from @from on again. A long reprint cuts short the one before it. */
void nring_echo_reprint(struct nring_echo *echo, unsigned long from)
{
	unsigned long end = echo->input->head;

	if (end - from <= REPRINT_COPY_MAX && reserve(echo, end - from)) {
		for (; from != end; from++)
			nring_echo_char(echo, *nring_ring_at(echo->input, from));
	} else if (reserve(echo, 1)) {
		nring_echo_cancel_reprint(echo);
		echo->reprint_op = echo->queue.head;
		echo->reprint_next = from;
		echo->reprint_end = end;
		echo->unshown = 0;
		put_op(echo, NRING_ECHO_REPRINT);
	} else {
		echo->unshown += end - from;
		echo->dropped += end - from;
	}
}

/*
 * To be called before the input is cut back to @head. Returns true if a long
 * reprint had yet to show what goes, which then needs no rubbing out.
 */
bool nring_echo_retract(struct nring_echo *echo, unsigned long head)
{
	if (likely(echo->reprint_next == echo->reprint_end))
		return false;

	check_reprint(echo);
	if (echo->reprint_next == echo->reprint_end || !nring_ring_before(head, echo->reprint_end))
		return false;
	if (nring_ring_before(head, echo->reprint_next)) {
		echo->reprint_end = echo->reprint_next;
		return false;
	}
	echo->reprint_end = head;
	return true;
}

void nring_echo_flush(struct nring_echo *echo)
{
	nring_ring_flush(&echo->queue);
	echo->rubbing = 0;
	echo->to_rub = 0;
	echo->unshown = 0;
	echo->reprint_next = echo->reprint_end;
}

/* Each render function returns false if it ran out of room. */
static bool render_rubbing(struct nring_echo *echo, struct nring_sink *sink)
{
	static const u8 rub[] = { '\b', ' ', '\b' };

	for (; echo->rubbing; echo->rubbing--) {
		if (nring_sink_room(sink) < sizeof(rub))
			return false;
		memcpy(sink->next, rub, sizeof(rub));
		sink->next += sizeof(rub);
		if (echo->termios->c_oflag & OPOST)
			nring_cursor_back(echo->cursor, 1);
	}
	return true;
}

/* For what nring_echoes_as_text() refuses: the output rules leave these alone. */
static bool render_verbatim(struct nring_echo *echo, u8 value, struct nring_sink *sink)
{
	size_t columns = value == 0xff ? 1 : 2;

	if (nring_sink_room(sink) < columns)
		return false;
	if (value != 0xff) {
		*sink->next++ = '^';
		value ^= 0x40;
	}
	*sink->next++ = value;
	echo->cursor->column += columns;
	echo->cursor->utf8.missing = 0;
	return true;
}

static bool render_untab(struct nring_echo *echo, u8 phase, struct nring_sink *sink)
{
	unsigned int columns = untab_columns(echo, phase);

	if (nring_sink_room(sink) < columns)
		return false;
	memset(sink->next, '\b', columns);
	sink->next += columns;
	nring_cursor_back(echo->cursor, columns);
	return true;
}

static bool render_reprint(struct nring_echo *echo, struct nring_sink *sink)
{
	if (echo->queue.read_tail != echo->reprint_op)
		return true;

	check_reprint(echo);
	for (; echo->reprint_next != echo->reprint_end; echo->reprint_next++) {
		u8 value = *nring_ring_at(echo->input, echo->reprint_next);

		if (nring_echoes_as_text(echo->termios, value) ?
		    !nring_output_render(echo->cursor, echo->termios, &value, 1, sink) :
		    !render_verbatim(echo, value, sink))
			return false;
	}
	return true;
}

static bool render_op(struct nring_echo *echo, u8 op, struct nring_sink *sink)
{
	switch (op) {
	case NRING_ECHO_LINE_START:
		echo->cursor->line_column = echo->cursor->column;
		return true;
	case NRING_ECHO_COLUMN_BACK:
		nring_cursor_back(echo->cursor, 1);
		return true;
	case NRING_ECHO_RUB_OUT ... NRING_ECHO_UNTAB - 1:
		echo->rubbing = 1U << (op - NRING_ECHO_RUB_OUT);
		return true;
	case NRING_ECHO_UNTAB ... NRING_ECHO_LINE_START - 1:
		return render_untab(echo, op - NRING_ECHO_UNTAB, sink);
	case NRING_ECHO_REPRINT:
		return render_reprint(echo, sink);
	default:
		return render_verbatim(echo, op, sink);
	}
}

/* Renders the text or the operation at the front of the queue. */
static bool render_front(struct nring_echo *echo, struct nring_sink *sink)
{
	struct nring_ring *queue = &echo->queue;
	unsigned long tail = queue->read_tail;
	const u8 *front = nring_ring_at(queue, tail);
	size_t span = nring_ring_span(queue, tail, queue->head - tail);
	size_t done;

	span = nring_ring_to_mark(queue, tail, min(span, nring_sink_room(sink) + 1));
	if (span) {
		done = nring_output_render(echo->cursor, echo->termios, front, span, sink);
		nring_ring_release(queue, done);
		return done == span;
	}
	if (!render_op(echo, *front, sink))
		return false;
	nring_ring_unmark(queue, tail);
	nring_ring_release(queue, 1);
	return true;
}

/* Renders as much waiting echo as fits in @sink. */
void nring_echo_render(struct nring_echo *echo, struct nring_sink *sink)
{
	while (render_rubbing(echo, sink)) {
		if (echo->queue.head != echo->queue.read_tail) {
			if (!render_front(echo, sink))
				return;
		} else if (echo->to_rub) {
			swap(echo->rubbing, echo->to_rub);
		} else {
			return;
		}
	}
}
