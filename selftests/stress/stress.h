/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A round is one process whose threads, the actors, all work on one pair of
 * terminals, so that both CPUs are in the same port at once.
 */
#ifndef STRESS_H
#define STRESS_H

#include <stdatomic.h>
#include <unistd.h>

#include "fatal.h"
#include "port.h"
#include "random.h"

#define COUNT_OF(array)		(sizeof(array) / sizeof((array)[0]))
#define PICK(actor, array)	((array)[random_below(&(actor)->random, COUNT_OF(array))])

enum arena { PTY_SLAVE, PTY_BOTH, UARTS, ARENAS };

/* What is counted, each only when it succeeded on an end that was on n_ring. */
enum deed {
	READ, WRITE, POLL, EPOLL, SIGIO_SENT, TERMIOS, FLUSH, FLOW, INJECT, SIGNAL_KEY,
	BACKGROUND_READ, RESIZE, TIMED_FRAME, LOOKAHEAD, ATTACH, DETACH, HANGUP, CLOSE, UNLOAD,
	RECOVERY,
	/* Those above must happen in each arena, and those below in any. */
	GROWN, SHRUNK, OWN_ECHO, BREAK, BIRTH, RULES, RULED_UNLOAD, ASKED, TOLD, DETACH_REQUEST,
	WATCHED, DEEDS
};

#define ARENA_DEEDS	GROWN

enum ending {
	BY_HANGUP,	/* which alone must wake every sleeper */
	BY_RECOVERY,	/* the actors leave, and the port must still carry data */
	BY_SIGKILL,
	ENDINGS
};

/* The descriptors keep their numbers: a reopened terminal is dup2()ed over them. */
struct end {
	int blocking, nonblocking;
	bool for_n_ring;
	atomic_bool on_n_ring;
};

struct round {
	enum arena arena;
	enum ending ending;
	uint64_t seed;
	bool by_rule;		/* the terminals start on n_ring, as discipline 0 */
	atomic_ulong *deeds;	/* DEEDS of them, shared with the supervisor */
	struct end near, far;
};

struct actor {
	struct round *round;
	struct end *end;	/* the one to act on next */
	struct random random;
};

static inline void count_if(struct actor *actor, enum deed deed, bool succeeded)
{
	if (succeeded && actor->end->on_n_ring)
		actor->round->deeds[deed]++;
}

static inline void move_descriptor(int from, int *to)
{
	if (!*to) {
		*to = from;
		return;
	}
	MUST(dup2(from, *to));
	close(from);
}

/* round.c */
void round_play(struct round *round);

/* traffic.c */
void act_read(struct actor *actor);
void act_write(struct actor *actor);
void act_poll(struct actor *actor);
void act_inject(struct actor *actor);
void act_in_background(struct actor *actor);
void check_recovery(struct round *round);

/* control.c */
void act_termios(struct actor *actor);
void act_flush(struct actor *actor);
struct n_ring_settings random_settings(struct actor *actor);
void act_settings(struct actor *actor);
void act_query(struct actor *actor);

/* rules.c */
void control_start(struct round *round);
/* Drops the rules and the watcher, which pin the module; @for_good until control_start(). */
void control_let_go(bool for_good);
bool end_detach(struct end *end);
void act_rules(struct actor *actor);
void act_request(struct actor *actor);
void act_watch(struct actor *actor);

/* lifetime.c */
void module_ensure(unsigned int ring_size);
bool end_is_on_n_ring(const struct end *end);
void ends_open(struct round *round);
bool ends_attach(struct round *round);
void act_switch(struct actor *actor);
void act_reopen(struct actor *actor);
void act_unload(struct actor *actor);

#endif
