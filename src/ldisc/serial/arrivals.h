/* SPDX-License-Identifier: GPL-2.0 */
/*
 * When input really reached the flip buffers. Their worker is an ordinary task,
 * and on a busy machine it brings several frames at once. So while traffic flows,
 * a timer notes how far the buffers have been filled at each moment.
 */
#ifndef NRING_ARRIVALS_H
#define NRING_ARRIVALS_H

#include <linux/tty.h>

#include "../../core/frames.h"

/* A shorter gap would need samples that cost too much. */
#define NRING_ARRIVALS_GAP_MIN_NS	(400 * NSEC_PER_USEC)

struct nring_arrivals;

struct nring_arrivals *nring_arrivals_alloc(struct tty_struct *tty);
void nring_arrivals_free(struct nring_arrivals *arrivals);
bool nring_arrivals_next(struct nring_arrivals *arrivals, const u8 *bytes, u64 gap_ns,
			 struct nring_batch *batch);
void nring_arrivals_forget(struct nring_arrivals *arrivals);
void nring_arrivals_keep_sampling(struct nring_arrivals *arrivals, u64 deadline_ns);

#endif
