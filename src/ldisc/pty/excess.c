// SPDX-License-Identifier: GPL-2.0
/* Cutting the ring back to the window, now or once its reader lets go. */
#include "../port.h"

/* Frames stay whole, as their lengths are on record. */
static size_t excess(const struct nring_term *term)
{
	return term->style == NRING_FRAMES ? 0 : nring_term_excess(term);
}

/* Needs both locks. */
static void drop_excess(struct nring_port *port)
{
	nring_ring_withdraw(&port->term.ring, excess(&port->term));
	port->pty.excess.flush_owed = false;
}

/* The caller may hold the far end's lock, which must not wait for our reader. */
void nring_pty_excess_flush(struct nring_port *port)
{
	if (mutex_trylock(&port->tail_lock)) {
		drop_excess(port);
		mutex_unlock(&port->tail_lock);
	} else if (excess(&port->term)) {
		port->pty.excess.flush_owed = true;
		nring_refill_next(&port->refill);
	}
}

void nring_pty_excess_finish_flush(struct nring_port *port)
{
	mutex_lock(&port->tail_lock);
	drop_excess(port);
	mutex_unlock(&port->tail_lock);
	nring_flow_restart(port);
}
