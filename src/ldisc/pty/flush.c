// SPDX-License-Identifier: GPL-2.0
/*
 * Flushing one end's output. On n_tty that drops what the flip buffers hold, which
 * here is the far end's input beyond the window.
 */
#include "../feed.h"
#include "../termios.h"
#include "far.h"

static void flush_beyond_window(struct nring_port *far)
{
	mutex_lock(&far->lock);
	if (!far->pty.excess.flush_owed)
		nring_feed_backlog(far, true);
	nring_term_flush_pending(&far->term);
	nring_pty_excess_flush(far);
	nring_feed_note_backlog(far);
	nring_flow_restart(far);
	nring_unlock_and_sync(far);
}

/* The driver has just flushed this end's output. */
void nring_pty_flush_far(struct nring_port *port)
{
	struct nring_port *far = nring_far_get(port);

	if (!far)
		return;
	if (nring_refill_waiting(&far->refill) ||
	    nring_ring_readable(&far->term.ring) >= NRING_WINDOW)
		flush_beyond_window(far);
	nring_far_put(far);
}
