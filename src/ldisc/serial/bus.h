/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A port that drops its own echo: telling the core what the driver has taken and
 * sent, and holding output back while too much of it has not returned.
 */
#ifndef NRING_BUS_H
#define NRING_BUS_H

#include <linux/workqueue.h>

struct nring_port;

/**
 * struct nring_bus - under port->lock
 * @work: runs while our own echo is awaited
 * @flip_front: where receiving left off in the flip buffers, only ever compared
 * @sent_by_ns: the soonest that the wire can have carried all that the driver took
 * @full: output waits for our own echo to come back; also read with no lock
 */
struct nring_bus {
	struct delayed_work work;
	const u8 *flip_front;
	u64 sent_by_ns;
	bool full;
};

static inline bool nring_bus_full(const struct nring_bus *bus)
{
	return READ_ONCE(bus->full);
}

static inline void nring_bus_received_to(struct nring_bus *bus, const u8 *flip_front)
{
	bus->flip_front = flip_front;
}

struct nring_own_echo *nring_bus_alloc(struct nring_port *port);
void nring_bus_free(struct nring_own_echo *own);
void nring_bus_init(struct nring_port *port);
void nring_bus_end(struct nring_port *port);
void nring_bus_input_was_flushed(struct nring_port *port);

/* These need port->lock. The first also needs N_RING_DROP_OWN_ECHO to be on. */
void nring_bus_sent(struct nring_port *port, const u8 *bytes, size_t count);
void nring_bus_sends_flow_char(struct nring_port *port, unsigned int cc_index);
void nring_bus_flushes(struct nring_port *port);
void nring_bus_begins(struct nring_port *port);
void nring_bus_check_room(struct nring_port *port);

#endif
