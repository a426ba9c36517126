/* SPDX-License-Identifier: GPL-2.0 */
/* The core on its own, with a record of what it asks of the layer above. */
#ifndef NRING_KUNIT_DESK_H
#define NRING_KUNIT_DESK_H

#include <linux/sizes.h>

#include "../../src/core/input.h"
#include "../../src/core/take.h"
#include "../bytes.h"
#include "../stty.h"

/**
 * struct desk - a terminal whose indices are about to overflow
 * @test: its owner
 * @termios: in force
 * @now_ns: the clock
 * @held: echo stays queued until desk_screen()
 * @room: what the driver offers at a time
 * @yields: how often the core has yielded
 * @stopped: by the STOP key
 * @events: a letter for each of the others, named after its usual key; B is a break
 * @screen: what has been rendered
 * @screen_size: the most that it holds
 * @shown: what it holds now
 * @stretches: for lookahead
 * @term: the core
 */
struct desk {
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
	struct nring_stretch stretches[NRING_STRETCHES_MAX];
	struct nring_term term;
};

struct nring_ring desk_ring(struct kunit *test, size_t size, unsigned long first_index);
struct desk *desk_open(struct kunit *test, size_t ring_size, const char *words);
void desk_stty(struct desk *desk, const char *words);
int desk_resize(struct desk *desk, size_t ring_size);
void desk_drop_own_echo(struct desk *desk, size_t size);
void desk_set_gap(struct desk *desk, u64 gap_ns);

/* These return how many bytes the core took. */
size_t desk_feed(struct desk *desk, struct nring_chunk chunk);
size_t desk_offer(struct desk *desk, struct bytes input);
size_t desk_look(struct desk *desk, struct bytes input);

void desk_type(struct desk *desk, struct bytes input);
void desk_print(struct desk *desk, struct bytes text);
void desk_make_room(struct desk *desk, size_t room);
struct bytes desk_read(struct desk *desk, size_t room);
struct bytes desk_reads(struct desk *desk);
struct bytes desk_screen(struct desk *desk);

#define TYPE(desk, text)	desk_type(desk, BYTES(text))

#endif
