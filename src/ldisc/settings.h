/* SPDX-License-Identifier: GPL-2.0 */
/* Checking a port's settings, and changing them all or not at all. */
#ifndef NRING_SETTINGS_H
#define NRING_SETTINGS_H

#include "../params.h"
#include "port.h"

static inline struct n_ring_settings nring_settings_default(void)
{
	return (struct n_ring_settings){
		.ring_size = nring_default_size,
		.vtime_unit_us = N_RING_VTIME_UNIT_MAX_US,
	};
}

bool nring_settings_valid(const struct n_ring_settings *settings);
int nring_settings_set(struct nring_port *port, const struct n_ring_settings *settings);
int nring_settings_begin(struct nring_port *port, const struct n_ring_settings *settings,
			 bool modbus_gap);
void nring_settings_end(struct nring_port *port);

#endif
