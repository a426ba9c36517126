// SPDX-License-Identifier: GPL-2.0
/* How long a slave waits for its master to read echo. */
#include "../port.h"

/* Ticks, not time: a machine that stood still has not given the master its chance. */
#define IDLE_TICKS_MAX	50

/*
 * Echo has piled up. Returns whether input is to wait for the master to read it,
 * which it does until the master has read nothing for a while.
 */
bool nring_pty_echo_wait_goes_on(struct nring_port *port)
{
	unsigned long sent = port->term.counters.bytes_out, now = jiffies;
	struct nring_pty_echo_wait *wait = &port->pty.echo_wait;

	/* A signal key is taken in two calls, between which nothing may change. */
	if (!nring_is_pty(port->tty) || READ_ONCE(port->tty->flow.stopped) || port->term.signalled)
		return false;
	if (sent != wait->sent) {
		wait->sent = sent;
		wait->last_tick = now;
		wait->idle_ticks = 0;
	} else if (wait->idle_ticks < IDLE_TICKS_MAX &&
		   now - wait->last_tick >= msecs_to_jiffies(NRING_REFILL_TICK_MS)) {
		wait->last_tick = now;
		wait->idle_ticks++;
	}
	return wait->idle_ticks < IDLE_TICKS_MAX;
}

/* Until the master reads again. */
void nring_pty_echo_wait_give_up(struct nring_port *port)
{
	port->pty.echo_wait.sent = port->term.counters.bytes_out;
	port->pty.echo_wait.idle_ticks = IDLE_TICKS_MAX;
}
