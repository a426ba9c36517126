// SPDX-License-Identifier: GPL-2.0
/* Taking input from the tty core, and running it through the core. */
#include <linux/ratelimit.h>

#include "../core/input.h"
#include "../ttycore/flip.h"
#include "../watch/tap.h"
#include "backlog.h"
#include "flow.h"
#include "keys.h"
#include "notify.h"
#include "receive.h"
#include "send.h"
#include "serial/frame_timer.h"
#include "serial/pacing.h"
#include "storage.h"
#include "termios.h"

static void begin_input(struct nring_port *port)
{
	nring_termios_check(port);
	mutex_lock(&port->lock);
}

/* Drops port->lock, then does what needs termios_rwsem. */
void nring_receive_unlock(struct nring_port *port)
{
	bool flusho_is_wrong = port->shows_flusho != port->term.discarding;
	bool flow_is_wrong = nring_flow_is_wrong(port);

	mutex_unlock(&port->lock);
	if (unlikely(flusho_is_wrong))
		nring_termios_resync(port);
	if (flow_is_wrong)
		nring_flow_correct(port, false);
}

static void log_overlong_line(struct nring_port *port)
{
	if (__ratelimit(&port->overlong_log))
		pr_notice_ratelimited("%s: input lost: a line is longer than the %lu-byte ring\n",
				      tty_name(port->tty), port->term.ring.size);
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

/* Runs @chunk through the core, and leaves in it what does not fit. */
static void feed(struct nring_port *port, struct nring_chunk *chunk)
{
	struct nring_term *term = &port->term;
	struct nring_snapshot before = nring_snapshot(port);
	u64 dropped = term->counters.input_dropped;
	enum nring_event event;

	for (;;) {
		nring_storage_reserve(port, chunk->count);
		chunk->stopped = nring_keys_stopped(port->tty);
		event = nring_input(term, chunk);
		if (event == NRING_EVENT_DONE || event == NRING_EVENT_FULL)
			break;
		nring_keys_act(port, event);
		/* An injected signal key overtakes the backlog, which is older input. */
		if (chunk->injected && nring_event_signals(event) &&
		    !(term->modes.termios.c_lflag & NOFLSH))
			nring_backlog_doom(port);
	}

	if (unlikely(term->own_echo))
		nring_notify_bus(port, &before);
	if (nring_send_pending(port))
		nring_send_echo(port);
	if (term->ring.canon_head != before.published)
		nring_notify_input(port, &before);
	/* ISDN's driver sends no more than this to receive_buf(), which cannot refuse. */
	port->tty->receive_room = nring_term_room(term);
	if (term->style == NRING_FRAMES)
		nring_frame_timer_start(port);
	if (unlikely(term->counters.input_dropped != dropped))
		log_overlong_line(port);
}

/*
 * Draining a pty's flip buffers does not wake its writer. Do that when the
 * worker is about to stop, but never twice for the same room: each write that
 * fails runs the worker again.
 */
static void wake_pty_writer(struct nring_port *port, size_t taken)
{
	struct tty_struct *tty = port->tty;

	port->owes_wakeup |= taken;
	if (port->owes_wakeup && (!taken || nring_flip_on_last_buffer(tty))) {
		port->owes_wakeup = false;
		nring_flow_wake_far_writer(tty);
	}
}

/* Input that overtakes the flip buffers. Leaves in @chunk what does not fit. */
static noinline void inject(struct nring_port *port, struct nring_chunk *chunk)
{
	struct nring_term *term = &port->term;
	const u8 *flags = chunk->flags;
	bool quoted;

	chunk->injected = true;
	/* TIOCSTI and a paste hold the flip lock. A driver's worker that calls us does not. */
	if (port->backlog.count && !current_work() && nring_flip_claimed(port->tty))
		nring_backlog_sync(port);
	/* A pending LNEXT belongs to the byte that lookahead saw after it. */
	quoted = term->quoted;
	if (term->ahead.kept)
		term->quoted = false;
	arrive(port, chunk);
	feed(port, chunk);
	if (term->ahead.kept)
		term->quoted = quoted;
	/* A paste offers the rest again. */
	if (nring_tapping())
		nring_tap_input(port->tty, chunk->start, flags, chunk->bytes - chunk->start,
				term->modes.secret);
}

/* Input from the front of the flip buffers. Leaves in @chunk what is not taken now. */
static void receive(struct nring_port *port, struct nring_chunk *chunk)
{
	struct tty_struct *tty = port->tty;
	size_t count = chunk->count, taken;
	unsigned long tail;

	if (port->backlog.count || nring_flip_has_offered(tty))
		nring_backlog_sync(port);
	if (unlikely(port->pacing) && count > port->backlog.count)
		nring_pacing_input_arrives(port, count - port->backlog.count);
	arrive(port, chunk);
	if (nring_tapping())
		nring_backlog_tap(port, *chunk, 0);
	if (unlikely(READ_ONCE(tty->closing))) {
		/* Nobody will read. Lookahead finds the XON, and what it has seen can go. */
		nring_backlog_doom(port);
		chunk->count = min(chunk->count, port->backlog.count);
	}
	if (unlikely(atomic_read(&port->flushers)))
		chunk->count = min(chunk->count, port->term.ahead.doomed);
	chunk->late = port->backlog.count;
	tail = READ_ONCE(port->term.ring.read_tail);
	feed(port, chunk);

	nring_bus_received_to(&port->bus, chunk->bytes);
	taken = chunk->bytes - chunk->start;
	if (taken < count || port->backlog.tapped) {
		port->backlog.tapped = max(port->backlog.tapped, count);
		nring_backlog_received(port, taken);
	}
	if (taken < count)
		nring_flow_stall(port, tail);
	if (nring_is_pty(tty))
		wake_pty_writer(port, taken);
}

/* The same for frames: what the worker brings at once may have come at several times. */
static noinline void receive_batches(struct nring_port *port, struct nring_chunk *chunk)
{
	const u8 *end = chunk->bytes + chunk->count, *batch_end;

	do {
		chunk->count = end - chunk->bytes;
		if (!port->backlog.count && !nring_flip_has_offered(port->tty))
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
	nring_receive_unlock(port);
	return chunk.bytes - bytes;
}

void nring_lookahead_buf(struct tty_struct *tty, const u8 *bytes, const u8 *flags,
			 nring_lookahead_count_t count)
{
	struct nring_chunk span = { .bytes = bytes, .flags = flags, .count = count };
	struct nring_port *port = tty->disc_data;

	begin_input(port);
	nring_pacing_input_arrives(port, count);
	nring_backlog_sync(port);
	nring_backlog_offer(port, &span);
	/* The worker stops after this, even if there is now room or input to drop. */
	if (!nring_ring_used(&port->term.ring) || port->term.ahead.doomed || READ_ONCE(tty->closing))
		nring_flip_restart(tty);
	nring_receive_unlock(port);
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
	nring_receive_unlock(port);

	/* TIOCSTI has made the worker stand aside, and does not always bring it back. */
	nring_flip_restart(tty);
}
