/* SPDX-License-Identifier: GPL-2.0 */
/* Bringing a serial port back on n_ring after a hangup, for as long as the module is loaded. */
#ifndef NRING_REATTACH_H
#define NRING_REATTACH_H

#include "port.h"

void nring_reattach_after_hangup(struct nring_port *port);
void nring_reattach_exit(void);

#endif
