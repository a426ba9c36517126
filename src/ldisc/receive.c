// SPDX-License-Identifier: GPL-2.0
#include <linux/ratelimit.h>

#include "../core/input.h"
#include "backlog.h"
#include "../ttycore/flip.h"
#include "flow.h"
#include "gap.h"
#include "keys.h"
#include "../ttycore/packet.h"
#include "read.h"
#include "receive.h"
#include "send.h"
#include "termios.h"

static void begin_input(struct nring_port *port)
{
	nring_termios_check(port);
	mutex_lock(&port->lock);
}

/* Drops port->lock, then does what needs termios_rwsem. */
static void end_input(struct nring_port *port)
{
	bool flusho_is_wrong = port->shows_flusho != port->term.discarding;
	bool flow_is_wrong = nring_flow_is_wrong(port);

	mutex_unlock(&port->lock);
	if (unlikely(flusho_is_wrong))
		nring_termios_resync(port);
	if (flow_is_wrong)
		nring_flow_correct(port);
}

static void log_overlong_line(struct nring_port *port)
{
	if (__ratelimit(&port->overlong_log))
		pr_notice_ratelimited("%s: input lost: a line is longer than the %lu-byte ring\n",
				      tty_name(port->tty), port->term.ring.size);
}

/* Runs @chunk through the core, and leaves in it what does not fit. */
static void feed(struct nring_port *port, struct nring_chunk *chunk)
{
	struct nring_term *term = &port->term;
	unsigned long published = term->ring.canon_head;
	u64 dropped = term->counters.input_dropped;
	enum nring_event event;

	if (term->style == NRING_FRAMES) {
		chunk->now_ns = ktime_get_ns();
		nring_gap_input_arrives(port, chunk->now_ns);
	}
	for (;;) {
		chunk->stopped = nring_keys_stopped(port->tty);
		event = nring_input(term, chunk);
		if (event == NRING_EVENT_DONE || event == NRING_EVENT_FULL)
			break;
		nring_keys_act(port, event);
		/* An injected signal key overtakes the backlog, which is older input. */
		if (chunk->injected && nring_event_signals(event) &&
		    !(term->rules.termios.c_lflag & NOFLSH))
			nring_backlog_doom(port);
	}

	if (nring_send_pending(port))
		nring_send_echo(port);
	if (term->ring.canon_head != published && nring_ring_readable(&term->ring))
		nring_read_announce(port);
	if (term->style == NRING_FRAMES)
		nring_gap_start(port);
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
		tty_wakeup(tty->link);
	}
}

nring_count_t nring_receive_buf2(struct tty_struct *tty, const u8 *bytes,
				 const nring_flag_t *flags, nring_count_t count)
{
	struct nring_chunk chunk = { .bytes = bytes, .flags = (const u8 *)flags, .count = count };
	struct nring_port *port = tty->disc_data;
	unsigned long tail;
	size_t taken;

	begin_input(port);
	if (port->backlog.count || nring_flip_has_offered(tty))
		nring_backlog_sync(port);
	if (unlikely(READ_ONCE(tty->closing))) {
		/* Nobody will read. Lookahead finds the XON, and what it has seen can go. */
		nring_backlog_doom(port);
		chunk.count = min(chunk.count, port->backlog.count);
	}
	if (unlikely(atomic_read(&port->flushers)))
		chunk.count = min(chunk.count, port->term.ahead.doomed);
	chunk.late = port->backlog.count;
	tail = READ_ONCE(port->term.ring.read_tail);
	feed(port, &chunk);

	taken = chunk.bytes - bytes;
	if (port->backlog.count)
		nring_backlog_received(port, taken);
	if (taken < count)
		nring_flow_stall(port, tail);
	if (nring_is_pty(tty))
		wake_pty_writer(port, taken);
	end_input(port);
	return taken;
}

void nring_lookahead_buf(struct tty_struct *tty, const u8 *bytes, const u8 *flags,
			 nring_lookahead_count_t count)
{
	struct nring_chunk span = { .bytes = bytes, .flags = flags, .count = count };
	struct nring_port *port = tty->disc_data;

	begin_input(port);
	nring_backlog_sync(port);
	nring_backlog_offer(port, &span);
	/* The worker stops after this, even if there is now room or input to drop. */
	if (!nring_ring_used(&port->term.ring) || port->term.ahead.doomed || READ_ONCE(tty->closing))
		nring_flip_restart(tty);
	end_input(port);
}

/* TIOCSTI. It cannot be pushed back, so what does not fit is lost. */
void nring_receive_buf(struct tty_struct *tty, const u8 *bytes, const nring_flag_t *flags,
		       nring_count_t count)
{
	struct nring_chunk chunk = {
		.bytes = bytes, .flags = (const u8 *)flags, .count = count, .injected = true,
	};
	struct nring_port *port = tty->disc_data;
	bool quoted;

	begin_input(port);
	if (port->backlog.count)
		nring_backlog_sync(port);
	/* A pending LNEXT belongs to the byte that lookahead saw after it. */
	quoted = port->term.quoted;
	if (port->term.ahead.kept)
		port->term.quoted = false;
	feed(port, &chunk);
	if (port->term.ahead.kept)
		port->term.quoted = quoted;
	port->term.counters.input_dropped += chunk.count;
	end_input(port);

	/* TIOCSTI has made the worker stand aside, and does not always bring it back. */
	nring_flip_restart(tty);
}

/*
 * TCSAFLUSH and hangup leave the flip buffers as they are. We cannot empty them
 * here, as tty_ldisc_flush() calls this with their lock held. Instead the worker
 * shows us all that they hold, and then drops it. It stores nothing meanwhile,
 * or a flood of input could keep it busy, and us waiting, without end.
 */
void nring_flush_buffer(struct tty_struct *tty)
{
	struct nring_port *port = tty->disc_data;
	bool may_wait = !nring_flip_maybe_locked(tty);

	atomic_inc(&port->flushers);
	if (may_wait)
		nring_flip_settle(tty);

	nring_lock_both(port);
	nring_term_flush(&port->term);
	mutex_unlock(&port->tail_lock);
	nring_backlog_doom(port);
	/* The driver is about to shut down, and must not be sent echo afterwards. */
	if (READ_ONCE(tty->closing) || test_bit(TTY_HUPPING, &tty->flags))
		nring_send_flush(port);
	nring_packet_report_flush(tty);
	end_input(port);

	nring_flip_restart(tty);
	if (may_wait)
		nring_flip_settle(tty);
	atomic_dec(&port->flushers);
	nring_flip_restart(tty);
}
