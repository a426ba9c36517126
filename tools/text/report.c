// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <syslog.h>

#include "text/report.h"

static bool use_syslog;

void note(const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	if (use_syslog)
		syslog(LOG_NOTICE, "%s", text);
	else
		fprintf(stderr, "ringctl: %s\n", text);
}

void report_to_syslog(void)
{
	openlog("ringctl", LOG_PID, LOG_DAEMON);
	use_syslog = true;
}
