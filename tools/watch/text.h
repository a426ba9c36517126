/* SPDX-License-Identifier: GPL-2.0 */
/* Events with their bytes gathered into lines of text. */
#ifndef RINGCTL_WATCH_TEXT_H
#define RINGCTL_WATCH_TEXT_H

#include "watch/print.h"

/* Bytes in one direction whose line has not ended; @head has the time of the first. */
struct text_line {
	struct n_ring_event head;
	int64_t last_ns;
	unsigned char bytes[1024];
};

struct text {
	enum style style;
	struct text_line received, sent;
};

void text_add(struct text *text, const struct event *event);
/* Prints what a silence has ended by that time, such as a prompt. */
void text_expire(struct text *text, int64_t time_ns);
bool text_pending(const struct text *text);
void text_flush(struct text *text);

#endif
