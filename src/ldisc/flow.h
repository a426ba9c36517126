/* SPDX-License-Identifier: GPL-2.0 */
/* Holding the sender back as the ring fills, and letting input on as it drains. */
#ifndef NRING_FLOW_H
#define NRING_FLOW_H

#include "port.h"

/* These need port->lock. */
bool nring_flow_needs_toggle(struct nring_port *port);
void nring_flow_restart(struct nring_port *port);
void nring_flow_stall(struct nring_port *port, unsigned long tail_before);
void nring_flow_output_stopped(struct nring_port *port);

/* Refused input may fit now. */
static inline void nring_flow_unstall(struct nring_port *port)
{
	if (test_bit(NRING_STALLED, &port->flags))
		nring_flow_restart(port);
}

/* Whether the throttle needs nring_flow_correct(). A pty has none: its writer blocks. */
static inline bool nring_flow_is_wrong(struct nring_port *port)
{
	return !nring_is_pty(port->tty) && nring_flow_needs_toggle(port);
}

/* Needs termios_rwsem, and takes port->lock. */
void nring_flow_correct_locked(struct nring_port *port, bool grew);

/* These take what they need. */
void nring_flow_correct(struct nring_port *port, bool grew);
void nring_flow_resume(struct nring_port *port);

/* A pty always has the bit set, and it means nothing. */
static inline bool nring_flow_throttled(struct tty_struct *tty)
{
	return tty_throttled(tty) && !nring_is_pty(tty);
}

/* A pty's writer is not woken when the flip buffers that it waits for are drained or flushed. */
static inline void nring_flow_wake_far_writer(struct tty_struct *tty)
{
	if (wq_has_sleeper(&tty->link->write_wait) ||
	    test_bit(TTY_DO_WRITE_WAKEUP, &tty->link->flags))
		tty_wakeup(tty->link);
}

/* Input has left the ring. */
static inline void nring_flow_drained(struct nring_port *port)
{
	/* Pairs with nring_flow_stall() and nring_flow_correct_locked(). */
	smp_mb();
	if (unlikely(test_bit(NRING_STALLED, &port->flags) || nring_flow_throttled(port->tty)))
		nring_flow_resume(port);
}

#endif
