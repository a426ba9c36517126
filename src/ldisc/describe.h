/* SPDX-License-Identifier: GPL-2.0 */
/* A port's state, in the structures that programs are given. Each starts zeroed. */
#ifndef NRING_DESCRIBE_H
#define NRING_DESCRIBE_H

#include "port.h"

/* These three take no lock. Without port->lock, the result is a little out of step with itself. */
void nring_describe_settings(struct nring_port *port, struct n_ring_settings *settings);
void nring_describe_counters(struct nring_port *port, struct n_ring_counters *counters);
void nring_describe_briefly(struct nring_port *port, struct n_ring_terminal *terminal);

void nring_describe_tty(struct tty_struct *tty, struct n_ring_terminal *terminal);
void nring_describe(struct nring_port *port, struct n_ring_terminal *terminal);
unsigned int nring_describe_readable(struct nring_port *port);

#endif
