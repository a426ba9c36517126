// SPDX-License-Identifier: GPL-2.0
/* Events as lines on standard output, for people or as JSON. */
#include <asm/termbits.h>
#include <stdio.h>

#include "port/ldisc.h"
#include "text/format.h"
#include "text/json.h"
#include "text/report.h"
#include "watch/dump.h"
#include "watch/print.h"

#define GREEN	"\033[32m"
#define YELLOW	"\033[33m"
#define CYAN	"\033[36m"
#define PLAIN	"\033[m"

/**
 * struct notice - how to tell of something that is not data
 * @name: in JSON
 * @text: for people
 * @unit: what the event's value counts, if anything
 */
struct notice {
	const char *name, *text, *unit;
};

static const struct notice by_type[] = {
	[N_RING_EVENT_WITHHELD]		= { "withheld",
		"input withheld: echo is off in canonical mode, as for a password; to see a device's data, make the port raw (--raw in its rule, or stty raw)" },
	[N_RING_EVENT_LOST]		= { "lost", "lost", "event" },
	[N_RING_EVENT_OPEN]		= { "open", "open" },
	[N_RING_EVENT_CLOSE]		= { "close", "close" },
	[N_RING_EVENT_HANGUP]		= { "hangup", "hangup" },
	[N_RING_EVENT_FORMAT]		= { "format", "format" },
	[N_RING_EVENT_FRAME_END]	= { "frame_end", "frame end", "byte" },
	[N_RING_EVENT_OWN_ECHO]		= { "own_echo", "own echo dropped", "byte" },
	[N_RING_EVENT_COLLISION]	= { "collision", "collision" },
	[N_RING_EVENT_STOP]		= { "stop", "output stopped" },
	[N_RING_EVENT_START]		= { "start", "output started" },
	[N_RING_EVENT_THROTTLE]		= { "throttle", "sender held back" },
	[N_RING_EVENT_UNTHROTTLE]	= { "unthrottle", "sender let go" },
	[N_RING_EVENT_FLUSH_INPUT]	= { "flush_input", "input flushed" },
	[N_RING_EVENT_FLUSH_OUTPUT]	= { "flush_output", "output flushed" },
};

static const struct notice by_rx_flag[] = {
	[N_RING_RX_BREAK]	= { "break", "break" },
	[N_RING_RX_FRAMING]	= { "framing_error", "framing error in the next", "byte" },
	[N_RING_RX_PARITY]	= { "parity_error", "parity error in the next", "byte" },
	[N_RING_RX_OVERRUN]	= { "overrun", "overrun" },
};

void print_frame_flags(bool json, __u32 flags)
{
	static const struct {
		__u32 flag;
		const char *name;
	} names[] = {
		{ N_RING_FRAME_AFTER_BREAK, "after_break" },
		{ N_RING_FRAME_ERRORS, "errors" },
		{ N_RING_FRAME_SPLIT, "split" },
		{ N_RING_FRAME_UNCERTAIN, "uncertain" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (json)
			printf(",\"%s\":%s", names[i].name, json_bool(flags & names[i].flag));
		else if (flags & names[i].flag)
			printf(" %s", names[i].name);
	}
}

static void print_format(bool json, __u32 baud, __u32 cflag)
{
	struct quantity format = format_character_format(cflag);

	if (json)
		printf(",\"speed\":%u,\"format\":\"%s\",\"crtscts\":%s", baud, format.text,
		       json_bool(cflag & CRTSCTS));
	else
		printf(": %u %s%s", baud, format.text, cflag & CRTSCTS ? " crtscts" : "");
}

/* Returns how many columns it took. */
static int begin_line(enum style style, __u64 time_ns, const char *colour, const char *tag)
{
	int width;

	if (style == STYLE_JSON) {
		dump_json_time(time_ns);
		return 0;
	}
	width = dump_time_of_day(time_ns);
	if (style == STYLE_COLOUR)
		fputs(colour, stdout);
	return width + printf(" %s  ", tag);
}

static void end_line(enum style style)
{
	puts(style == STYLE_JSON ? "}" : style == STYLE_COLOUR ? PLAIN : "");
}

static void print_data(enum style style, const struct event *event)
{
	bool received = event->head.type == N_RING_EVENT_RX;
	const char *direction = received ? "rx" : "tx";
	int indent = begin_line(style, event->head.time_ns, received ? GREEN : CYAN, direction);

	if (style == STYLE_JSON) {
		printf(",\"dir\":\"%s\"", direction);
		dump_json_hex(event->bytes, event->head.length);
	} else {
		dump_rows(event->bytes, event->head.length, indent);
	}
	end_line(style);
}

static void print_notice(enum style style, const struct n_ring_event *head,
			 const struct notice *notice, __u32 count)
{
	bool json = style == STYLE_JSON;

	begin_line(style, head->time_ns, YELLOW, "--");
	if (json)
		printf(",\"event\":\"%s\"", notice->name);
	else
		fputs(notice->text, stdout);

	if (notice->unit && json)
		printf(",\"count\":%u", count);
	else if (notice->unit)
		printf("%s %u %s%s", head->type == N_RING_EVENT_RX ? "" : ":", count, notice->unit,
		       count == 1 ? "" : "s");

	if (head->type == N_RING_EVENT_OPEN || head->type == N_RING_EVENT_FORMAT)
		print_format(json, head->value, head->extra);
	if (head->type == N_RING_EVENT_FRAME_END)
		print_frame_flags(json, head->extra);
	end_line(style);
}

/* All that there is to say of the event, apart from its bytes. */
void print_notices(enum style style, const struct event *event)
{
	const struct n_ring_event *head = &event->head;
	size_t length = event_data_length(event);

	if (head->type == N_RING_EVENT_RX) {
		if (head->value == N_RING_RX_NORMAL || head->value >= ARRAY_SIZE(by_rx_flag))
			return;
		/* With no data, each NUL stands for one break or overrun. */
		for (size_t left = length ? 1 : head->length; left; left--)
			print_notice(style, head, &by_rx_flag[head->value], length);
	} else if (head->type != N_RING_EVENT_TX && head->type < ARRAY_SIZE(by_type)) {
		print_notice(style, head, &by_type[head->type], head->value);
	}
}

void print_event(enum style style, const struct event *event)
{
	print_notices(style, event);
	if (event->head.type == N_RING_EVENT_TX ||
	    (event->head.type == N_RING_EVENT_RX && event_data_length(event)))
		print_data(style, event);
}

/* For bytes that were received or sent. */
void print_text(enum style style, const struct event *event)
{
	bool received = event->head.type == N_RING_EVENT_RX;

	begin_line(style, event->head.time_ns, received ? GREEN : CYAN, received ? "rx" : "tx");
	dump_text(event->bytes, event->head.length);
	end_line(style);
}

/* After the close of n_ring: the port is still open, on the discipline @number. */
void print_taken(enum style style, __u64 time_ns, int number)
{
	begin_line(style, time_ns, YELLOW, "--");
	if (style == STYLE_JSON) {
		printf(",\"event\":\"taken\"");
		ldisc_print_json_members(number);
	} else {
		printf(TAKEN_BY, ldisc_numbered(number).name, number);
	}
	end_line(style);
}
