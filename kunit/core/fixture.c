// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "fixture.h"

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

struct nring_ring fixture_ring(struct kunit *test, size_t size, unsigned long first_index)
{
	struct nring_ring ring = {
		.bytes = must_alloc(test, size),
		.marks = must_alloc(test, size / BITS_PER_BYTE),
		.size = size,
	};

	start_at(&ring, first_index);
	return ring;
}

static struct nring_buffers new_buffers(struct kunit *test, size_t ring_size)
{
	return (struct nring_buffers){
		.ring = fixture_ring(test, ring_size, 0),
		.echo = fixture_ring(test, nring_echo_size(ring_size), 0),
		.checkpoints = must_alloc(test, ring_size / NRING_CHECKPOINT_STEP),
	};
}

struct fixture *fixture_open(struct kunit *test, size_t ring_size, const char *words)
{
	struct nring_buffers buffers = new_buffers(test, ring_size);
	struct fixture *fixture = must_alloc(test, sizeof(*fixture));

	fixture->test = test;
	fixture->room = SZ_1K;
	fixture->screen = kvmalloc(ring_size * SCREEN_FACTOR, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, fixture->screen);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_screen, fixture->screen), 0);
	fixture->screen_size = ring_size * SCREEN_FACTOR;

	fixture->termios = tty_std_termios;
	stty(test, &fixture->termios, words);
	nring_term_init(&fixture->term, &buffers, &fixture->termios);
	start_at(&fixture->term.ring, FIRST_INDEX);
	start_at(&fixture->term.echo.queue, FIRST_INDEX);
	nring_term_flush(&fixture->term);
	return fixture;
}

void fixture_stty(struct fixture *fixture, const char *words)
{
	stty(fixture->test, &fixture->termios, words);
	nring_term_set_termios(&fixture->term, &fixture->termios, fixture->now_ns);
}

int fixture_resize(struct fixture *fixture, size_t ring_size)
{
	struct nring_buffers buffers = new_buffers(fixture->test, ring_size);
	int ret = nring_term_resize(&fixture->term, &buffers);

	fixture->term.depth = fixture->term.ring.size;
	return ret;
}

/* Without it, input beyond the window is refused. */
void fixture_give_backlog(struct fixture *fixture, size_t size)
{
	fixture->term.backlog = fixture_ring(fixture->test, size, FIRST_INDEX);
}

void fixture_drop_own_echo(struct fixture *fixture, size_t size)
{
	struct nring_own_echo *own = must_alloc(fixture->test, sizeof(*own));

	own->sent = fixture_ring(fixture->test, size, FIRST_INDEX);
	own->counters = &fixture->term.counters;
	fixture->term.own_echo = own;
}

/* Switches frames on, or with 0 off. */
void fixture_set_gap(struct fixture *fixture, u64 gap_ns)
{
	struct nring_frames *frames = gap_ns ? must_alloc(fixture->test, sizeof(*frames)) : NULL;

	if (frames)
		frames->gap_ns = gap_ns;
	nring_term_swap_frames(&fixture->term, &frames, fixture->now_ns);
}

static struct nring_sink open_sink(struct fixture *fixture, size_t room)
{
	if (fixture->shown + room > fixture->screen_size)
		KUNIT_FAIL_AND_ABORT(fixture->test, "the screen is full");
	return (struct nring_sink){ fixture->screen + fixture->shown,
				    fixture->screen + fixture->shown + room };
}

/* Gives the echo @room bytes once. */
void fixture_make_room(struct fixture *fixture, size_t room)
{
	struct nring_sink sink = open_sink(fixture, room);

	nring_echo_render(&fixture->term.echo, &sink);
	if (sink.next > sink.end ||
	    (nring_echo_pending(&fixture->term.echo) &&
	     nring_sink_room(&sink) >= NRING_EXPANSION_MAX))
		KUNIT_FAIL_AND_ABORT(fixture->test, "echo overran its room, or left it unused");
	fixture->shown = sink.next - fixture->screen;
}

static void send_echo(struct fixture *fixture)
{
	while (nring_echo_pending(&fixture->term.echo))
		fixture_make_room(fixture, fixture->room);
}

static void act(struct fixture *fixture, enum nring_event event)
{
	static const char *const letters[] = {
		[NRING_EVENT_DISCARD] = "O", [NRING_EVENT_START] = "Q", [NRING_EVENT_STOP] = "S",
		[NRING_EVENT_INTR] = "C", [NRING_EVENT_QUIT] = "\\", [NRING_EVENT_SUSP] = "Z",
		[NRING_EVENT_BREAK] = "B",
	};

	if (letters[event] &&
	    strlcat(fixture->events, letters[event], sizeof(fixture->events)) >=
	    sizeof(fixture->events))
		KUNIT_FAIL_AND_ABORT(fixture->test, "too many events: %s", fixture->events);
	fixture->yields += event == NRING_EVENT_YIELD;
	if (event == NRING_EVENT_START || event == NRING_EVENT_STOP)
		fixture->stopped = event == NRING_EVENT_STOP;
	if (nring_event_signals(event) && !(fixture->termios.c_lflag & NOFLSH)) {
		nring_term_flush(&fixture->term);
		nring_echo_flush(&fixture->term.echo);
	}
	if (!fixture->held)
		send_echo(fixture);
}

static size_t run(struct fixture *fixture, struct nring_chunk chunk,
		  enum nring_event (*step)(struct nring_term *, struct nring_chunk *))
{
	size_t offered = chunk.count;
	enum nring_event event;

	chunk.now_ns = fixture->now_ns;
	do {
		chunk.stopped = fixture->stopped;
		event = step(&fixture->term, &chunk);
		act(fixture, event);
	} while (!nring_event_ends_chunk(event));
	return offered - chunk.count;
}

size_t fixture_feed(struct fixture *fixture, struct nring_chunk chunk)
{
	return run(fixture, chunk, nring_input);
}

size_t fixture_offer(struct fixture *fixture, struct bytes input)
{
	return fixture_feed(fixture,
			    (struct nring_chunk){ .bytes = input.at, .count = input.count });
}

size_t fixture_look(struct fixture *fixture, struct bytes input)
{
	return run(fixture, (struct nring_chunk){ .bytes = input.at, .count = input.count },
		   nring_look);
}

void fixture_refill(struct fixture *fixture)
{
	run(fixture, (struct nring_chunk){ .late = true }, nring_input_backlog);
}

void fixture_type(struct fixture *fixture, struct bytes input)
{
	KUNIT_ASSERT_EQ(fixture->test, fixture_offer(fixture, input), input.count);
}

/* A program's output. */
void fixture_print(struct fixture *fixture, struct bytes text)
{
	struct nring_term *term = &fixture->term;

	while (text.count) {
		struct nring_sink sink = open_sink(fixture, fixture->room);
		size_t used = nring_output_render(&term->cursor, &fixture->termios, text.at,
						  text.count, &sink);

		KUNIT_ASSERT_TRUE(fixture->test, used && sink.next <= sink.end);
		fixture->shown = sink.next - fixture->screen;
		text = bytes_from(text, used);
	}
	nring_term_wrote(term);
}

/* One read(), cut into calls as the tty core cuts it. */
struct bytes fixture_read(struct fixture *fixture, size_t room)
{
	u8 *buffer = must_alloc(fixture->test, room);
	bool more = true;
	size_t got = 0;

	while (more && got < room)
		got += nring_take(&fixture->term, buffer + got, min_t(size_t, room - got, 64), !got,
				  &more);
	return (struct bytes){ buffer, got };
}

/* Reads until nothing is left, and puts a '|' after each read. */
struct bytes fixture_reads(struct fixture *fixture)
{
	struct bytes all = BYTES("");
	size_t readable;

	while ((readable = nring_ring_readable(&fixture->term.ring))) {
		all = bytes_join(fixture->test, all, fixture_read(fixture, readable + 1));
		all = bytes_join(fixture->test, all, BYTES("|"));
		KUNIT_ASSERT_LT(fixture->test, nring_ring_readable(&fixture->term.ring), readable);
	}
	return all;
}

/* All that was shown since the last call, held echo included. Good until more is shown. */
struct bytes fixture_screen(struct fixture *fixture)
{
	struct bytes screen = { fixture->screen };

	send_echo(fixture);
	swap(screen.count, fixture->shown);
	return screen;
}
