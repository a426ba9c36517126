/* SPDX-License-Identifier: GPL-2.0 */
/* Telling readers, writers and watchers what the core has done since a moment before. */
#ifndef NRING_NOTIFY_H
#define NRING_NOTIFY_H

#include "port.h"

/* How far the core had got. The caller sets @silence if that is all that happened. */
struct nring_snapshot {
	unsigned long published;
	unsigned int lines;
	unsigned int frames;
	unsigned int own_echo;
	unsigned int collisions;
	bool silence;
};

/* All of these need port->lock, held from the first to the last. */
static inline struct nring_snapshot nring_snapshot(const struct nring_port *port)
{
	const struct n_ring_counters *counters = &port->term.counters;

	return (struct nring_snapshot){
		.published = port->term.ring.canon_head,
		.lines = counters->lines,
		.frames = counters->frames,
		.own_echo = counters->own_echo_dropped,
		.collisions = counters->collisions,
	};
}

void nring_notify_bus(struct nring_port *port, const struct nring_snapshot *before);
bool nring_notify_published(struct nring_port *port, const struct nring_snapshot *before);
void nring_notify_input(struct nring_port *port, const struct nring_snapshot *before);

#endif
