// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "desk.h"

#define FIRST_INDEX	(ULONG_MAX - 2)
/* The screen holds this many bytes for each of the ring's: a tab and its rubbing out. */
#define SCREEN_FACTOR	32

KUNIT_DEFINE_ACTION_WRAPPER(free_screen, kvfree, const void *);

static void start_at(struct nring_ring *ring, unsigned long index)
{
	ring->head = index;
	ring->canon_head = index;
	ring->secret_end = index;
	ring->read_tail = index;
}

struct nring_ring desk_ring(struct kunit *test, size_t size, unsigned long first_index)
{
	struct nring_ring ring = {
		.bytes = must_alloc(test, size),
		.marks = must_alloc(test, size / BITS_PER_BYTE),
		.size = size,
	};

	start_at(&ring, first_index);
	return ring;
}

static struct nring_storage new_storage(struct kunit *test, size_t ring_size)
{
	return (struct nring_storage){
		.ring = desk_ring(test, ring_size, 0),
		.echo = desk_ring(test, nring_echo_size(ring_size), 0),
		.checkpoints = must_alloc(test, ring_size / NRING_CHECKPOINT_STEP),
	};
}

struct desk *desk_open(struct kunit *test, size_t ring_size, const char *words)
{
	struct nring_storage storage = new_storage(test, ring_size);
	struct desk *desk = must_alloc(test, sizeof(*desk));

	desk->test = test;
	desk->room = SZ_1K;
	desk->screen = kvmalloc(ring_size * SCREEN_FACTOR, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, desk->screen);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_screen, desk->screen), 0);
	desk->screen_size = ring_size * SCREEN_FACTOR;

	desk->termios = tty_std_termios;
	stty(test, &desk->termios, words);
	nring_term_init(&desk->term, &storage, &desk->termios);
	nring_lookahead_move(&desk->term.ahead, desk->stretches, NRING_STRETCHES_MAX);
	start_at(&desk->term.ring, FIRST_INDEX);
	start_at(&desk->term.echo.queue, FIRST_INDEX);
	nring_term_flush(&desk->term);
	return desk;
}

void desk_stty(struct desk *desk, const char *words)
{
	stty(desk->test, &desk->termios, words);
	nring_term_set_termios(&desk->term, &desk->termios, desk->now_ns);
}

int desk_resize(struct desk *desk, size_t ring_size)
{
	struct nring_storage storage = new_storage(desk->test, ring_size);

	return nring_term_resize(&desk->term, &storage);
}

void desk_drop_own_echo(struct desk *desk, size_t size)
{
	struct nring_own_echo *own = must_alloc(desk->test, sizeof(*own));

	own->sent = desk_ring(desk->test, size, FIRST_INDEX);
	own->counters = &desk->term.counters;
	desk->term.own_echo = own;
}

/* Switches frames on, or with 0 off. */
void desk_set_gap(struct desk *desk, u64 gap_ns)
{
	struct nring_frames *frames = gap_ns ? must_alloc(desk->test, sizeof(*frames)) : NULL;

	if (frames)
		frames->gap_ns = gap_ns;
	nring_term_swap_frames(&desk->term, &frames, desk->now_ns);
}

static struct nring_sink open_sink(struct desk *desk, size_t room)
{
	if (desk->shown + room > desk->screen_size)
		KUNIT_FAIL_AND_ABORT(desk->test, "the screen is full");
	return (struct nring_sink){ desk->screen + desk->shown, desk->screen + desk->shown + room };
}

/* Gives the echo @room bytes once. */
void desk_make_room(struct desk *desk, size_t room)
{
	struct nring_sink sink = open_sink(desk, room);

	nring_echo_render(&desk->term.echo, &sink);
	if (sink.next > sink.end ||
	    (nring_echo_pending(&desk->term.echo) && nring_sink_room(&sink) >= NRING_EXPANSION_MAX))
		KUNIT_FAIL_AND_ABORT(desk->test, "echo overran its room, or left it unused");
	desk->shown = sink.next - desk->screen;
}

static void send_echo(struct desk *desk)
{
	while (nring_echo_pending(&desk->term.echo))
		desk_make_room(desk, desk->room);
}

static void act(struct desk *desk, enum nring_event event)
{
	static const char *const letters[] = {
		[NRING_EVENT_DISCARD] = "O", [NRING_EVENT_START] = "Q", [NRING_EVENT_STOP] = "S",
		[NRING_EVENT_INTR] = "C", [NRING_EVENT_QUIT] = "\\", [NRING_EVENT_SUSP] = "Z",
		[NRING_EVENT_BREAK] = "B",
	};

	if (letters[event] &&
	    strlcat(desk->events, letters[event], sizeof(desk->events)) >= sizeof(desk->events))
		KUNIT_FAIL_AND_ABORT(desk->test, "too many events: %s", desk->events);
	desk->yields += event == NRING_EVENT_YIELD;
	if (event == NRING_EVENT_START || event == NRING_EVENT_STOP)
		desk->stopped = event == NRING_EVENT_STOP;
	if (nring_event_signals(event) && !(desk->termios.c_lflag & NOFLSH)) {
		nring_term_flush(&desk->term);
		nring_echo_flush(&desk->term.echo);
	}
	if (!desk->held)
		send_echo(desk);
}

static size_t run(struct desk *desk, struct nring_chunk chunk,
		  enum nring_event (*step)(struct nring_term *, struct nring_chunk *))
{
	size_t offered = chunk.count;
	enum nring_event event;

	chunk.now_ns = desk->now_ns;
	do {
		chunk.stopped = desk->stopped;
		event = step(&desk->term, &chunk);
		act(desk, event);
	} while (event != NRING_EVENT_DONE && event != NRING_EVENT_FULL);
	return offered - chunk.count;
}

size_t desk_feed(struct desk *desk, struct nring_chunk chunk)
{
	return run(desk, chunk, nring_input);
}

size_t desk_offer(struct desk *desk, struct bytes input)
{
	return desk_feed(desk, (struct nring_chunk){ .bytes = input.at, .count = input.count });
}

size_t desk_look(struct desk *desk, struct bytes input)
{
	return run(desk, (struct nring_chunk){ .bytes = input.at, .count = input.count },
		   nring_look);
}

void desk_type(struct desk *desk, struct bytes input)
{
	KUNIT_ASSERT_EQ(desk->test, desk_offer(desk, input), input.count);
}

/* A program's output. */
void desk_print(struct desk *desk, struct bytes text)
{
	struct nring_term *term = &desk->term;

	while (text.count) {
		struct nring_sink sink = open_sink(desk, desk->room);
		size_t used = nring_output_render(&term->cursor, &desk->termios, text.at, text.count,
						  &sink);

		KUNIT_ASSERT_TRUE(desk->test, used && sink.next <= sink.end);
		desk->shown = sink.next - desk->screen;
		text = bytes_from(text, used);
	}
	nring_term_wrote(term);
}

/* One read(), cut into calls as the tty core cuts it. */
struct bytes desk_read(struct desk *desk, size_t room)
{
	u8 *buffer = must_alloc(desk->test, room);
	bool more = true;
	size_t got = 0;

	while (more && got < room)
		got += nring_take(&desk->term, buffer + got, min_t(size_t, room - got, 64), !got,
				  &more);
	return (struct bytes){ buffer, got };
}

/* Reads until nothing is left, and puts a '|' after each read. */
struct bytes desk_reads(struct desk *desk)
{
	struct bytes all = BYTES("");
	size_t readable;

	while ((readable = nring_ring_readable(&desk->term.ring))) {
		all = bytes_join(desk->test, all, desk_read(desk, readable + 1));
		all = bytes_join(desk->test, all, BYTES("|"));
		KUNIT_ASSERT_LT(desk->test, nring_ring_readable(&desk->term.ring), readable);
	}
	return all;
}

/* All that was shown since the last call, held echo included. Good until more is shown. */
struct bytes desk_screen(struct desk *desk)
{
	struct bytes screen = { desk->screen };

	send_echo(desk);
	swap(screen.count, desk->shown);
	return screen;
}
