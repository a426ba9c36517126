/* SPDX-License-Identifier: GPL-2.0 */
/* Holding the sender back as our memory fills, and letting input on as it drains. */
#ifndef NRING_FLOW_H
#define NRING_FLOW_H

#include <linux/tty.h>

#include "../ttycore/kind.h"

struct nring_port;

/* The one bit of nring_flow.stalled. */
#define NRING_STALLED	0

/**
 * struct nring_flow - under port->lock, unless a field says otherwise
 * @stalled: the flip worker, or a pty's writer, waits for the reader; atomic
 * @release_at: unread bytes at which to unthrottle; also read with no lock
 * @restart_at: unread bytes at which a stall ends; also read with no lock
 * @stops: how often output has been stopped
 * @char_tx: the driver's count of bytes sent when our XON or XOFF was queued
 * @char_queued: that character may not have left the driver
 * @refusing: the last input from the flip buffers found no room
 * @owes_wakeup: a pty's writer has not been told of room in the flip buffers
 */
struct nring_flow {
	unsigned long stalled;
	unsigned int release_at;
	unsigned int restart_at;
	unsigned int stops;
	u32 char_tx;
	bool char_queued;
	bool refusing;
	bool owes_wakeup;
};

/* These need port->lock. */
void nring_flow_derive(struct nring_port *port);
bool nring_flow_needs_toggle(struct nring_port *port);
void nring_flow_output_stopped(struct nring_port *port);
void nring_flow_received(struct nring_port *port, size_t taken, bool refused);

/* A program sends XON or XOFF itself, which ours must not overrule. Needs port->lock. */
static inline void nring_flow_forget_char(struct nring_flow *flow)
{
	flow->char_queued = false;
}

/* Needs termios_rwsem, and takes port->lock. */
void nring_flow_correct_locked(struct nring_port *port, bool grew);

/* These take what they need. */
void nring_flow_correct(struct nring_port *port, bool grew);
void nring_flow_resume(struct nring_port *port);

/* These need no lock. */
void nring_flow_stall(struct nring_port *port, unsigned long tail_before);
bool nring_flow_may_restart(struct nring_port *port);
void nring_flow_restart(struct nring_port *port);

static inline bool nring_flow_stalled(const struct nring_flow *flow)
{
	return test_bit(NRING_STALLED, &flow->stalled);
}

/* A pty always has the bit set, and it means nothing. */
static inline bool nring_flow_throttled(struct tty_struct *tty)
{
	return tty_throttled(tty) && !nring_is_pty(tty);
}

/* Whether nring_flow_resume() could do anything, with a backlog of @waiting bytes. */
static inline bool nring_flow_holds_back(const struct nring_flow *flow, struct tty_struct *tty,
					 unsigned int waiting)
{
	return (nring_flow_stalled(flow) || nring_flow_throttled(tty)) &&
	       waiting <= READ_ONCE(flow->restart_at);
}

/* A pty's writer is not woken when the flip buffers that it waits for are drained or flushed. */
static inline void nring_flow_wake_far_writer(struct tty_struct *tty)
{
	if (wq_has_sleeper(&tty->link->write_wait) ||
	    test_bit(TTY_DO_WRITE_WAKEUP, &tty->link->flags))
		tty_wakeup(tty->link);
}

#endif
