// SPDX-License-Identifier: GPL-2.0
/*
 * Starts a round's actors, keeps them from sleeping for good, and ends them.
 * A round is measured in acts, so a slow machine plays the same mix as a fast one.
 */
#include <pthread.h>
#include <unistd.h>

#include "fatal.h"
#include "session.h"
#include "stress.h"

#define ACTORS		8
#define ROUND_ACTS	800
#define NUDGE_US	50000
#define STACK_SIZE	(256 * 1024)

/*
 * Each round multiplies each weight by up to 8, so that some rounds build deep
 * backlogs and others never leave the port alone.
 */
static const struct act {
	void (*play)(struct actor *actor);
	unsigned int weight;
	bool replaces;		/* the terminal or the module */
} acts[] = {
	{ act_read, 160 },
	{ act_write, 200 },
	{ act_poll, 30 },
	{ act_inject, 20 },
	{ act_in_background, 3 },
	{ act_termios, 40 },
	{ act_flush, 30 },
	{ act_settings, 20 },
	{ act_query, 30 },
	{ act_request, 20 },
	{ act_watch, 20 },
	{ act_rules, 6 },
	{ act_switch, 6 },
	{ act_reopen, 4, true },
	{ act_unload, 1, true },
};

static unsigned int weights[COUNT_OF(acts)], total_weight;
/* Held by the one actor that may be in such an act. */
static atomic_flag replacing[COUNT_OF(acts)];
static atomic_ulong acts_played;
static atomic_bool dismissed, disciplines_fixed;

static struct thread {
	struct actor actor;
	pthread_t id;
	atomic_ulong played;
	unsigned long played_at_nudge;
	atomic_bool gone;
} threads[ACTORS];

static void play_one(struct actor *actor)
{
	unsigned int lot = random_below(&actor->random, total_weight);
	size_t i = 0;

	while (lot >= weights[i])
		lot -= weights[i++];
	if (acts[i].play == act_switch && disciplines_fixed)
		return;
	if (acts[i].replaces && atomic_flag_test_and_set(&replacing[i]))
		return;
	actor->end = random_below(&actor->random, 2) ? &actor->round->near : &actor->round->far;
	acts[i].play(actor);
	if (acts[i].replaces)
		atomic_flag_clear(&replacing[i]);
}

static void *perform(void *argument)
{
	struct thread *thread = argument;

	while (!dismissed) {
		play_one(&thread->actor);
		thread->played++;
		acts_played++;
	}
	thread->gone = true;
	return NULL;
}

static void start(struct round *round)
{
	static const int signals[] = { SIGINT, SIGQUIT, SIGTSTP, SIGTTIN, SIGTTOU, SIGHUP, SIGIO,
				       SIGUSR1, SIGALRM };
	struct random random = { round->seed };
	pthread_attr_t attributes;

	for (size_t i = 0; i < COUNT_OF(signals); i++)
		signal_catch(signals[i], 0);
	MUST(setsid());
	/* TIOCSETD waits for output, which a stray XOFF from the wire can stop. */
	ualarm(10 * NUDGE_US, 10 * NUDGE_US);
	control_start(round);
	ends_open(round);
	ualarm(0, 0);

	for (size_t i = 0; i < COUNT_OF(acts); i++) {
		weights[i] = acts[i].weight << random_below(&random, 4);
		total_weight += weights[i];
	}
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	for (struct thread *thread = threads; thread < threads + ACTORS; thread++) {
		thread->actor = (struct actor){ round, .random = { random_next(&random) } };
		if (pthread_create(&thread->id, &attributes, perform, thread))
			fatal("starting a thread");
	}
}

/* Interrupts the actors that have been in one call for a while, if over @spared have. */
static void nudge(int spared)
{
	struct timespec left = { .tv_nsec = NUDGE_US * 1000L };
	int stuck = 0;

	TEMP_FAILURE_RETRY(nanosleep(&left, &left));
	for (struct thread *thread = threads; thread < threads + ACTORS; thread++)
		stuck += thread->played == thread->played_at_nudge;
	for (struct thread *thread = threads; thread < threads + ACTORS; thread++) {
		if (stuck > spared && thread->played == thread->played_at_nudge && !thread->gone)
			pthread_kill(thread->id, SIGUSR1);
		thread->played_at_nudge = thread->played;
	}
}

/* Returns once no actor is still in the act that it was in. */
static void nudge_everyone_on(void)
{
	unsigned long played[ACTORS];

	for (int i = 0; i < ACTORS; i++)
		played[i] = threads[i].played;
	for (int i = 0; i < ACTORS; i++)
		while (!threads[i].gone && (dismissed || played[i] == threads[i].played))
			nudge(0);
}

static void end_by_hangup(struct round *round)
{
	/* Nobody may be left asleep on a terminal that has been replaced. */
	for (size_t i = 0; i < COUNT_OF(acts); i++)
		while (atomic_flag_test_and_set(&replacing[i]))
			nudge(0);
	disciplines_fixed = true;
	nudge_everyone_on();

	dismissed = true;
	/* n_tty can refill a stopped UART during a hangup, which a draining call then blocks. */
	if (round->arena == UARTS &&
	    !(end_is_on_n_ring(&round->near) && end_is_on_n_ring(&round->far)))
		nudge_everyone_on();
	ioctl(round->near.nonblocking, TIOCVHANGUP);
	ioctl(round->far.nonblocking, TIOCVHANGUP);
	for (int i = 0; i < ACTORS; i++)
		pthread_join(threads[i].id, NULL);
}

/* Never gives up waiting: the supervisor is the watchdog. */
void round_play(struct round *round)
{
	start(round);
	while (acts_played < ROUND_ACTS) {
		nudge(ACTORS - 2);
		/* From here, since no actor is sure to live to hear the host's answer. */
		if (round->arena == UARTS)
			uart_send_break();
	}
	/* These may include a few from the moments on n_tty. */
	round->deeds[SIGNAL_KEY] += signal_take(SIGINT) + signal_take(SIGQUIT) +
				    signal_take(SIGTSTP);
	round->deeds[SIGIO_SENT] += signal_take(SIGIO);

	if (round->ending == BY_SIGKILL) {
		raise(SIGKILL);
	} else if (round->ending == BY_HANGUP) {
		end_by_hangup(round);
	} else {
		dismissed = true;
		nudge_everyone_on();
		check_recovery(round);
	}
}
