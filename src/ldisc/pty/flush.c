// SPDX-License-Identifier: GPL-2.0
/*
 * Flushing one end's output. On n_tty that drops what the flip buffers hold, which
 * here is the far end's input beyond the window.
 */
#include "../feed.h"
#include "../receive.h"
#include "far.h"

/* Frames stay whole, as their lengths are on record. */
static size_t excess(const struct nring_term *term)
{
	return term->style == NRING_FRAMES ? 0 : nring_term_excess(term);
}

/* Needs both locks. */
static void drop_excess(struct nring_port *port)
{
	nring_ring_withdraw(&port->term.ring, excess(&port->term));
	port->pty.flush.owed = false;
}

void nring_pty_flush_finish(struct nring_port *port)
{
	mutex_lock(&port->tail_lock);
	drop_excess(port);
	mutex_unlock(&port->tail_lock);
	nring_flow_restart(port);
}

static void flush_excess(struct nring_port *far)
{
	mutex_lock(&far->lock);
	if (!far->pty.flush.owed)
		nring_feed_backlog(far, true);
	nring_term_flush_backlog(&far->term);
	/* Our caller's lock must not keep its writers waiting for that reader. */
	if (mutex_trylock(&far->tail_lock)) {
		drop_excess(far);
		mutex_unlock(&far->tail_lock);
	} else if (excess(&far->term)) {
		far->pty.flush.owed = true;
		nring_refill_next(&far->refill);
	}
	nring_feed_note_backlog(far);
	nring_flow_restart(far);
	nring_receive_unlock(far);
}

/* The driver has just flushed this end's output. */
void nring_pty_flush_far(struct nring_port *port)
{
	struct nring_port *far = nring_far_get(port);

	if (!far)
		return;
	if (nring_refill_waiting(&far->refill) || nring_ring_readable(&far->term.ring) >= NRING_WINDOW)
		flush_excess(far);
	nring_far_put(far);
}
