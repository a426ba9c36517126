// SPDX-License-Identifier: GPL-2.0
/* A driver hands a line over in pieces. This joins them, and cuts at LF, CRLF or CR. */
#include <stdlib.h>

#include "watch/dump.h"
#include "watch/text.h"

#define LINE_SILENCE_NS (500 * NSEC_PER_MSEC)

static void end_line(const struct text *text, struct text_line *line)
{
	if (line->head.length)
		print_text(text->style, &(struct event){ line->head, line->bytes });
	line->head.length = 0;
}

static bool ends_in_return(const struct text_line *line)
{
	return line->head.length && line->bytes[line->head.length - 1] == '\r';
}

static void add_byte(const struct text *text, struct text_line *line,
		     const struct n_ring_event *head, unsigned char byte)
{
	if (ends_in_return(line) && byte != '\n')
		end_line(text, line);
	if (!line->head.length)
		line->head = (struct n_ring_event){ .time_ns = head->time_ns, .type = head->type };
	line->bytes[line->head.length++] = byte;
	line->last_ns = head->time_ns;
	if (byte == '\n' || line->head.length == sizeof(line->bytes))
		end_line(text, line);
}

void text_add(struct text *text, const struct event *event)
{
	const struct n_ring_event *head = &event->head;
	bool is_sent = head->type == N_RING_EVENT_TX;
	struct text_line *other = is_sent ? &text->received : &text->sent;
	size_t length = is_sent ? head->length : event_data_length(event);

	text_expire(text, head->time_ns);
	if (!is_sent && (head->type != N_RING_EVENT_RX || head->value != N_RING_RX_NORMAL)) {
		text_flush(text);
		print_notices(text->style, event);
		if (head->type != N_RING_EVENT_RX)
			return;
	}
	/* A command that ends in CR comes before its answer. */
	if (ends_in_return(other))
		end_line(text, other);
	for (size_t i = 0; i < length; i++)
		add_byte(text, is_sent ? &text->sent : &text->received, head, event->bytes[i]);
}

void text_expire(struct text *text, int64_t time_ns)
{
	/* The clock may have been set back. */
	if (llabs(time_ns - text->sent.last_ns) >= LINE_SILENCE_NS)
		end_line(text, &text->sent);
	if (llabs(time_ns - text->received.last_ns) >= LINE_SILENCE_NS)
		end_line(text, &text->received);
}

bool text_pending(const struct text *text)
{
	return text->sent.head.length || text->received.head.length;
}

void text_flush(struct text *text)
{
	if (text->received.head.time_ns < text->sent.head.time_ns)
		end_line(text, &text->received);
	end_line(text, &text->sent);
	end_line(text, &text->received);
}
