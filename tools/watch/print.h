/* SPDX-License-Identifier: GPL-2.0 */
/* Events as lines on standard output, for people or as JSON. */
#ifndef RINGCTL_PRINT_H
#define RINGCTL_PRINT_H

#include "watch/events.h"

enum style { STYLE_PLAIN, STYLE_COLOUR, STYLE_JSON };

#define TAKEN_BY "the port is now on another discipline, %s (%d)"

void print_notices(enum style style, const struct event *event);
void print_text(enum style style, const struct event *event);
void print_taken(enum style style, __u64 time_ns, int number);
void print_event(enum style style, const struct event *event);
/* Words, or JSON members, for N_RING_FRAME_*. */
void print_frame_flags(bool json, __u32 flags);

#endif
