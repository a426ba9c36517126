/* SPDX-License-Identifier: GPL-2.0 */
/* One terminal, with stand-ins for the tty layer, the flip buffers and the driver. */
#ifndef FUZZ_PLAYER_H
#define FUZZ_PLAYER_H

#include "../src/core/input.h"
#include "../src/core/take.h"

/* All that one script may type. */
#define INPUT_MAX	(24 * 1024)

struct record {
	u8 *bytes;
	size_t count;
	size_t capacity;
};

/* What one step of a script led to. */
enum result { READS, SCREEN, SIGNALS, STATE, RESULTS };

/**
 * struct player - the fields up to @random are its manner, which must not show in @results
 * @name: for reports
 * @cuts: input, reads and the driver's room come in pieces of random size
 * @looks_first: lookahead sees all input, not only what finds the ring full
 * @first_index: where the rings' indices start
 * @random: picks the pieces
 * @term: the core
 * @bytes: all input so far
 * @flags: and its flags
 * @received: how much of it the core has taken
 * @looked: how much of it can no longer act as a key
 * @late: how much of it came before this step
 * @arrived: how much of it the flip buffers have got
 * @now_ns: the clock
 * @stopped: by the STOP key
 * @held: the driver takes no output
 * @declined: lookahead has been short of room in its record
 * @signalled_without_flush: a key has raised a signal under NOFLSH
 * @signalled_late: a byte that was no key on arrival has raised a signal at its turn
 * @has_discarded: ^O has been in force
 * @had_public_input: not all that entered this ring was a password
 * @results: of this step
 */
struct player {
	const char *name;
	bool cuts;
	bool looks_first;
	unsigned long first_index;
	unsigned int random;

	struct nring_term *term;
	const u8 *bytes;
	const u8 *flags;
	size_t received;
	size_t looked;
	size_t late;
	size_t arrived;
	u64 now_ns;
	bool stopped;
	bool held;
	bool declined;
	bool signalled_without_flush;
	bool signalled_late;
	bool has_discarded;
	bool had_public_input;
	struct record results[RESULTS];
};

void player_open(struct player *player, size_t ring_size, const struct ktermios *termios);
void player_close(struct player *player);
void player_begin_step(struct player *player);
void player_end_step(struct player *player);

/* The steps. */
void player_set_termios(struct player *player, const struct ktermios *termios);
void player_type(struct player *player, size_t count);
void player_queue(struct player *player, size_t count);
void player_inject(struct player *player, size_t byte);
void player_read(struct player *player, size_t count);
void player_write(struct player *player, size_t count);
void player_hold(struct player *player, size_t held);
void player_make_room(struct player *player, size_t count);
void player_flush(struct player *player, size_t silently);
void player_resize(struct player *player, size_t ring_size);
void player_set_gap(struct player *player, size_t gap_ns);
void player_set_at_breaks(struct player *player, size_t at_breaks);
void player_set_own_echo(struct player *player, size_t drop);
void player_send(struct player *player, size_t count);
void player_send_and_hear(struct player *player, size_t count);
void player_send_flow_char(struct player *player, size_t byte);
void player_withdraw(struct player *player, size_t count);
void player_set_retype(struct player *player, size_t retype);
void player_wait(struct player *player, size_t ns);

#endif
