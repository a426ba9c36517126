/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A port that drops its own echo: telling the core what the driver has taken and
 * sent, and holding output back while too much of it has not returned.
 */
#ifndef NRING_BUS_H
#define NRING_BUS_H

#include "port.h"

struct nring_own_echo *nring_bus_alloc(struct nring_port *port);
void nring_bus_free(struct nring_own_echo *own);
void nring_bus_work(struct work_struct *work);
void nring_bus_input_was_flushed(struct nring_port *port);

/* These need port->lock. The first needs own echo to be dropped, too. */
void nring_bus_sent(struct nring_port *port, const u8 *bytes, size_t count);
void nring_bus_sends_flow_char(struct nring_port *port, unsigned int cc_index);
void nring_bus_flushes(struct nring_port *port);
void nring_bus_check_room(struct nring_port *port);

#endif
