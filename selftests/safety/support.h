/* SPDX-License-Identifier: GPL-2.0 */
/* What the programs of this directory share. */
#ifndef SAFETY_SUPPORT_H
#define SAFETY_SUPPORT_H

#include "port.h"
#include "system.h"

#define KIB	1024
#define MIB	(1024 * KIB)

/* These return 0 or the errno. */
int try_attach(const struct port *port);
int try_settings(const struct port *port, unsigned int ring_size, unsigned int frame_gap_us);

/*
 * Flushes the port, makes it sane, and passes a line in and out. On n_ring that
 * takes each of the port's locks, so it never returns if one was left held.
 */
bool port_works(struct port *port);

#endif
