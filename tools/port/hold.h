/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping a port on n_ring with its settings, until told to stop. */
#ifndef RINGCTL_HOLD_H
#define RINGCTL_HOLD_H

#include "conf/conf.h"

enum status hold(struct port *port, const struct n_ring_settings *settings,
		 const struct conf *conf);

#endif
