// SPDX-License-Identifier: GPL-2.0
/* How much a master holds, and how long its slave waits for it to read. */
#include "../../ttycore/flip.h"
#include "../send.h"
#include "far.h"

/* Ticks, not time: a machine that stood still has not given the master its chance. */
#define IDLE_TICKS_MAX	50

/*
 * Input is about to come from the flip buffers. A slave of ours has counted it,
 * and one that has closed can add no more, so a master's ring then takes it all.
 */
void nring_pty_set_depth(struct nring_port *port)
{
	struct nring_port *far;

	if (!nring_is_bounded_master(port))
		return;
	far = nring_far_get(port);
	nring_master_set_ring(port, far || test_bit(TTY_OTHER_CLOSED, &port->tty->flags) ?
				    NRING_PTY_MASTER_RING : N_RING_SIZE_MIN);
	if (far)
		nring_far_put(far);
}

/* The far end has closed. Programs take a short read that comes with POLLHUP for the last. */
void nring_pty_collect_rest(struct nring_port *port)
{
	struct nring_port *slave = nring_is_pty_master(port->tty) ? nring_far_get(port) : NULL;

	if (slave) {
		nring_send_rest(slave);
		nring_far_put(slave);
	}
	if (nring_flip_idle(port->tty))
		return;
	nring_flip_restart(port->tty);
	nring_flip_settle(port->tty);
}

/*
 * Echo has piled up. Returns whether input is to wait for the master to read it,
 * which it does until the master has read nothing for a while.
 */
bool nring_pty_awaits_reader(struct nring_port *port)
{
	unsigned long sent = port->term.counters.bytes_out, now = jiffies;
	struct nring_pty *pty = &port->pty;

	/* A signal key is taken in two calls, between which nothing may change. */
	if (!nring_is_pty(port->tty) || READ_ONCE(port->tty->flow.stopped) || port->term.signalled)
		return false;
	if (sent != pty->sent_by_then) {
		pty->sent_by_then = sent;
		pty->last_tick = now;
		pty->idle_ticks = 0;
	} else if (pty->idle_ticks < IDLE_TICKS_MAX &&
		   now - pty->last_tick >= msecs_to_jiffies(NRING_REFILL_TICK_MS)) {
		pty->last_tick = now;
		pty->idle_ticks++;
	}
	return pty->idle_ticks < IDLE_TICKS_MAX;
}

/* Until it reads again. */
void nring_pty_stop_awaiting_reader(struct nring_port *port)
{
	port->pty.sent_by_then = port->term.counters.bytes_out;
	port->pty.idle_ticks = IDLE_TICKS_MAX;
}
