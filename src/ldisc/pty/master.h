/* SPDX-License-Identifier: GPL-2.0 */
/* A master that holds as much as on n_tty, and no more. */
#ifndef NRING_PTY_MASTER_H
#define NRING_PTY_MASTER_H

/*
 * What a slave can write before it waits for the master's reader. It is what n_tty
 * and the flip buffers hold between them, and all must still be drawn after a ^S.
 */
#define NRING_PTY_OUTPUT_MAX	18944

struct nring_port;

/* Needs port->lock. */
void nring_pty_set_depth(struct nring_port *port);
/* Call with neither lock held. */
void nring_pty_collect_rest(struct nring_port *port);

#endif
