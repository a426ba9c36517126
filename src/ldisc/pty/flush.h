/* SPDX-License-Identifier: GPL-2.0 */
/* Dropping the far end's input beyond the window, when this end's output is flushed. */
#ifndef NRING_PTY_FLUSH_H
#define NRING_PTY_FLUSH_H

#include <linux/types.h>

struct nring_port;

/**
 * struct nring_pty_flush - under port->lock
 * @owed: the far end has flushed its output while a reader held our ring
 */
struct nring_pty_flush {
	bool owed;
};

/* May be called under a slave's port->lock. */
void nring_pty_flush_far(struct nring_port *port);
/* Needs port->lock. */
void nring_pty_flush_finish(struct nring_port *port);

#endif
