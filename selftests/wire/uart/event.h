/* SPDX-License-Identifier: GPL-2.0 */
/* What the paced UART's "record" gives and its "play" takes, in debugfs. */
#ifndef PACED_UART_EVENT_H
#define PACED_UART_EVENT_H

#include <linux/types.h>

enum wire_event_kind {
	WIRE_BYTE,	/* @value left the port */
	WIRE_BREAK,
	WIRE_LINES,	/* the port's TIOCM_DTR and TIOCM_RTS changed to @value */
	WIRE_LOST,	/* the record was full */
};

/**
 * struct wire_event - something on the wire
 * @start_ns: when it began, on CLOCK_MONOTONIC; to "play", the earliest that it may
 * @end_ns: when its last stop bit ended
 * @baud: the port's speed at that time
 * @cflag: and its c_cflag
 * @port: 0 or 1, which sent it; to "play", which receives it
 * @kind: enum wire_event_kind
 * @value: as @kind says
 * @played: it came from "play", and went to @port
 * @padding: zero
 */
struct wire_event {
	__u64 start_ns;
	__u64 end_ns;
	__u32 baud;
	__u32 cflag;
	__u8 port;
	__u8 kind;
	__u8 value;
	__u8 played;
	__u32 padding;
};

#endif
