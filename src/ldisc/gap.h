/* SPDX-License-Identifier: GPL-2.0 */
/* The timer that ends a frame when no more input comes to do so. */
#ifndef NRING_GAP_H
#define NRING_GAP_H

#include "port.h"

/* Both need port->lock. */
void nring_gap_start(struct nring_port *port);
void nring_gap_input_arrives(struct nring_port *port, u64 now_ns);

enum hrtimer_restart nring_gap_expired(struct hrtimer *timer);
void nring_gap_work(struct work_struct *work);

#endif
