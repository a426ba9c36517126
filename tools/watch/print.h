/* SPDX-License-Identifier: GPL-2.0 */
/* Events as lines on standard output, for people or as JSON. */
#ifndef RINGCTL_PRINT_H
#define RINGCTL_PRINT_H

#include "watch/events.h"

enum style { STYLE_PLAIN, STYLE_COLOUR, STYLE_JSON };

void print_event(enum style style, const struct event *event);
/* Words, or JSON members, for N_RING_FRAME_*. */
void print_frame_flags(bool json, __u32 flags);

#endif
