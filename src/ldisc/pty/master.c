// SPDX-License-Identifier: GPL-2.0
/* How much a master holds, and what it gets when its slave closes. */
#include "../../ttycore/flip.h"
#include "../send.h"
#include "far.h"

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
