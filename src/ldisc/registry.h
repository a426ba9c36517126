/* SPDX-License-Identifier: GPL-2.0 */
/* Every port that there is, and the counters that serial ports keep while they are closed. */
#ifndef NRING_REGISTRY_H
#define NRING_REGISTRY_H

#include "port.h"

int nring_registry_add(struct nring_port *port);
void nring_registry_remove(struct nring_port *port);
void nring_registry_exit(void);

bool nring_registry_next(u32 *cursor, struct n_ring_terminal *terminal);
struct tty_struct *nring_registry_find(dev_t device, const void *devpts);
bool nring_registry_recall(dev_t device, struct n_ring_counters *counters);

#endif
