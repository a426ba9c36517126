// SPDX-License-Identifier: GPL-2.0
/*
 * Showing lookahead each byte that waits in the flip buffers, once.
 *
 * A count of the bytes looked at is not enough. The tty core can drop them
 * without a word, and marks bytes as offered even when it could not reach us.
 * So each callback first checks our record against the core's own marks.
 */
#include <linux/sizes.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "../core/input.h"
#include "../ttycore/flip.h"
#include "../watch/tap.h"
#include "feed.h"
#include "keys.h"
#include "notify.h"
#include "offered.h"
#include "send.h"

/* Flip buffers are charged to nobody, so they are given back no more than this. */
#define PUT_BACK_MAX	SZ_128K

/* The address of the offered byte @distance from the front, or NULL. */
static const u8 *offered_at(struct tty_struct *tty, size_t distance)
{
	struct tty_buffer *buffer = nring_flip_first(tty);
	struct nring_chunk span;

	while (nring_flip_next_offered(&buffer, &span)) {
		if (distance < span.count)
			return span.bytes + distance;
		distance -= span.count;
	}
	return NULL;
}

/* Shows watchers what they have not seen of @span, which starts @distance from the front. */
void nring_offered_tap(struct nring_port *port, struct nring_chunk span, size_t distance)
{
	size_t tapped = port->offered.tapped;

	nring_chunk_advance(&span, min(span.count, tapped - min(tapped, distance)));
	nring_tap_input(port->tty, span.bytes, span.flags, span.count, port->term.modes.secret);
}

/* Looks at @span, which directly follows what has been seen. */
void nring_offered_add(struct nring_port *port, struct nring_chunk *span)
{
	struct nring_snapshot before = nring_snapshot(port);
	struct nring_offered *offered = &port->offered;
	size_t seen = port->term.ahead.seen;
	enum nring_event event;

	if (nring_tapping())
		nring_offered_tap(port, *span, seen);
	offered->tapped = max(offered->tapped, seen + span->count);
	if (!seen)
		offered->first = span->bytes;
	offered->last = span->bytes + span->count - 1;

	span->start = span->start ?: span->bytes;
	span->flags_transfers = port->flags_transfers;
	span->closing = READ_ONCE(port->tty->closing);
	if (port->term.own_echo)
		span->now_ns = ktime_get_ns();
	do {
		span->stopped = nring_keys_stopped(port->tty);
		event = nring_look(&port->term, span);
		nring_keys_act(port, event);
	} while (event);
	nring_feed_note_backlog(port);
	nring_notify_bus(port, &before);
	nring_send_echo(port);
	cond_resched();
}

/* Forgets bytes that are gone, and looks at offered bytes that we missed. */
void nring_offered_sync(struct nring_port *port)
{
	const struct nring_lookahead *ahead = &port->term.ahead;
	struct nring_offered *offered = &port->offered;
	struct tty_struct *tty = port->tty;
	struct tty_buffer *buffer = nring_flip_first(tty);
	struct nring_chunk span;
	size_t end = 0;

	lockdep_assert_held(&port->lock);
	if (nring_flip_offered_are(tty, offered->first, offered->last, ahead->seen))
		return;
	if (ahead->seen && (offered_at(tty, 0) != offered->first ||
			    offered_at(tty, ahead->seen - 1) != offered->last))
		nring_offered_forget(offered, &port->term);

	while (nring_flip_next_offered(&buffer, &span)) {
		end += span.count;
		if (end <= ahead->seen)
			continue;
		span.start = span.bytes;
		nring_chunk_advance(&span, span.count - (end - ahead->seen));
		nring_offered_add(port, &span);
	}
}

/* Of @count bytes we have @taken some, which the tty core is about to step past. */
void nring_offered_received(struct nring_port *port, size_t count, size_t taken)
{
	struct nring_offered *offered = &port->offered;

	offered->tapped = max(offered->tapped, count) - taken;
	if (port->term.ahead.seen)
		offered->first = offered_at(port->tty, taken);
}

/* Empties @queue into the flip buffers, but for the oldest @dropped bytes. */
static void return_to_flip(struct tty_struct *tty, struct tty_buffer **last,
			   struct nring_ring *queue, size_t dropped)
{
	struct nring_chunk span;

	while (nring_backlog_length(queue)) {
		nring_backlog_peek(queue, &span, dropped ?: SIZE_MAX);
		if (dropped)
			dropped -= span.count;
		else
			nring_flip_put_back(tty, last, span);
		nring_backlog_consume(queue, span.count, false);
	}
}

/* The next discipline gets the input beyond the window, as it would from n_tty. */
void nring_offered_leave(struct nring_port *port)
{
	struct nring_term *term = &port->term;
	size_t waiting = nring_backlog_length(&term->backlog), excess = nring_term_excess(term);
	struct tty_struct *tty = port->tty;
	struct tty_buffer *last = NULL;

	/* It would raise a signal again, or keep what a flush has dropped. */
	if (term->ahead.must_skip)
		tty_ldisc_flush(tty);
	if (!(waiting + excess) || !READ_ONCE(tty->count) || port->pty.excess.flush_owed)
		return;

	excess = min(excess, PUT_BACK_MAX - min_t(size_t, waiting, PUT_BACK_MAX));
	tty_buffer_lock_exclusive(tty->port);
	if (excess)
		return_to_flip(tty, &last, &term->ring, nring_ring_used(&term->ring) - excess);
	return_to_flip(tty, &last, &term->backlog, waiting - min_t(size_t, waiting, PUT_BACK_MAX));
	tty_buffer_unlock_exclusive(tty->port);
}
