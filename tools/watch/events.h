/* SPDX-License-Identifier: GPL-2.0 */
/* A watch's stream of bytes, cut into events. */
#ifndef RINGCTL_EVENTS_H
#define RINGCTL_EVENTS_H

#include <linux/n_ring_control.h>
#include <stdbool.h>
#include <stddef.h>

struct event {
	struct n_ring_event head;
	const unsigned char *bytes;
};

/**
 * struct events - a watch, and what has been read from it
 * @fd: its descriptor, which does not block; or -1
 * @start: where the next event begins in @buffer
 * @end: where what has been read ends
 * @buffer: holds any event whole
 */
struct events {
	int fd;
	size_t start, end;
	unsigned char buffer[16 * N_RING_EVENT_BYTES_MAX];
};

/* Returns 1 if it read more, 0 if nothing waits, or -1 with errno. */
int events_fill(struct events *events);
/* The event's bytes last until the next events_fill(). */
bool events_next(struct events *events, struct event *event);

/* How many of an RX event's bytes were on the wire, and do not just stand for a flag. */
size_t event_data_length(const struct event *event);

#endif
