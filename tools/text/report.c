// SPDX-License-Identifier: GPL-2.0
/* Sends messages to standard error or the log, with the place in a file that they are about. */
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <syslog.h>

#include "text/report.h"

static bool use_syslog;
static char place[512];

void note(const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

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
