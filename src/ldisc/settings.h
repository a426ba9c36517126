/* SPDX-License-Identifier: GPL-2.0 */
/* A port's own settings. */
#ifndef NRING_SETTINGS_H
#define NRING_SETTINGS_H

#include "port.h"

void nring_settings_get(struct nring_port *port, struct n_ring_settings *settings);
int nring_settings_set(struct nring_port *port, const struct n_ring_settings *settings);

#endif
