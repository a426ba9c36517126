/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Waking the reader for each line of a listing would cost more than the line. So
 * a task that writes on, with no answer and no sleep between, wakes it later.
 */
#ifndef NRING_PTY_WAKEUP_H
#define NRING_PTY_WAKEUP_H

#include <linux/hrtimer.h>

#include "../last_writer.h"

struct nring_port;

/**
 * struct nring_pty_wakeup - under port->lock, unless a field says otherwise
 * @timer: wakes the far end's readers; has its own lock
 * @writer: forgotten when the far end answers
 * @writes: how many @writer has made in a row, up to PROMPT_WRITES + 1
 */
struct nring_pty_wakeup {
	struct hrtimer timer;
	struct nring_last_writer writer;
	u8 writes;
};

void nring_pty_wakeup_init(struct nring_port *port);
void nring_pty_wakeup_end(struct nring_port *port);
void nring_pty_wakeup_hurry(struct nring_port *port);

static inline bool nring_pty_wakeup_deferred(struct nring_pty_wakeup *wakeup)
{
	return unlikely(hrtimer_is_queued(&wakeup->timer));
}

/* These need port->lock. */
void nring_pty_wakeup_far_readers(struct nring_port *port);

static inline void nring_pty_wakeup_answered(struct nring_pty_wakeup *wakeup)
{
	nring_last_writer_forget(&wakeup->writer);
}

#endif
