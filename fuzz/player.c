// SPDX-License-Identifier: GPL-2.0
#include "invariants.h"
#include "player.h"

#define STAGE_SIZE	4096
#define BACKLOG_SIZE	(1 << 16)
#define SENT_MAX	256
#define READ_MAX	(1 << 16)

/* The last @count bytes of @array, so that ASan sees an overrun. */
#define TAIL(array, count)	((array) + sizeof(array) - (count))

static void note(struct player *player, enum result result, const void *bytes, size_t count)
{
	struct record *record = &player->results[result];

	if (record->count + count >= record->capacity) {
		record->capacity = 2 * (record->count + count) + 1;
		record->bytes = realloc(record->bytes, record->capacity);
	}
	memcpy(record->bytes + record->count, bytes, count);
	record->count += count;
}

/* From 1 to @most, with every order of magnitude as likely. */
static size_t piece(struct player *player, size_t most)
{
	size_t scale;

	if (!player->cuts || !most)
		return most;
	scale = 1UL << rand_r(&player->random) % 12;
	return min(most, 1 + rand_r(&player->random) % scale);
}

static struct nring_ring new_ring(size_t size)
{
	return (struct nring_ring){
		.bytes = calloc(size, 1),
		.marks = calloc(size / BITS_PER_BYTE, 1),
		.size = size,
	};
}

static struct nring_buffers new_buffers(size_t ring_size)
{
	return (struct nring_buffers){
		.ring = new_ring(ring_size),
		.echo = new_ring(nring_echo_size(ring_size)),
		.checkpoints = calloc(ring_size / NRING_CHECKPOINT_STEP, 1),
	};
}

static void free_buffers(struct nring_buffers *buffers)
{
	free(buffers->ring.bytes);
	free(buffers->ring.marks);
	free(buffers->echo.bytes);
	free(buffers->echo.marks);
	free(buffers->backlog.bytes);
	free(buffers->backlog.marks);
	free(buffers->checkpoints);
}

static void start_at(struct nring_ring *ring, unsigned long index)
{
	ring->head = index;
	ring->canon_head = index;
	ring->secret_end = index;
	ring->read_tail = index;
}

void player_open(struct player *player, size_t ring_size, const struct ktermios *termios)
{
	struct nring_buffers buffers = new_buffers(ring_size);

	player->term = calloc(1, sizeof(*player->term));
	nring_term_init(player->term, &buffers, termios);
	player->term->backlog = new_ring(BACKLOG_SIZE);
	player->term->depth = 2 * ring_size;
	start_at(&player->term->backlog, player->first_index);
	start_at(&player->term->ring, player->first_index);
	start_at(&player->term->echo.queue, player->first_index);
	nring_term_flush(player->term);
}

void player_close(struct player *player)
{
	struct nring_buffers buffers;

	nring_term_release(player->term, &buffers);
	free_buffers(&buffers);
	player_set_own_echo(player, false);
	free(player->term->frames);
	free(player->term);
	for (int result = 0; result < RESULTS; result++)
		free(player->results[result].bytes);
}

/* Gives echo, or else @text, @room bytes of the driver's. Returns how much of @text went. */
static size_t render(struct player *player, const u8 *text, size_t count, size_t room)
{
	static u8 stage[STAGE_SIZE];
	struct nring_sink sink = { TAIL(stage, room), TAIL(stage, 0) };
	struct nring_term *term = player->term;

	if (count)
		count = nring_output_render(&term->cursor, &term->modes.termios, text, count, &sink);
	else
		nring_echo_render(&term->echo, &sink);
	assert(sink.next <= sink.end);
	/* Room for the longest expansion is never left unused. */
	assert(count || !nring_echo_pending(&term->echo) ||
	       nring_sink_room(&sink) < NRING_EXPANSION_MAX);
	note(player, SCREEN, TAIL(stage, room), room - nring_sink_room(&sink));
	return count;
}

static void send_echo(struct player *player)
{
	while (!player->held && nring_echo_pending(&player->term->echo))
		render(player, NULL, 0, piece(player, STAGE_SIZE));
}

static void set_stopped(struct player *player, bool stopped)
{
	if (player->stopped != stopped)
		note(player, SIGNALS, stopped ? "S" : "Q", 1);
	player->stopped = stopped;
}

/*
 * How much was echoed before a flush does depend on timing. So here the driver
 * loses all of this step's output, and the cursor starts afresh.
 */
static void flush_for_signal(struct player *player)
{
	nring_term_flush(player->term);
	nring_echo_flush(&player->term->echo);
	player->results[SCREEN].count = 0;
	player->term->cursor = (struct nring_cursor){};
}

/* Returns whether the event flushed. */
static bool act(struct player *player, enum nring_event event)
{
	const struct ktermios *termios = &player->term->modes.termios;

	send_echo(player);
	player->has_discarded |= event == NRING_EVENT_DISCARD;
	if (event == NRING_EVENT_DISCARD)
		note(player, SCREEN, "<discard>", strlen("<discard>"));
	if (event == NRING_EVENT_START || event == NRING_EVENT_STOP)
		set_stopped(player, event == NRING_EVENT_STOP);
	if (!nring_event_signals(event))
		return false;

	note(player, SIGNALS, &"C\\ZB"[event - NRING_EVENT_INTR], 1);
	if (event != NRING_EVENT_BREAK && (termios->c_iflag & IXON))
		set_stopped(player, false);
	if (termios->c_lflag & NOFLSH) {
		player->signalled_without_flush = true;
		return false;
	}
	flush_for_signal(player);
	return true;
}

/* A piece of the input between @from and @to. Like a driver's, it may come without flags. */
static struct nring_chunk next_chunk(struct player *player, size_t from, size_t to)
{
	static u8 bytes[INPUT_MAX], flags[INPUT_MAX];
	size_t count = piece(player, to - from);
	struct nring_chunk chunk = { .count = count, .now_ns = player->now_ns };

	chunk.bytes = memcpy(TAIL(bytes, count), player->bytes + from, count);
	if (!player->cuts || memchr_inv(player->flags + from, TTY_NORMAL, count))
		chunk.flags = memcpy(TAIL(flags, count), player->flags + from, count);
	return chunk;
}

/* Shows lookahead what it has not seen. Returns whether that flushed. */
static bool look(struct player *player)
{
	enum nring_event event;
	bool flushed = false;

	while (player->looked < player->arrived) {
		struct nring_chunk chunk = next_chunk(player, player->looked, player->arrived);

		player->looked += chunk.count;
		do {
			chunk.stopped = player->stopped;
			event = nring_look(player->term, &chunk);
			flushed |= act(player, event);
		} while (!nring_event_ends_chunk(event));
	}
	player->declined |= player->term->ahead.skips >= NRING_SKIPS_MAX / 2;
	return flushed;
}

static void feed(struct player *player, struct nring_chunk *chunk)
{
	size_t end = player->received + chunk->count;
	enum nring_event event;

	player->had_public_input |= !player->term->modes.secret;
	do {
		chunk->stopped = player->stopped;
		event = nring_input(player->term, chunk);
		/* Flow control that lookahead saw never acts again. */
		assert((event != NRING_EVENT_START && event != NRING_EVENT_STOP) || chunk->injected ||
		       end - chunk->count >= player->looked);
		player->signalled_late |= nring_event_signals(event) && !chunk->injected &&
					  end - chunk->count < player->looked;
		act(player, event);
	} while (!nring_event_ends_chunk(event));
	assert((event == NRING_EVENT_FULL) == (chunk->count > 0));
	if (event == NRING_EVENT_FULL)
		check_refusal(player->term);
}

/* The reader has made room, or the termios has changed. */
static void refill(struct player *player)
{
	struct nring_chunk chunk = { .now_ns = player->now_ns, .late = true };
	struct nring_term *term = player->term;
	enum nring_event event;

	if (!nring_backlog_length(&term->backlog))
		return;
	player->had_public_input |= !term->modes.secret;
	do {
		event = nring_input_backlog(term, &chunk);
		assert(event != NRING_EVENT_START && event != NRING_EVENT_STOP);
		player->signalled_late |= nring_event_signals(event);
		act(player, event);
	} while (!nring_event_ends_chunk(event));
	assert((event == NRING_EVENT_FULL) == (nring_backlog_length(&term->backlog) > 0));
	if (event == NRING_EVENT_FULL)
		check_refusal(term);
}

/* The flip worker. */
static void receive(struct player *player)
{
	while (player->received < player->arrived) {
		bool late = player->received < player->late;
		struct nring_chunk chunk =
			next_chunk(player, player->received, late ? player->late : player->arrived);
		size_t end = player->received + chunk.count;

		chunk.late = late;
		feed(player, &chunk);
		player->received = end - chunk.count;
		player->looked = max(player->looked, player->received);
		if (chunk.count && !look(player))
			break;
	}
}

void player_type(struct player *player, size_t count)
{
	size_t end = player->arrived + count;

	do {
		player->arrived += piece(player, end - player->arrived);
		if (player->looks_first)
			look(player);
		receive(player);
	} while (player->arrived < end);
}

/* Input that waits although there may be room, as the worker has not run again yet. */
void player_queue(struct player *player, size_t count)
{
	player->arrived += count;
	look(player);
}

void player_inject(struct player *player, size_t value)
{
	u8 byte = value;
	struct nring_chunk chunk = {
		.bytes = &byte, .count = 1, .now_ns = player->now_ns, .injected = true,
	};

	feed(player, &chunk);
}

void player_read(struct player *player, size_t count)
{
	static u8 buffer[READ_MAX];
	struct nring_term *term = player->term;
	size_t waiting = nring_term_readable(term);
	bool more = true;
	size_t total = 0;

	while (more && total < count) {
		size_t room = piece(player, min(count - total, sizeof(buffer)));
		size_t got = nring_take(term, TAIL(buffer, room), room, !total, &more);

		assert(more ? got == room : got <= room);
		note(player, READS, TAIL(buffer, room), got);
		total += got;
	}
	/* FIONREAD told the truth. Under EXTPROC it counts an EOF, as n_tty does. */
	assert(waiting - nring_term_readable(term) == total ||
	       (waiting == 1 && (term->modes.termios.c_lflag & EXTPROC)));
	if (total && term->style == NRING_FRAMES)
		note(player, READS, &term->frames->reading, sizeof(term->frames->reading));
	refill(player);
}

/* The program writes the @count bytes that follow the input so far. */
void player_write(struct player *player, size_t count)
{
	const u8 *text = player->bytes + player->arrived;

	if (player->held || player->term->discarding)
		return;
	for (size_t done = 0; done < count;)
		done += render(player, text + done, piece(player, count - done),
			       piece(player, STAGE_SIZE));
	nring_term_wrote(player->term);
}

void player_hold(struct player *player, size_t held)
{
	player->held = held;
	send_echo(player);
}

void player_make_room(struct player *player, size_t count)
{
	render(player, NULL, 0, min_t(size_t, count, STAGE_SIZE));
}

/* TCSAFLUSH, or else the far end of a pty dropping the backlog. */
void player_flush(struct player *player, size_t silently)
{
	if (silently) {
		nring_term_forget_lookahead(player->term);
		player->received = player->arrived;
		player->looked = player->arrived;
	} else {
		nring_term_flush(player->term);
		look(player);
		nring_term_flush_pending(player->term);
	}
}

void player_resize(struct player *player, size_t ring_size)
{
	struct nring_buffers buffers = new_buffers(ring_size);
	size_t used = nring_ring_used(&player->term->ring);
	int error = nring_term_resize(player->term, &buffers);

	assert(error ? used >= ring_size : player->term->ring.size == ring_size);
	player->term->depth = 2 * player->term->ring.size;
	if (!error && !used)
		player->had_public_input = false;
	free_buffers(&buffers);
	refill(player);
}

void player_set_termios(struct player *player, const struct ktermios *termios)
{
	nring_term_set_termios(player->term, termios, player->now_ns);
	refill(player);
}

void player_set_gap(struct player *player, size_t gap_ns)
{
	struct nring_term *term = player->term;

	if (!gap_ns || !term->frames) {
		struct nring_frames *frames = gap_ns ? calloc(1, sizeof(*frames)) : NULL;

		nring_term_swap_frames(term, &frames, player->now_ns);
		free(frames);
	}
	if (gap_ns)
		term->frames->gap_ns = gap_ns;
	refill(player);
}

/* Needs a gap. The line's flags come one to a break, so where a chunk starts is of no account. */
void player_set_at_breaks(struct player *player, size_t at_breaks)
{
	if (player->term->frames)
		player->term->frames->at_breaks = at_breaks;
}

void player_set_own_echo(struct player *player, size_t drop)
{
	struct nring_own_echo *own = player->term->own_echo;

	if (own)
		free(own->sent.bytes);
	free(own);
	own = drop ? calloc(1, sizeof(*own)) : NULL;
	if (own) {
		own->sent = (struct nring_ring){ .bytes = malloc(SENT_MAX), .size = SENT_MAX };
		start_at(&own->sent, player->first_index);
		own->counters = &player->term->counters;
	}
	player->term->own_echo = own;
}

/* The port sends the @count bytes that follow the input so far. An odd count's last is slow. */
void player_send(struct player *player, size_t count)
{
	struct nring_own_echo *own = player->term->own_echo;

	if (!own)
		return;
	count = min(count, nring_own_echo_room(own));
	nring_own_echo_expect(own, player->bytes + player->arrived, count);
	nring_own_echo_tick(own, count % 2, player->now_ns);
}

/* The same, and they all come back. */
void player_send_and_hear(struct player *player, size_t count)
{
	player_send(player, count);
	player_type(player, count);
}

void player_send_flow_char(struct player *player, size_t byte)
{
	if (player->term->own_echo)
		nring_own_echo_expect_flow(player->term->own_echo, byte, player->now_ns);
}

void player_withdraw(struct player *player, size_t count)
{
	if (player->term->own_echo)
		nring_own_echo_withdraw(player->term->own_echo, count);
}

void player_set_retype(struct player *player, size_t retype)
{
	player->term->retype = retype;
}

/* After an odd time the frame timer is late, and the next input has to end the frame. */
void player_wait(struct player *player, size_t ns)
{
	player->now_ns += ns;
	if (ns % 2 == 0)
		nring_input_silence(player->term, player->now_ns);
	if (player->term->own_echo)
		nring_own_echo_tick(player->term->own_echo, 0, player->now_ns);
}

void player_begin_step(struct player *player)
{
	player->late = player->arrived;
	for (int result = 0; result < RESULTS; result++)
		player->results[result].count = 0;
}

void player_end_step(struct player *player)
{
	struct nring_term *term = player->term;
	const struct n_ring_counters *counters = &term->counters;
	const u16 state[] = {
		player->stopped, term->discarding, player->received, nring_term_readable(term),
		nring_ring_used(&term->ring), nring_term_crowded(term, term->depth),
		nring_backlog_length(&term->backlog), nring_poll_minimum(term),
		counters->bytes_in, counters->breaks, counters->parity_errors,
		counters->framing_errors, counters->overruns, counters->own_echo_dropped,
		counters->own_echo_missing, counters->collisions,
	};

	note(player, STATE, state, sizeof(state));
	note(player, SCREEN, &term->cursor.column, sizeof(term->cursor.column));
	check_invariants(term);
	assert(term->ahead.seen == player->looked - player->received);
	if (!player->had_public_input)
		check_wiped(&term->ring);
}
