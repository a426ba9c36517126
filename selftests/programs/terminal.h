/* SPDX-License-Identifier: GPL-2.0 */
/* A person at a terminal that runs a real program. */
#ifndef SELFTESTS_PROGRAMS_TERMINAL_H
#define SELFTESTS_PROGRAMS_TERMINAL_H

#include "expect.h"
#include "session.h"
#include "wait.h"

#define PROMPT		"ready> "
/* Seconds. An emulated guest on a busy host is slow to start large programs. */
#define TIME_LIMIT	200

/* Runs a shell command as a session's leader, in an empty directory that we share. */
pid_t terminal_run(struct port *port, const char *command);
/* Waits for @text, and forgets the screen up to its end. Failing, shows the screen. */
bool terminal_shows(struct port *port, const char *text);
/* Waits for a file to hold exactly @text. */
bool file_holds(const char *path, const char *text);

#define SEND(port, keys)	write_all((port)->far, BYTES(keys))
#define AWAIT(port, text)	ASSERT_TRUE(terminal_shows(port, text))

#endif
