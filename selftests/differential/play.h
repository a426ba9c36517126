/* SPDX-License-Identifier: GPL-2.0 */
/* Plays steps on a pty, and records all that a program could see after each. */
#ifndef DIFFERENTIAL_PLAY_H
#define DIFFERENTIAL_PLAY_H

#include "port.h"
#include "waiter.h"

#define MAX_SCREEN	65536

struct outcome {
	long result;		/* of the step's system call, or -errno */
	long awaited;		/* of a blocking read that it ended, or -EINPROGRESS */
	bool awaiting;		/* such a read is asleep */
	int readable;		/* FIONREAD */
	int events;		/* poll() */
	unsigned int signals;	/* a bit for each number */
	unsigned int status;	/* TIOCPKT_* */
	size_t read_len, screen_len;
	char read[MAX_STEP_BYTES];
	char screen[MAX_SCREEN];
};

struct player {
	struct port port;
	struct waiter waiter;
	int ldisc;
	bool packet;
	struct termios sane, termios;
	/* Keys that the master has yet to take, as if their writer were asleep. */
	size_t unsent_len;
	char unsent[MAX_TYPE_AHEAD];
};

/* Under such a termios, one read of n_ring can take its whole backlog. */
static inline bool passes_unchanged(const struct termios *termios)
{
	return !(termios->c_iflag & (ISTRIP | IGNCR | ICRNL | INLCR | PARMRK)) &&
	       !(termios->c_iflag & IUCLC && termios->c_lflag & IEXTEN) &&
	       !(termios->c_lflag & (ICANON | ECHO));
}

/* Opens the pty and makes it this process's controlling terminal. */
void player_open(struct player *player);
/* Starts a case: sane settings, nothing waiting, and a new instance of @ldisc. */
void player_reset(struct player *player, int ldisc);
void play(struct player *player, const struct step *step, struct outcome *outcome);

bool outcomes_equal(const struct outcome *a, const struct outcome *b);
/* Shows, as TAP comments, each way in which @got is not @want. */
void outcome_explain(const struct outcome *got, const struct outcome *want);

#endif
