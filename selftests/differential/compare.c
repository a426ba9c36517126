// SPDX-License-Identifier: GPL-2.0
#include "avoid.h"
#include "compare.h"

static struct player player;
static size_t ring_size;
static struct outcome oracle[MAX_STEPS], last_wanted, last_got;

size_t compare_open(void)
{
	player_open(&player);
	ring_size = port_ring_size(&player.port);
	return ring_size;
}

static void play_oracle(struct script *script, bool avoid_hazards)
{
	static struct tracker tracker;
	unsigned int played = 0;

	tracker_reset(&tracker, ring_size);
	player_reset(&player, N_TTY);
	for (unsigned int i = 0; i < script->count; i++) {
		struct step step = script->steps[i];

		if (avoid_hazards && !tracker_admit(&tracker, &player.termios, &step))
			continue;
		play(&player, &step, &oracle[played]);
		if (avoid_hazards &&
		    tracker_saw_loss(&tracker, &player.termios, &step, &oracle[played]))
			break;
		tracker_update(&tracker, &player.termios, &step, &oracle[played]);
		script->steps[played++] = step;
	}
	script->count = played;
}

bool differs(struct script *script, bool avoid_hazards)
{
	static struct outcome got;

	play_oracle(script, avoid_hazards);
	player_reset(&player, ldisc_under_test());
	for (unsigned int i = 0; i < script->count; i++) {
		play(&player, &script->steps[i], &got);
		if (!outcomes_equal(&got, &oracle[i])) {
			script->count = i + 1;
			last_wanted = oracle[i];
			last_got = got;
			return true;
		}
	}
	return false;
}

void explain_difference(void)
{
	outcome_explain(&last_got, &last_wanted);
}
