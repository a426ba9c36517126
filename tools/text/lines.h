/* SPDX-License-Identifier: GPL-2.0 */
/* A text file as any editor saves it, and stepping through its lines. */
#ifndef RINGCTL_LINES_H
#define RINGCTL_LINES_H

#include <string.h>

#include "text/report.h"

enum status text_read(const char *path, size_t limit, char **text);

/* Without its ending, which is LF, CRLF or CR. */
static inline size_t text_line_length(const char *line)
{
	return strcspn(line, "\r\n");
}

/* After the last line comes the empty string. */
static inline const char *text_next_line(const char *line)
{
	line += text_line_length(line);
	line += *line == '\r';
	return line + (*line == '\n');
}

#endif
