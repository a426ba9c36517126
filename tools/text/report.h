/* SPDX-License-Identifier: GPL-2.0 */
/* Messages to the user, and the exit codes that go with them. */
#ifndef RINGCTL_REPORT_H
#define RINGCTL_REPORT_H

#include <stddef.h>
#include <string.h>

/* Scripts depend on these numbers: see EXIT STATUS in ringctl(8). */
enum status {
	STATUS_OK		= 0,
	STATUS_FAILED		= 1,
	STATUS_USAGE		= 2,
	STATUS_NO_MODULE	= 3,
	STATUS_BAD_DEVICE	= 4,
	STATUS_NOT_ATTACHED	= 5,
	STATUS_NO_PERMISSION	= 6,
	STATUS_BUSY		= 7,
	/* "run" passes the low numbers on, so it uses those of env(1). */
	STATUS_RUN_FAILED	= 125,
	STATUS_CANNOT_EXECUTE	= 126,
	STATUS_NO_SUCH_COMMAND	= 127,
};

#define __printf(a, b) __attribute__((__format__(printf, a, b)))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define starts_with(text, prefix) (!strncmp(text, prefix, strlen(prefix)))

/* basename(), of which C libraries have two kinds. */
static inline const char *last_part(const char *path)
{
	return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

__printf(1, 2) void note(const char *format, ...);
size_t invisible_length(const char *text);
void report_to_syslog(void);
void report_place(const char *file, unsigned int line);

void *allocate(size_t count, size_t size);

#define SEE_HELP "; see ringctl --help"

/* Says why, and yields the status to return. */
#define fail(status, ...) (note(__VA_ARGS__), (status))

#endif
