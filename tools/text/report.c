// SPDX-License-Identifier: GPL-2.0
/* Sends messages to standard error or the log, with the place in a file that they are about. */
#include <ctype.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <syslog.h>

#include "text/report.h"

static bool use_syslog;
static char place[512];

/* Text that is copied from a web page can bring these along. */
static const struct invisible {
	const char *bytes, *name;
} invisibles[] = {
	{ "\u00a0", "<U+00A0>" }, { "\u00ad", "<U+00AD>" }, { "\u200b", "<U+200B>" },
	{ "\u200c", "<U+200C>" }, { "\u200d", "<U+200D>" }, { "\u200e", "<U+200E>" },
	{ "\u200f", "<U+200F>" }, { "\u2060", "<U+2060>" }, { "\ufeff", "<U+FEFF>" },
};

static const struct invisible *invisible_at(const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(invisibles); i++)
		if (starts_with(text, invisibles[i].bytes))
			return &invisibles[i];
	return NULL;
}

/* How many bytes the character at @text has, if it is one that a terminal does not show; or 0. */
size_t invisible_length(const char *text)
{
	return invisible_at(text) ? strlen(invisible_at(text)->bytes) : 0;
}

/* A word from a file may hold control characters, which must be seen and not obeyed. */
static void spell_out_controls(const char *text, char *out)
{
	for (; *text; text += invisible_length(text) ?: 1) {
		if (invisible_at(text))
			out = stpcpy(out, invisible_at(text)->name);
		else if (iscntrl((unsigned char)*text))
			out += sprintf(out, "\\x%02x", *text);
		else
			*out++ = *text;
	}
	*out = '\0';
}

void note(const char *format, ...)
{
	char raw[1024], text[4 * sizeof(raw)];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	spell_out_controls(raw, text);

	if (use_syslog)
		syslog(LOG_NOTICE, "%s%s", place, text);
	else
		fprintf(stderr, "ringctl: %s%s\n", place, text);
}

void report_to_syslog(void)
{
	openlog("ringctl", LOG_PID, LOG_DAEMON);
	use_syslog = true;
}

/* Messages begin "FILE:LINE: " from now on, until this is called with NULL. */
void report_place(const char *file, unsigned int line)
{
	if (file)
		snprintf(place, sizeof(place), "%s:%u: ", file, line);
	else
		place[0] = '\0';
}

/* Zeroed memory; without it the program ends. */
void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		exit(fail(STATUS_FAILED, "out of memory"));
	return memory;
}
