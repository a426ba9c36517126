// SPDX-License-Identifier: GPL-2.0
/* When to throttle the driver, and when to restart a flip worker that we refused. */
#include <linux/serial.h>

#include "../ttycore/flip.h"
#include "../ttycore/throttle.h"
#include "../watch/tap.h"
#include "flow.h"
#include "serial/bus.h"

/* Quarters of the flip buffers' limit. */
#define FLIP_LOW	1
#define FLIP_HALF	2
#define FLIP_HIGH	3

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

bool nring_flow_needs_toggle(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	unsigned int flip = nring_flip_quarters(tty);

	if (!tty_throttled(tty))
		return flip >= FLIP_HIGH || (nring_term_crowded(&port->term) && reaches_sender(port));
	if (!reaches_sender(port))
		return flip < FLIP_HALF;
	return nring_term_drained(&port->term, port->release_at) && flip < FLIP_LOW;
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
		term->frames->arriving.flags |= N_RING_FRAME_UNCERTAIN;
}

/* Drops port->lock for the driver's call, which may wait for the far end to answer. */
static void toggle_throttle(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool sends_char = I_IXOFF(tty) && tty->ops->send_xchar;
	bool throttled = nring_throttle_toggle(tty);
	unsigned int stops = port->stops;
	u32 sent_before = 0;
	bool counts = sends_char && count_sent(tty, &sent_before);

	if (throttled)
		note_throttle(port);
	if (sends_char)
		nring_bus_sends_flow_char(port, throttled ? VSTOP : VSTART);
	nring_tap(tty, throttled ? N_RING_EVENT_THROTTLE : N_RING_EVENT_UNTHROTTLE);
	port->flow_char_queued = false;

	mutex_unlock(&port->lock);
	nring_throttle_tell_driver(tty, throttled);
	mutex_lock(&port->lock);

	/* One byte sent meanwhile was the flow character, on an idle line. */
	port->flow_char_queued = counts && count_sent(tty, &port->flow_char_tx) &&
				 port->flow_char_tx - sent_before != 1;
	if (stops != port->stops)
		nring_flow_output_stopped(port);
}

/* If the ring's limit @grew, it has room for the sender however much it holds. */
void nring_flow_correct_locked(struct nring_port *port, bool grew)
{
	struct tty_struct *tty = port->tty;

	lockdep_assert_held(&tty->termios_rwsem);
	nring_throttle_lock(tty);
	mutex_lock(&port->lock);
	if (grew && nring_flow_throttled(tty) && !nring_term_crowded(&port->term))
		toggle_throttle(port);
	/* The toggle is a full barrier, and pairs with nring_flow_drained(). */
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

void nring_flow_restart(struct nring_port *port)
{
	if (!test_and_clear_bit(NRING_STALLED, &port->flags))
		return;
	nring_flip_restart(port->tty);
	/* A pty's backlog may have been flushed, and then the worker would not wake its writer. */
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

	port->stops++;
	if (!port->flow_char_queued)
		return;
	port->flow_char_queued = (termios->c_iflag & IXOFF) && count_sent(tty, &sent) &&
				 sent == port->flow_char_tx;
	if (port->flow_char_queued)
		tty->ops->send_xchar(tty, termios->c_cc[tty_throttled(tty) ? VSTOP : VSTART]);
}

static void refill(struct nring_port *port)
{
	if (nring_ring_readable(&port->term.ring) <= READ_ONCE(port->refill_at))
		nring_flow_restart(port);
}

/* Input was refused. @tail_before is the ring's tail from before that was decided. */
void nring_flow_stall(struct nring_port *port, unsigned long tail_before)
{
	set_bit(NRING_STALLED, &port->flags);
	/* Pairs with nring_flow_drained(): it sees the flag, or we see its tail. */
	smp_mb__after_atomic();
	if (READ_ONCE(port->term.ring.read_tail) != tail_before)
		refill(port);
}

void nring_flow_resume(struct nring_port *port)
{
	if (test_bit(NRING_STALLED, &port->flags))
		refill(port);
	if (nring_flow_throttled(port->tty) &&
	    nring_ring_readable(&port->term.ring) <= READ_ONCE(port->release_at))
		nring_flow_correct(port, false);
}
