/* SPDX-License-Identifier: GPL-2.0 */
/* Reaching the other end of a pty. */
#ifndef NRING_FAR_H
#define NRING_FAR_H

#include <linux/sizes.h>

#include "../ops.h"

#define NRING_PTY_MASTER_RING	SZ_32K

static_assert(NRING_PTY_OUTPUT_MAX < NRING_PTY_MASTER_RING);

/* NULL unless it is on n_ring, and not about to change that. Never waits. */
static inline struct nring_port *nring_far_get(struct nring_port *port)
{
	struct tty_ldisc *ldisc = tty_ldisc_ref(port->tty->link);
	struct nring_port *far = nring_port_of(ldisc);

	if (ldisc && !far)
		tty_ldisc_deref(ldisc);
	return far;
}

static inline void nring_far_put(struct nring_port *far)
{
	tty_ldisc_deref(far->tty->ldisc);
}

/*
 * Whether @port is a master that is to hold no more than on n_tty, as a rule makes
 * it. Its ring then stands in for the flip buffers too, and the slave counts.
 */
static inline bool nring_is_bounded_master(struct nring_port *port)
{
	if (!nring_is_pty_master(port->tty))
		return false;
	/* A racing change may come before or after this write. */
	return data_race(port->settings.ring_size) == N_RING_SIZE_MIN;
}

/* Needs port->lock. */
static inline void nring_master_set_ring(struct nring_port *port, size_t size)
{
	nring_storage_set_limit(&port->storage, &port->term, size, size);
}

#endif
