/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Moving the backlog into the ring as the reader makes room. Doing that after every
 * read would be slow. So it waits until the ring runs low, somebody could tell the
 * difference, or a tick has passed.
 */
#ifndef NRING_REFILL_H
#define NRING_REFILL_H

#include <linux/workqueue.h>

#include "../compat.h"

#define NRING_REFILL_TICK_MS	4

struct nring_port;

/**
 * struct nring_refill - when a port's backlog gets its turn
 * @work: refills the ring for a reader that has not asked
 * @waiting: the backlog's length, or else 1 if a refill is needed all the same;
 *	written under port->lock
 */
struct nring_refill {
	struct delayed_work work;
	unsigned int waiting;
};

static inline unsigned int nring_refill_waiting(const struct nring_refill *refill)
{
	return READ_ONCE(refill->waiting);
}

static inline void nring_refill_set_waiting(struct nring_refill *refill, unsigned int waiting)
{
	WRITE_ONCE(refill->waiting, waiting);
}

static inline void nring_refill_soon(struct nring_refill *refill)
{
	if (!delayed_work_pending(&refill->work))
		queue_delayed_work(nring_compat_unbound_wq(), &refill->work,
				   msecs_to_jiffies(NRING_REFILL_TICK_MS));
}

static inline void nring_refill_next(struct nring_refill *refill)
{
	mod_delayed_work(nring_compat_unbound_wq(), &refill->work, 0);
}

void nring_refill_init(struct nring_port *port);
void nring_refill_end(struct nring_port *port);

/* Call these with neither lock held. */
void nring_refill(struct nring_port *port, bool windowed);
void nring_refill_insist(struct nring_port *port);

#endif
