// SPDX-License-Identifier: GPL-2.0
/* The actors that use the control device, which is gone whenever the module is. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "control.h"
#include "fatal.h"
#include "stress.h"

/* Keeps its number: each new watcher is dup2()ed over it. */
static int watcher;
static atomic_bool standing_back;

static void replace_watcher(int fd)
{
	MUST(fcntl(fd, F_SETFL, O_NONBLOCK));
	move_descriptor(fd, &watcher);
}

static void stop_watching(void)
{
	replace_watcher(MUST(open("/dev/null", O_RDONLY)));
}

void control_start(struct round *round)
{
	struct n_ring_rule all = CLASS_RULE(ALL);

	standing_back = false;
	if (!watcher)
		stop_watching();
	if (round->by_rule)
		rules_try(&all, 1);
}

void control_let_go(bool for_good)
{
	standing_back = for_good;
	stop_watching();
	rules_try(NULL, 0);
}

void act_rules(struct actor *actor)
{
	static const unsigned int flags[] = { 0, 0, 0, N_RING_RULE_RAW, N_RING_RULE_MODBUS_GAP,
					      N_RING_RULE_EXCLUDE };
	struct n_ring_rule rules[] = {
		CLASS_RULE(ALL), CLASS_RULE(PTY), DEVICE_RULE("ttyS1", .speed = 115200),
	};
	size_t count = random_between(&actor->random, 1, COUNT_OF(rules));

	if (!actor->round->by_rule || standing_back)
		return;
	for (size_t i = 0; i < count; i++) {
		rules[i].flags = i ? PICK(actor, flags) : 0;
		rules[i].settings = random_settings(actor);
		if (rules[i].flags == N_RING_RULE_MODBUS_GAP)
			rules[i].settings.frame_gap_us = 0;
	}
	/* This gives discipline 0 back, and the next takes it again. */
	if (random_percent(&actor->random, 30))
		rules_try(NULL, 0);
	actor->round->deeds[RULES] += !rules_try(rules, count);
}

static int open_node(const struct end *end)
{
	char path[32];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", end->nonblocking);
	return open(path, O_PATH);
}

static bool request(const struct end *end, unsigned long command, struct n_ring_terminal *terminal)
{
	struct n_ring_request request = { .node = open_node(end), .terminal = *terminal };
	int result = control_call(command, &request);

	close(request.node);
	*terminal = request.terminal;
	return !result;
}

bool end_detach(struct end *end)
{
	return request(end, N_RING_CTL_DETACH, &(struct n_ring_terminal){});
}

static void list_all(void)
{
	struct n_ring_request next = {};

	while (!control_call(N_RING_CTL_NEXT_TERMINAL, &next))
		next = (struct n_ring_request){ .cursor = next.cursor };
}

void act_request(struct actor *actor)
{
	struct n_ring_terminal terminal = {};

	if (standing_back)
		return;
	if (random_percent(&actor->random, 20)) {
		list_all();
	} else if (random_percent(&actor->random, 50)) {
		count_if(actor, ASKED, request(actor->end, N_RING_CTL_GET_TERMINAL, &terminal));
	} else {
		terminal.settings = random_settings(actor);
		count_if(actor, TOLD, request(actor->end, N_RING_CTL_SET_SETTINGS, &terminal));
	}
}

static void start_watching(struct round *round)
{
	struct n_ring_watch watch = { .node = round->arena == UARTS ? -1 : open_node(&round->near) };
	struct n_ring_terminal terminal = {};
	int fd = -1;

	if (request(&round->near, N_RING_CTL_GET_TERMINAL, &terminal)) {
		memcpy(watch.name, terminal.name, sizeof(watch.name));
		fd = control_call(N_RING_CTL_WATCH, &watch);
	}
	close(watch.node);
	if (fd >= 0)
		replace_watcher(fd);
}

void act_watch(struct actor *actor)
{
	char events[8192];

	if (read(watcher, events, random_between(&actor->random, 1, sizeof(events))) > 0)
		actor->round->deeds[WATCHED]++;
	if (!standing_back && random_percent(&actor->random, 15))
		start_watching(actor->round);
}
