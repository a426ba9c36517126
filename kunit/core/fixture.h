/* SPDX-License-Identifier: GPL-2.0 */
/* The core on its own, with a record of what it asks of the layer above. */
#ifndef NRING_KUNIT_FIXTURE_H
#define NRING_KUNIT_FIXTURE_H

#include <linux/sizes.h>

#include "../../src/core/input.h"
#include "../../src/core/take.h"
#include "../bytes.h"
#include "../stty.h"

/**
 * struct fixture - a terminal whose indices are about to overflow
 * @test: its owner
 * @termios: in force
 * @now_ns: the clock
 * @held: echo stays queued until fixture_screen()
 * @room: what the driver offers at a time
 * @yields: how often the core has yielded
 * @stopped: by the STOP key
 * @events: a letter for each of the others, named after its usual key; B is a break
 * @screen: what has been rendered
 * @screen_size: the most that it holds
 * @shown: what it holds now
 * @term: the core
 */
struct fixture {
	struct kunit *test;
	struct ktermios termios;
	u64 now_ns;
	bool held;
	size_t room;
	unsigned int yields;
	bool stopped;
	char events[64];
	u8 *screen;
	size_t screen_size;
	size_t shown;
	struct nring_term term;
};

struct nring_ring fixture_ring(struct kunit *test, size_t size, unsigned long first_index);
struct fixture *fixture_open(struct kunit *test, size_t ring_size, const char *words);
void fixture_stty(struct fixture *fixture, const char *words);
int fixture_resize(struct fixture *fixture, size_t ring_size);
void fixture_give_backlog(struct fixture *fixture, size_t size);
void fixture_refill(struct fixture *fixture);
void fixture_drop_own_echo(struct fixture *fixture, size_t size);
void fixture_set_gap(struct fixture *fixture, u64 gap_ns);

/* These return how many bytes the core took. */
size_t fixture_feed(struct fixture *fixture, struct nring_chunk chunk);
size_t fixture_offer(struct fixture *fixture, struct bytes input);
size_t fixture_look(struct fixture *fixture, struct bytes input);

void fixture_type(struct fixture *fixture, struct bytes input);
void fixture_print(struct fixture *fixture, struct bytes text);
void fixture_make_room(struct fixture *fixture, size_t room);
struct bytes fixture_read(struct fixture *fixture, size_t room);
struct bytes fixture_reads(struct fixture *fixture);
struct bytes fixture_screen(struct fixture *fixture);

#define TYPE(fixture, text)	fixture_type(fixture, BYTES(text))

#endif
