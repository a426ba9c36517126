/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Keeps a case away from the intended differences, and from the few places
 * where n_tty's own result depends on timing. It follows the case as n_tty
 * plays it, and drops a step or cuts it short before either discipline sees
 * it. Whatever is played is compared in full.
 */
#ifndef DIFFERENTIAL_AVOID_H
#define DIFFERENTIAL_AVOID_H

#include "play.h"

enum hazard {
	NO_HAZARD,
	LARGE_VMIN,
	ECHO_OVERFLOW,
	LONG_LINE,
	WHOLE_BACKLOG_READ,
	SIGNAL_BEHIND_BACKLOG,
	FLOW_BEHIND_BACKLOG,
	TERMIOS_AFTER_EARLY_KEY,
	TCSAFLUSH_WITH_BACKLOG,
	FAR_FLUSH_WITH_BACKLOG,
	INJECT_WHEN_FULL,
	PARMRK_OVERRUN,
	PARMRK_RESERVE,
	EXTPROC_OVERRUN,
	EXTPROC_LOST_EOF,
	FIONREAD_FULL_RING,
	ECHO_REPLAY,
	ECHO_RACE,
	READER_RACE,
	REFILL_RACE,
	FLIP_BUFFERS_FULL,
	HAZARDS
};

struct hazard_info {
	const char *name, *why;
	bool allowed;		/* play it anyway, to see the difference */
	unsigned long avoided;
};

extern struct hazard_info hazards[HAZARDS];

/* What may be true of n_tty by now. Every doubt is settled toward "may". */
struct tracker {
	size_t ring_size;	/* of the discipline under test */
	size_t input;		/* bytes in the ring and the flip buffers, at most */
	size_t line;		/* of which since the last sure end of a line */
	size_t held_echo;	/* bytes of its echo buffer that are spoken for, at most */
	int readable;
	bool has_record;	/* a read could make room, so a full ring pushes back */
	bool backlog;
	bool awaiting;
	bool stopped;
	bool quoting;
	bool printing_erased;	/* ECHOPRT has yet to close with a slash */
	bool key_acted_early;	/* a flow key in the backlog */
	bool signal_waits;	/* a change of termios has made a signal key in it */
	size_t longest_line;	/* that it has had under any termios */
	size_t waiting_len;
	unsigned char waiting[MAX_TYPE_AHEAD];	/* the keys that may be in the backlog */
};

void tracker_reset(struct tracker *tracker, size_t ring_size);

/* False if @step is to be dropped. It may shorten one that is not. */
bool tracker_admit(struct tracker *tracker, const struct termios *termios, struct step *step);
/* Whether n_tty has just lost input in a way that cannot be foreseen. The case ends before. */
bool tracker_saw_loss(const struct tracker *tracker, const struct termios *termios,
		      const struct step *step, const struct outcome *outcome);
/* Learns from what n_tty did with an admitted step. */
void tracker_update(struct tracker *tracker, const struct termios *termios,
		    const struct step *step, const struct outcome *outcome);

#endif
