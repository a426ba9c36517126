// SPDX-License-Identifier: GPL-2.0
/* A watch's stream of bytes, cut into events. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "watch/events.h"

int events_fill(struct events *events)
{
	ssize_t length;

	events->end -= events->start;
	memmove(events->buffer, events->buffer + events->start, events->end);
	events->start = 0;

	length = read(events->fd, events->buffer + events->end,
		      sizeof(events->buffer) - events->end);
	if (length < 0)
		return errno == EAGAIN || errno == EINTR ? 0 : -1;
	events->end += length;
	return length > 0;
}

bool events_next(struct events *events, struct event *event)
{
	size_t held = events->end - events->start;

	if (held < sizeof(event->head))
		return false;
	memcpy(&event->head, events->buffer + events->start, sizeof(event->head));
	if (held - sizeof(event->head) < event->head.length)
		return false;

	event->bytes = events->buffer + events->start + sizeof(event->head);
	events->start += sizeof(event->head) + event->head.length;
	return true;
}

size_t event_data_length(const struct event *event)
{
	if (event->head.value != N_RING_RX_BREAK && event->head.value != N_RING_RX_OVERRUN)
		return event->head.length;

	/* pl2303 puts the flag on all the data that came with a break. */
	for (size_t i = 0; i < event->head.length; i++) {
		if (event->bytes[i])
			return event->head.length;
	}
	return 0;
}
