/* SPDX-License-Identifier: GPL-2.0 */
/* The KEY=VALUE lines of a text, read as systemd reads an EnvironmentFile. */
#ifndef RINGCTL_ASSIGNMENTS_H
#define RINGCTL_ASSIGNMENTS_H

#include <stdbool.h>

/**
 * struct assignments - a place in a text, which is overwritten as it is read
 * @path: the file's name, for warnings
 * @next: the first character not yet read
 * @line: the line that it is on, from 1
 */
struct assignments {
	const char *path;
	char *next;
	unsigned int line;
};

struct assignment {
	char key[64];
	char *value;
	unsigned int line;
};

bool assignments_next(struct assignments *text, struct assignment *assignment);

#endif
