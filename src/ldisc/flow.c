// SPDX-License-Identifier: GPL-2.0
#include <linux/serial.h>

#include "../ttycore/flip.h"
#include "flow.h"

/* Whether the throttle needs nring_flow_correct(). A pty has none: its writer blocks. */
bool nring_flow_is_wrong(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;

	if (nring_is_pty(tty))
		return false;
	if (!tty_throttled(tty))
		return nring_term_crowded(&port->term);
	return nring_term_drained(&port->term, port->release_at) && !nring_flip_crowded(tty);
}

static bool count_sent(struct tty_struct *tty, u32 *sent)
{
	struct serial_icounter_struct counts;

	if (tty_get_icount(tty, &counts))
		return false;
	*sent = counts.tx;
	return true;
}

static void toggle_throttle(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	struct nring_term *term = &port->term;
	u32 sent_before = 0;
	bool watch = I_IXOFF(tty) && tty->ops->send_xchar && count_sent(tty, &sent_before);

	if (test_and_change_bit(TTY_THROTTLED, &tty->flags)) {
		if (tty->ops->unthrottle)
			tty->ops->unthrottle(tty);
	} else {
		term->counters.throttles++;
		/* The next silence may be our own doing. */
		if (term->frames && (I_IXOFF(tty) || C_CRTSCTS(tty)))
			term->frames->arriving.flags |= N_RING_FRAME_UNCERTAIN;
		if (tty->ops->throttle)
			tty->ops->throttle(tty);
	}
	/* One byte sent meanwhile was the flow character, on an idle line. */
	port->flow_char_queued = watch && count_sent(tty, &port->flow_char_tx) &&
				 port->flow_char_tx - sent_before != 1;
}

static void correct_throttle(struct nring_port *port)
{
	/* The toggle is a full barrier, and pairs with nring_flow_drained(). */
	while (nring_flow_is_wrong(port))
		toggle_throttle(port);
}

void nring_flow_correct(struct nring_port *port)
{
	/* Drivers read the termios in their throttle calls. */
	down_read(&port->tty->termios_rwsem);
	mutex_lock(&port->lock);
	correct_throttle(port);
	mutex_unlock(&port->lock);
	up_read(&port->tty->termios_rwsem);
}

/* A pty's backlog may have been flushed, and then the worker has nothing to wake its writer for. */
static void unstall(struct nring_port *port)
{
	if (!test_and_clear_bit(NRING_STALLED, &port->flags))
		return;
	nring_flip_restart(port->tty);
	if (nring_is_pty(port->tty))
		tty_wakeup(port->tty->link);
}

/* The ring or its rules have changed, so refused input may fit now. */
void nring_flow_reconsider(struct nring_port *port)
{
	unstall(port);
	correct_throttle(port);
}

/* A larger ring has room for the sender, however much it holds. */
void nring_flow_ring_grew(struct nring_port *port)
{
	if (nring_flow_throttled(port->tty) && !nring_term_crowded(&port->term))
		toggle_throttle(port);
}

/*
 * Stopping an 8250's output also strands an XON or XOFF that it had queued.
 * That character goes before any data, so it still waits if nothing has gone.
 */
void nring_flow_output_stopped(struct nring_port *port)
{
	const struct ktermios *termios = &port->term.rules.termios;
	struct tty_struct *tty = port->tty;
	u32 sent;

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
		unstall(port);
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
		nring_flow_correct(port);
}
