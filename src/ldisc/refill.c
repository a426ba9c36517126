// SPDX-License-Identifier: GPL-2.0
/* Refilling the ring for a reader, or a tick after it. */
#include "feed.h"
#include "termios.h"
#include "refill.h"

#define LAST_CHANCE_MS	20

/* Unless @windowed, verbatim input enters the ring however far ahead it is. */
void nring_refill(struct nring_port *port, bool windowed)
{
	mutex_lock(&port->lock);
	if (!port->ending)
		nring_feed_backlog(port, windowed);
	nring_unlock_and_sync(port);
	/* Erasing, or a signal's flush, may have made room. */
	nring_flow_resume(port);
}

/*
 * A read is about to return with nothing, which on n_tty it would not. If input waits
 * for a master to read its echo, that master gets a last short chance.
 */
void nring_refill_insist(struct nring_port *port)
{
	const struct nring_ring *ring = &port->term.ring;

	nring_refill(port, true);
	if (wait_event_interruptible_timeout(port->tty->read_wait, nring_ring_readable(ring) ||
					     !nring_refill_waiting(&port->refill),
					     msecs_to_jiffies(LAST_CHANCE_MS)))
		return;
	mutex_lock(&port->lock);
	nring_pty_echo_wait_give_up(port);
	nring_feed_backlog(port, true);
	nring_unlock_and_sync(port);
}

static void refill_work(struct work_struct *work)
{
	struct nring_port *port = container_of(to_delayed_work(work), struct nring_port,
					       refill.work);

	nring_refill(port, true);
}

void nring_refill_init(struct nring_port *port)
{
	INIT_DELAYED_WORK(&port->refill.work, refill_work);
}

/* The port must be ending. */
void nring_refill_end(struct nring_port *port)
{
	cancel_delayed_work_sync(&port->refill.work);
}
