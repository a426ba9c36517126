// SPDX-License-Identifier: GPL-2.0
/* Taking input from the tty core, and keeping our place in the flip buffers. */
#include "../ttycore/flip.h"
#include "../watch/tap.h"
#include "feed.h"
#include "receive.h"
#include "serial/pacing.h"
#include "termios.h"

static void begin_input(struct nring_port *port)
{
	nring_termios_check(port);
	mutex_lock(&port->lock);
}

/* Stamps @chunk with its time and where it began. */
static void arrive(struct nring_port *port, struct nring_chunk *chunk)
{
	struct nring_term *term = &port->term;

	chunk->start = chunk->bytes;
	chunk->flags_transfers = port->flags_transfers;
	if (unlikely(term->frames || term->own_echo)) {
		chunk->now_ns = ktime_get_ns();
		if (term->style == NRING_FRAMES)
			nring_frame_timer_input_arrives(port, chunk);
	}
}

static void feed_and_wake(struct nring_port *port, struct nring_chunk *chunk)
{
	if (nring_feed(port, chunk))
		nring_reader_wake(port->tty);
}

/* Input that overtakes the flip buffers. Leaves in @chunk what does not fit. */
static noinline void inject(struct nring_port *port, struct nring_chunk *chunk)
{
	struct nring_term *term = &port->term;
	const u8 *flags = chunk->flags;

	chunk->injected = true;
	/* TIOCSTI and a paste hold the flip lock. A driver's worker that calls us does not. */
	if (term->ahead.seen && !current_work() && nring_flip_claimed(port->tty))
		nring_offered_sync(port);
	arrive(port, chunk);
	feed_and_wake(port, chunk);
	/* A paste offers the rest again. */
	if (nring_tapping())
		nring_tap_input(port->tty, chunk->start, flags, chunk->bytes - chunk->start,
				term->modes.secret);
}

/* Input from the front of the flip buffers. Leaves in @chunk what is not taken now. */
static void receive(struct nring_port *port, struct nring_chunk *chunk)
{
	const struct nring_lookahead *ahead = &port->term.ahead;
	struct tty_struct *tty = port->tty;
	size_t count = chunk->count, taken;
	unsigned long tail;

	if (ahead->seen || nring_flip_has_offered(tty))
		nring_offered_sync(port);
	if (unlikely(port->pacing) && count > ahead->seen)
		nring_pacing_heard(port->pacing, count - ahead->seen);
	arrive(port, chunk);
	if (nring_tapping())
		nring_offered_tap(port, *chunk, 0);
	if (nring_is_pty_master(tty))
		nring_pty_set_depth(port);
	/* Nobody will read. Lookahead finds the XON, and what it has seen can go. */
	if (unlikely(READ_ONCE(tty->closing)))
		nring_term_flush_pending(&port->term);
	if (unlikely(READ_ONCE(tty->closing) || atomic_read(&port->flushers)))
		chunk->count = min(count, nring_lookahead_to_skip(ahead));
	chunk->late = ahead->seen;
	tail = READ_ONCE(port->term.ring.read_tail);
	feed_and_wake(port, chunk);

	nring_bus_received_to(&port->bus, chunk->bytes);
	taken = chunk->bytes - chunk->start;
	if (taken < count || port->offered.tapped)
		nring_offered_received(port, count, taken);
	if (taken < count)
		nring_flow_stall(port, tail);
	nring_flow_received(port, taken, chunk->count);
}

/* The same for frames: what the worker brings at once may have come at several times. */
static noinline void receive_batches(struct nring_port *port, struct nring_chunk *chunk)
{
	const u8 *end = chunk->bytes + chunk->count, *batch_end;

	do {
		chunk->count = end - chunk->bytes;
		if (!port->term.ahead.seen && !nring_flip_has_offered(port->tty))
			nring_frame_timer_first_batch(port, chunk);
		batch_end = chunk->bytes + chunk->count;
		receive(port, chunk);
	} while (chunk->bytes == batch_end && batch_end != end);
}

nring_count_t nring_receive_buf2(struct tty_struct *tty, const u8 *bytes,
				 const nring_flag_t *flags, nring_count_t count)
{
	struct nring_chunk chunk = { .bytes = bytes, .flags = (const u8 *)flags, .count = count };
	struct nring_port *port = tty->disc_data;

	begin_input(port);
	if (unlikely(!nring_flip_is_front(tty, bytes)))
		inject(port, &chunk);
	else if (unlikely(port->term.style == NRING_FRAMES))
		receive_batches(port, &chunk);
	else
		receive(port, &chunk);
	if (unlikely(flags))
		nring_feed_log_overruns(port);
	nring_unlock_and_sync(port);
	return chunk.bytes - bytes;
}

void nring_lookahead_buf(struct tty_struct *tty, const u8 *bytes, const u8 *flags,
			 nring_lookahead_count_t count)
{
	struct nring_chunk span = { .bytes = bytes, .flags = flags, .count = count };
	struct nring_port *port = tty->disc_data;

	begin_input(port);
	nring_pacing_input_arrives(port, count);
	nring_offered_sync(port);
	nring_offered_add(port, &span);
	/* The worker stops after this, even if there is now room or input to drop. */
	if (!nring_term_held(&port->term) || nring_lookahead_to_skip(&port->term.ahead) ||
	    READ_ONCE(tty->closing))
		nring_flip_restart(tty);
	nring_unlock_and_sync(port);
}

/* TIOCSTI, mostly. It cannot be pushed back, so what does not fit is lost. */
void nring_receive_buf(struct tty_struct *tty, const u8 *bytes, const nring_flag_t *flags,
		       nring_count_t count)
{
	struct nring_chunk chunk = { .bytes = bytes, .flags = (const u8 *)flags, .count = count };
	struct nring_port *port = tty->disc_data;

	begin_input(port);
	inject(port, &chunk);
	port->term.counters.input_dropped += chunk.count;
	nring_unlock_and_sync(port);

	/* TIOCSTI has made the worker stand aside, and does not always bring it back. */
	nring_flip_restart(tty);
}
