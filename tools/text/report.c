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

/* A word from a file may hold control characters, which must be seen and not obeyed. */
static void spell_out_controls(const char *text, char *out)
{
	for (; *text; text++) {
		if (iscntrl((unsigned char)*text))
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
