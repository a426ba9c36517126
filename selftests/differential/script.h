/* SPDX-License-Identifier: GPL-2.0 */
/* A case: the steps to play on a pty, and their text form, a step to a line. */
#ifndef DIFFERENTIAL_SCRIPT_H
#define DIFFERENTIAL_SCRIPT_H

#include "bytes.h"

#define MAX_STEPS	48
#define MAX_STEP_BYTES	8192
#define MAX_TYPE_AHEAD	(MAX_STEPS * MAX_STEP_BYTES)

enum step_action {
	STTY,		/* tcsetattr(TCSANOW), by the words in @bytes */
	STTY_FLUSH,	/* tcsetattr(TCSAFLUSH) */
	TYPE,		/* write @bytes to the master */
	INJECT,		/* TIOCSTI, for each of @bytes */
	WRITE,		/* write @bytes to the slave */
	READ,		/* non-blocking, into a buffer of @number bytes */
	DRAIN,		/* read up to @number bytes in many calls, as a busy program does */
	AWAIT,		/* a read that blocks, in a thread that later steps may wake */
	FLUSH,		/* tcflush(@number) */
	FAR_FLUSH,	/* the same on the master */
	FLOW,		/* tcflow(@number) */
	PACKET,		/* TIOCPKT with @number */
	ADVANCE,	/* pass @number raw bytes, to bring the ring near its wrap */
	ACTIONS
};

struct step {
	enum step_action action;
	unsigned int number;
	struct bytes bytes;
};

/* Copies share the steps' bytes, which are never changed in place. */
struct script {
	unsigned int count;
	struct step steps[MAX_STEPS];
};

static inline bool is_stty(const struct step *step)
{
	return step->action == STTY || step->action == STTY_FLUSH;
}

/* Adds a step, with a copy of its bytes that has a NUL after it. */
void script_add(struct script *script, enum step_action action, unsigned int number,
		struct bytes bytes);
/* Frees the bytes of a script that script_add() built. */
void script_free(struct script *script);
void step_print(FILE *out, const struct step *step);
/* False, with a message, at a line that it cannot understand. */
bool script_parse(struct script *script, FILE *in);

#endif
