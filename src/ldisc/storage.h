/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A port's memory. It starts small, grows as input and output need, and shrinks
 * again once they have not for a while.
 */
#ifndef NRING_STORAGE_H
#define NRING_STORAGE_H

#include "port.h"

/* Nothing of ours is worth a call to the OOM killer. */
#define NRING_GFP	(GFP_KERNEL_ACCOUNT | __GFP_NORETRY | __GFP_NOWARN)

int nring_storage_init(void);
void nring_storage_exit(void);
struct nring_port *nring_port_alloc(const struct ktermios *termios);
void nring_port_free(struct nring_port *port);

/* These need port->lock. If they fail, they count it and leave things as they were. */
void nring_storage_grow(struct nring_port *port, size_t ring_needed, size_t echo_needed);
void nring_storage_grow_stage(struct nring_port *port);
bool nring_storage_grow_lookahead(struct nring_port *port);

/* Needs both locks. */
int nring_storage_limit(struct nring_port *port, size_t ring_size);

/* Makes room for @count bytes of input and their echo, within the limit. Needs port->lock. */
static inline void nring_storage_reserve(struct nring_port *port, size_t count)
{
	struct nring_term *term = &port->term;
	size_t ring = nring_term_ring_needed(term, count);
	size_t echo = term->modes.may_echo ? nring_term_echo_needed(term, count) : 0;

	term->limit = port->settings.ring_size;
	if (max(ring, echo) > NRING_BASE_SIZE && term->limit > NRING_BASE_SIZE)
		nring_storage_grow(port, ring, echo);
}

#endif
