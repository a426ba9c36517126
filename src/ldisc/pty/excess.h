/* SPDX-License-Identifier: GPL-2.0 */
/* Dropping the input beyond the window, because the far end has flushed its output. */
#ifndef NRING_PTY_EXCESS_H
#define NRING_PTY_EXCESS_H

#include <linux/types.h>

struct nring_port;

/**
 * struct nring_pty_excess - under port->lock
 * @flush_owed: a reader held the ring when it was to be dropped
 */
struct nring_pty_excess {
	bool flush_owed;
};

/* These need port->lock. Only the second waits for a reader. */
void nring_pty_excess_flush(struct nring_port *port);
void nring_pty_excess_finish_flush(struct nring_port *port);

#endif
