// SPDX-License-Identifier: GPL-2.0
/* When to throttle the driver, and when to restart a flip worker that we refused. */
#include <linux/serial.h>

#include "../ttycore/flip.h"
#include "../ttycore/throttle.h"
#include "../watch/tap.h"
#include "port.h"
#include "serial/bus.h"

/* With no memory to grow, the sender goes on when a poller could wait for more than is left. */
#define REFUSING_RELEASE_AT	255U
/* A pty's writer goes on when the reader has taken this much, as on n_tty. */
#define PTY_RESTART_AFTER	(NRING_WINDOW - NRING_WINDOW / NRING_MARGIN_DIVISOR)

/*
 * Whether throttling tells the sender to stop. Otherwise it does nothing, or
 * makes the driver stop receiving, which hides ^C from lookahead. A virtual
 * console's sender is a paste.
 */
static bool reaches_sender(struct nring_port *port)
{
	return (port->termios.c_iflag & IXOFF) || (port->termios.c_cflag & CRTSCTS) ||
	       nring_is_vt(port->tty);
}

/* Works out how much input the port holds, and when it lets more on. */
void nring_flow_derive(struct nring_port *port)
{
	unsigned int size = port->settings.ring_size, depth = size, release_at, restart_at;

	/*
	 * What is on its way when the ring's size is reached stays with us. The flip
	 * buffers are the driver's margin, and are never given back once used.
	 */
	if (!nring_is_pty(port->tty) && port->term.style != NRING_FRAMES)
		depth *= 2;
	nring_storage_set_limit(&port->storage, &port->term, size, depth);

	release_at = reaches_sender(port) ? size / NRING_MARGIN_DIVISOR : depth / 2;
	/* A reader that polls leaves anything short of VMIN where it is. */
	WRITE_ONCE(port->flow.release_at, max(release_at, port->reader.poll_minimum - 1));
	/* A restart after every read is slow, but a reader must find a full window. */
	restart_at = max_t(unsigned int, depth / 2, NRING_WINDOW);
	if (size == N_RING_SIZE_MIN && nring_is_pty_master(port->tty))
		restart_at = NRING_PTY_OUTPUT_MAX - PTY_RESTART_AFTER;
	WRITE_ONCE(port->flow.restart_at, restart_at);
}

static bool crowded(struct nring_port *port)
{
	const struct nring_term *term = &port->term;

	return nring_term_crowded(term,
				  reaches_sender(port) ? port->settings.ring_size : term->depth) ||
	       (port->flow.refusing && !nring_term_drained(term, REFUSING_RELEASE_AT));
}

bool nring_flow_needs_toggle(struct nring_port *port)
{
	if (!tty_throttled(port->tty))
		return crowded(port);
	return !crowded(port) && nring_term_drained(&port->term, port->flow.release_at) &&
	       nring_flip_has_margin(port->tty);
}

/*
 * Of input from the flip buffers, @taken bytes were, and the rest perhaps @refused.
 * Draining a pty's does not wake its writer. Do that when the worker is about to
 * stop, but never twice for the same room: each write that fails runs it again.
 */
void nring_flow_received(struct nring_port *port, size_t taken, bool refused)
{
	struct nring_flow *flow = &port->flow;

	flow->refusing = refused;
	if (!nring_is_pty(port->tty))
		return;
	flow->owes_wakeup |= taken;
	if (flow->owes_wakeup && (!taken || nring_flip_on_last_buffer(port->tty))) {
		flow->owes_wakeup = false;
		nring_flow_wake_far_writer(port->tty);
	}
}

static bool count_sent(struct tty_struct *tty, u32 *sent)
{
	struct serial_icounter_struct counts;

	if (tty_get_icount(tty, &counts))
		return false;
	*sent = counts.tx;
	return true;
}

static void note_throttle(struct nring_port *port)
{
	struct nring_term *term = &port->term;

	term->counters.throttles++;
	/* The next silence may be our own doing. */
	if (term->frames)
		nring_frames_mark_uncertain(term->frames);
}

/* Drops port->lock for the driver's call, which may wait for the far end to answer. */
static void toggle_throttle(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool sends_char = I_IXOFF(tty) && tty->ops->send_xchar;
	bool throttled = nring_throttle_toggle(tty);
	unsigned int stops = port->flow.stops;
	u32 sent_before = 0;
	bool counts = sends_char && count_sent(tty, &sent_before);

	if (throttled)
		note_throttle(port);
	if (sends_char)
		nring_bus_sends_flow_char(port, throttled ? VSTOP : VSTART);
	nring_tap(tty, throttled ? N_RING_EVENT_THROTTLE : N_RING_EVENT_UNTHROTTLE);
	port->flow.char_queued = false;

	mutex_unlock(&port->lock);
	nring_throttle_tell_driver(tty, throttled);
	mutex_lock(&port->lock);

	/* One byte sent meanwhile was the flow character, on an idle line. */
	port->flow.char_queued = counts && count_sent(tty, &port->flow.char_tx) &&
				 port->flow.char_tx - sent_before != 1;
	if (stops != port->flow.stops)
		nring_flow_output_stopped(port);
}

/* If the ring's limit @grew, it has room for the sender however much it holds. */
void nring_flow_correct_locked(struct nring_port *port, bool grew)
{
	struct tty_struct *tty = port->tty;

	lockdep_assert_held(&tty->termios_rwsem);
	nring_throttle_lock(tty);
	mutex_lock(&port->lock);
	if (grew && nring_flow_throttled(tty) && !crowded(port))
		toggle_throttle(port);
	/* The toggle is a full barrier, and pairs with made_room() in read.c. */
	while (nring_flow_is_wrong(port))
		toggle_throttle(port);
	mutex_unlock(&port->lock);
	nring_throttle_unlock(tty);
}

void nring_flow_correct(struct nring_port *port, bool grew)
{
	/* Drivers read the termios in their throttle calls. */
	down_read(&port->tty->termios_rwsem);
	nring_flow_correct_locked(port, grew);
	up_read(&port->tty->termios_rwsem);
}

/* Refused input may fit now. */
void nring_flow_restart(struct nring_port *port)
{
	if (!nring_flow_stalled(&port->flow) ||
	    !test_and_clear_bit(NRING_STALLED, &port->flow.stalled))
		return;
	if (!nring_is_pty(port->tty) || !nring_flip_idle(port->tty))
		nring_flip_restart(port->tty);
	/* The worker wakes a pty's writer only if it finds input. */
	if (nring_is_pty(port->tty))
		nring_flow_wake_far_writer(port->tty);
}

/*
 * Stopping an 8250's output also strands an XON or XOFF that it had queued.
 * That character goes before any data, so it still waits if nothing has gone.
 */
void nring_flow_output_stopped(struct nring_port *port)
{
	const struct ktermios *termios = &port->termios;
	struct tty_struct *tty = port->tty;
	u32 sent;

	port->flow.stops++;
	if (!port->flow.char_queued)
		return;
	port->flow.char_queued = (termios->c_iflag & IXOFF) && count_sent(tty, &sent) &&
				 sent == port->flow.char_tx;
	if (port->flow.char_queued)
		tty->ops->send_xchar(tty, termios->c_cc[tty_throttled(tty) ? VSTOP : VSTART]);
}

static size_t unread(struct nring_port *port)
{
	return nring_ring_readable(&port->term.ring) + nring_refill_waiting(&port->refill);
}

/* Whether so little is unread that a stall would end. */
bool nring_flow_may_restart(struct nring_port *port)
{
	return unread(port) <= READ_ONCE(port->flow.restart_at);
}

static void restart_if_drained(struct nring_port *port)
{
	if (nring_flow_may_restart(port))
		nring_flow_restart(port);
}

/* Input was refused. @tail_before is the ring's tail from before that was decided. */
void nring_flow_stall(struct nring_port *port, unsigned long tail_before)
{
	set_bit(NRING_STALLED, &port->flow.stalled);
	/* Pairs with made_room() in read.c: it sees the flag, or we see its tail. */
	smp_mb__after_atomic();
	if (READ_ONCE(port->term.ring.read_tail) != tail_before)
		restart_if_drained(port);
}

void nring_flow_resume(struct nring_port *port)
{
	if (nring_flow_stalled(&port->flow))
		restart_if_drained(port);
	if (nring_flow_throttled(port->tty) && unread(port) <= READ_ONCE(port->flow.release_at))
		nring_flow_correct(port, false);
}
