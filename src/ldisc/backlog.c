// SPDX-License-Identifier: GPL-2.0
/*
 * Showing lookahead each byte that waits in the flip buffers, once.
 *
 * A count of the bytes looked at is not enough. The tty core can drop them
 * without a word, and marks bytes as offered even when it could not reach us.
 * So each callback first checks our record against the core's own marks.
 */
#include "../core/input.h"
#include "../ttycore/flip.h"
#include "../watch/tap.h"
#include "backlog.h"
#include "keys.h"
#include "notify.h"
#include "storage.h"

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
void nring_backlog_tap(struct nring_port *port, struct nring_chunk span, size_t distance)
{
	size_t tapped = port->backlog.tapped;

	nring_chunk_advance(&span, min(span.count, tapped - min(tapped, distance)));
	nring_tap_input(port->tty, span.bytes, span.flags, span.count, port->term.modes.secret);
}

/* Records @span, which starts @distance from the front, and looks at what is new in it. */
static void look(struct nring_port *port, struct nring_chunk *span, size_t distance)
{
	size_t seen = nring_lookahead_seen(&port->term.ahead);
	struct nring_snapshot before = nring_snapshot(port);
	enum nring_event event;

	if (nring_tapping())
		nring_backlog_tap(port, *span, distance);
	port->backlog.tapped = max(port->backlog.tapped, distance + span->count);
	if (!distance)
		port->backlog.first = span->bytes;
	port->backlog.last = span->bytes + span->count - 1;
	port->backlog.count = distance + span->count;

	/* With seen < distance the core has declined earlier bytes, and order matters. */
	if (seen < distance || seen >= port->backlog.count)
		return;

	span->start = span->bytes;
	span->flags_transfers = port->flags_transfers;
	span->closing = READ_ONCE(port->tty->closing);
	if (port->term.own_echo)
		span->now_ns = ktime_get_ns();
	nring_chunk_advance(span, seen - distance);
	do {
		span->stopped = nring_keys_stopped(port->tty);
		event = nring_look(&port->term, span);
		nring_keys_act(port, event);
	} while (event == NRING_EVENT_FULL ? nring_storage_grow_lookahead(port) : event);
	nring_notify_bus(port, &before);
	cond_resched();
}

/* Forgets a backlog that is gone, and looks at offered bytes that we missed. */
void nring_backlog_sync(struct nring_port *port)
{
	struct nring_backlog *backlog = &port->backlog;
	struct tty_struct *tty = port->tty;
	struct tty_buffer *buffer = nring_flip_first(tty);
	struct nring_chunk span;
	size_t distance = 0;

	lockdep_assert_held(&port->lock);
	if (backlog->count == nring_lookahead_seen(&port->term.ahead) &&
	    nring_flip_offered_are(tty, backlog->first, backlog->last, backlog->count))
		return;
	if (backlog->count && (offered_at(tty, 0) != backlog->first ||
			       offered_at(tty, backlog->count - 1) != backlog->last)) {
		backlog->count = 0;
		backlog->tapped = 0;
		nring_lookahead_reset(&port->term.ahead, 0);
	}

	while (nring_flip_next_offered(&buffer, &span)) {
		size_t end = distance + span.count;

		if (end > nring_lookahead_seen(&port->term.ahead))
			look(port, &span, distance);
		distance = end;
	}
}

/* @span directly follows the backlog, as nring_backlog_sync() has just found it. */
void nring_backlog_offer(struct nring_port *port, struct nring_chunk *span)
{
	look(port, span, port->backlog.count);
}

/* We have taken @count bytes, which the tty core is about to step past. */
void nring_backlog_received(struct nring_port *port, size_t count)
{
	struct nring_backlog *backlog = &port->backlog;

	backlog->tapped -= min(backlog->tapped, count);
	backlog->count -= min(backlog->count, count);
	if (backlog->count)
		backlog->first = offered_at(port->tty, count);
}
