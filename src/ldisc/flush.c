// SPDX-License-Identifier: GPL-2.0
/* An input flush, with the flip worker's help if it holds any. */
#include "../ttycore/flip.h"
#include "../ttycore/packet.h"
#include "../watch/tap.h"
#include "feed.h"
#include "flush.h"
#include "termios.h"
#include "send.h"

/* Returns whether lookahead has seen input, for the worker to drop. */
static bool flush_ring(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool has_seen;

	nring_lock_both(port);
	nring_term_flush(&port->term);
	mutex_unlock(&port->tail_lock);
	nring_term_flush_pending(&port->term);
	nring_feed_note_backlog(port);
	has_seen = port->term.ahead.seen;
	/* The driver is about to shut down, and must not be sent echo afterwards. */
	if (READ_ONCE(tty->closing) || test_bit(TTY_HUPPING, &tty->flags))
		nring_send_flush(port);
	nring_packet_report_flush(tty);
	nring_tap(tty, N_RING_EVENT_FLUSH_INPUT);
	nring_unlock_and_sync(port);
	return has_seen;
}

/*
 * TCSAFLUSH and hangup leave the flip buffers as they are. We cannot empty them
 * here, as tty_ldisc_flush() calls this with their lock held. Instead the worker
 * shows us all that they hold, and then drops it. It stores nothing meanwhile,
 * or a flood of input could keep it busy, and us waiting, without end.
 */
static noinline void flush_with_worker(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool may_wait = !nring_flip_claimed(tty);

	atomic_inc(&port->flushers);
	if (may_wait) {
		/* Input that came while the tty had no discipline has no worker. */
		nring_flip_restart(tty);
		nring_flip_settle(tty);
	}
	flush_ring(port);
	nring_flip_restart(tty);
	if (may_wait)
		nring_flip_settle(tty);
	atomic_dec(&port->flushers);
	nring_flip_restart(tty);
}

void nring_flush_buffer(struct tty_struct *tty)
{
	struct nring_port *port = tty->disc_data;

	if (!nring_flip_empty(tty))
		flush_with_worker(port);
	else if (flush_ring(port))
		nring_flip_restart(tty);
}
