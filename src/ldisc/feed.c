// SPDX-License-Identifier: GPL-2.0
/* Giving the core input and memory, and doing what it asks in return. */
#include <linux/ratelimit.h>

#include "../core/input.h"
#include "feed.h"
#include "keys.h"
#include "notify.h"
#include "send.h"

#define LOSS_LOG_INTERVAL	(10 * HZ)

void nring_feed_init(struct nring_port *port)
{
	ratelimit_state_init(&port->loss_log, LOSS_LOG_INTERVAL, 1);
	/* Or it would log how often it did not log. */
	ratelimit_set_flags(&port->loss_log, RATELIMIT_MSG_ON_RELEASE);
}

static void log_overlong_line(struct nring_port *port)
{
	if (__ratelimit(&port->loss_log))
		pr_notice_ratelimited("%s: input lost: a line is longer than the %lu-byte ring\n",
				      tty_name(port->tty), port->term.ring.size);
}

/* Admins look for these words in the log. As on n_tty, a really raw port is left in peace. */
void nring_feed_log_overruns(struct nring_port *port)
{
	const struct nring_term *term = &port->term;
	u32 count = term->counters.overruns - port->overruns_logged;

	if (!count)
		return;
	if (!nring_term_really_raw(term)) {
		if (!__ratelimit(&port->loss_log))
			return;
		pr_warn("%s: %u input overrun(s)\n", tty_name(port->tty), count);
	}
	port->overruns_logged += count;
}

/* Whether input is to wait for a pty's master to read its echo. */
static __always_inline bool waits_for_echo(struct nring_port *port)
{
	const struct nring_term *term = &port->term;

	if (likely(!nring_echo_lagging(&term->echo)))
		return false;
	/* Only the backlog is a place to wait, as a reader who insists looks nowhere else. */
	if (!nring_backlog_length(&term->backlog) &&
	    !(term->limit && nring_term_backlog_room(term)))
		return false;
	if (!nring_pty_echo_wait_goes_on(port))
		return false;
	nring_refill_soon(&port->refill);
	return true;
}

static __always_inline enum nring_event run(struct nring_port *port, struct nring_chunk *chunk,
					    bool refilling)
{
	struct nring_term *term = &port->term;
	bool heed_echo = true;
	enum nring_event event;

	for (;;) {
		size_t count = refilling ? nring_backlog_length(&term->backlog) : chunk->count;

		if (!nring_storage_reserve(&port->storage, term, count, !chunk->nonblocking) &&
		    chunk->nonblocking)
			return NRING_EVENT_FULL;
		chunk->stopped = nring_keys_stopped(port->tty);
		chunk->to_backlog = heed_echo && waits_for_echo(port);
		event = refilling ? nring_input_backlog(term, chunk) : nring_input(term, chunk);
		if (nring_event_ends_chunk(event))
			return event;
		if (event != NRING_EVENT_GROW) {
			nring_keys_act(port, event);
		} else if (!nring_storage_grow_backlog(port, chunk->count)) {
			if (!chunk->to_backlog)
				return NRING_EVENT_FULL;
			heed_echo = false;
		}
	}
}

/* @tail_before is the ring's tail from before input was found not to fit. */
static __always_inline void note_backlog(struct nring_port *port, unsigned long tail_before)
{
	nring_feed_note_backlog(port);
	if (likely(!nring_backlog_length(&port->term.backlog)))
		return;
	/* Pairs with made_room() in read.c: it sees the backlog, or we see its tail. */
	smp_mb();
	if (READ_ONCE(port->term.ring.read_tail) != tail_before)
		nring_refill_next(&port->refill);
}

/* Returns whether readers are to be woken. */
static __always_inline bool feed(struct nring_port *port, struct nring_chunk *chunk, bool refilling)
{
	struct nring_term *term = &port->term;
	struct nring_snapshot before = nring_snapshot(port);
	unsigned long tail = READ_ONCE(term->ring.read_tail);
	u64 dropped = term->counters.input_dropped;
	enum nring_event event;
	bool wake = false;

	if (unlikely(port->pty.excess.flush_owed))
		nring_pty_excess_finish_flush(port);
	event = run(port, chunk, refilling);
	note_backlog(port, tail);
	if (unlikely(term->own_echo))
		nring_notify_bus(port, &before);
	/* The key that the worker is to bring drops the echo of those before it. */
	if (nring_send_pending(port) && event != NRING_EVENT_WOULD_FLUSH)
		nring_send_echo(port);
	if (term->ring.canon_head != before.published)
		wake = nring_notify_published(port, &before);
	/* ISDN's driver sends no more than this to receive_buf(), which cannot refuse. */
	port->tty->receive_room = nring_term_room(term);
	if (term->style == NRING_FRAMES)
		nring_frame_timer_start(port);
	if (unlikely(term->counters.input_dropped != dropped))
		log_overlong_line(port);
	return wake;
}

/* Leaves in @chunk what is not taken now. Returns whether the caller is to wake the readers. */
bool nring_feed(struct nring_port *port, struct nring_chunk *chunk)
{
	return feed(port, chunk, false);
}

/* Gives as much of the backlog its turn as the reader has made room for. */
void nring_feed_backlog(struct nring_port *port, bool windowed)
{
	struct nring_chunk chunk = { .late = true, .windowed = windowed };

	if (!nring_refill_waiting(&port->refill))
		return;
	if (port->term.frames)
		chunk.now_ns = ktime_get_ns();
	if (feed(port, &chunk, true))
		nring_reader_wake(port->tty);
}
