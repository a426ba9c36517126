/* SPDX-License-Identifier: GPL-2.0 */
/* Holding the sender back as the ring fills, and letting input on as it drains. */
#ifndef NRING_FLOW_H
#define NRING_FLOW_H

#include "port.h"

/* Needs both locks. */
void nring_flow_set_levels(struct nring_port *port);

/* These need port->lock. */
bool nring_flow_is_wrong(struct nring_port *port);
void nring_flow_stall(struct nring_port *port, unsigned long tail_before);
void nring_flow_output_stopped(struct nring_port *port);

/* Needs port->lock and termios_rwsem. */
void nring_flow_reconsider(struct nring_port *port);

/* These take what they need. */
void nring_flow_correct(struct nring_port *port);
void nring_flow_drained(struct nring_port *port);

#endif
