// SPDX-License-Identifier: GPL-2.0
/* Turning queued echo into bytes for the driver. */
#include "echo.h"
#include "modes.h"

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

/* ^X, or 0xff as itself. Output processing leaves these alone. */
static bool render_caret(struct nring_echo *echo, u8 value, struct nring_sink *sink)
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
	nring_utf8_reset(&echo->cursor->utf8);
	return true;
}

static bool render_untab(struct nring_echo *echo, u8 phase, struct nring_sink *sink)
{
	unsigned int columns = nring_echo_untab_columns(echo, phase);

	if (nring_sink_room(sink) < columns)
		return false;
	memset(sink->next, '\b', columns);
	sink->next += columns;
	nring_cursor_back(echo->cursor, columns);
	return true;
}

static bool render_input(struct nring_echo *echo, unsigned long index, struct nring_sink *sink)
{
	const u8 *value = nring_ring_at(echo->input, index);

	if (nring_echoes_as_text(echo->termios, *value))
		return nring_output_render(echo->cursor, echo->termios, value, 1, sink);
	return render_caret(echo, *value, sink);
}

static bool render_backward(struct nring_echo *echo, struct nring_sink *sink)
{
	size_t longest = echo->termios->c_iflag & IUTF8 ? NRING_UTF8_MAX : 1;

	while (nring_echo_reprinting(echo)) {
		unsigned long end = echo->reprint_end, first = end - 1, index;

		while (end - first < longest && first != echo->reprint_next &&
		       nring_utf8_continues(*nring_ring_at(echo->input, first)))
			first--;
		/* ASCII starts no longer character, and a tab may need all the room. */
		if (*nring_ring_at(echo->input, first) < 0x80)
			first = end - 1;
		/* A character goes whole or not at all. */
		if (end - first > 1 && nring_sink_room(sink) < NRING_EXPANSION_MAX)
			return false;
		if (!render_input(echo, first, sink))
			return false;
		for (index = first + 1; index != end; index++)
			render_input(echo, index, sink);
		echo->reprint_end = first;
	}
	return true;
}

static bool render_reprint(struct nring_echo *echo, struct nring_sink *sink)
{
	if (echo->queue.read_tail != echo->reprint_op)
		return true;

	nring_echo_check_reprint(echo);
	if (echo->backward)
		return render_backward(echo, sink);
	for (; nring_echo_reprinting(echo); echo->reprint_next++)
		if (!render_input(echo, echo->reprint_next, sink))
			return false;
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
		return render_caret(echo, op, sink);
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

/* Most echo is one typed letter, for which the general way is mostly overhead. */
static bool render_one_letter(struct nring_echo *echo, struct nring_sink *sink)
{
	struct nring_ring *queue = &echo->queue;
	tcflag_t oflag = echo->termios->c_oflag;
	u8 letter = *nring_ring_at(queue, queue->read_tail);

	if (nring_ring_used(queue) != 1 || echo->rubbing || echo->to_rub ||
	    !nring_sink_room(sink) || letter < ' ' || letter > '~' ||
	    (oflag & (OPOST | OLCUC)) != OPOST ||
	    nring_ring_marked(queue, queue->read_tail))
		return false;
	*sink->next++ = letter;
	echo->cursor->column++;
	nring_utf8_reset(&echo->cursor->utf8);
	nring_ring_release(queue, 1);
	return true;
}

static noinline void render_all(struct nring_echo *echo, struct nring_sink *sink)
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

/* Renders as much waiting echo as fits in @sink. */
void nring_echo_render(struct nring_echo *echo, struct nring_sink *sink)
{
	if (!render_one_letter(echo, sink))
		render_all(echo, sink);
}
