/* SPDX-License-Identifier: GPL-2.0 */
/* What a flush of one end's output does to the far end. */
#ifndef NRING_PTY_FLUSH_H
#define NRING_PTY_FLUSH_H

struct nring_port;

/* May be called under a slave's port->lock. */
void nring_pty_flush_far(struct nring_port *port);

#endif
