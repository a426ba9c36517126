/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A port's memory. It starts small, grows as input and output need, and shrinks
 * again once they have not for a while.
 */
#ifndef NRING_STORAGE_H
#define NRING_STORAGE_H

#include <linux/workqueue.h>

#include "../core/term.h"
#include "budget.h"

/* Nothing of ours is worth a call to the OOM killer. */
#define NRING_GFP		(GFP_KERNEL_ACCOUNT | __GFP_NORETRY | __GFP_NOWARN)

/* What a port starts with. With the port itself, it must come to less than n_tty's 12 KiB. */
#define NRING_BASE_SIZE		N_RING_SIZE_MIN
#define NRING_BASE_STAGE	128

struct nring_port;

/**
 * struct nring_base - the memory that a port keeps, so that shrinking cannot fail
 * @ring: NRING_BASE_SIZE bytes of input
 * @echo: and of echo
 * @ring_marks: for @ring
 * @echo_marks: for @echo
 * @checkpoints: for @ring
 * @stage: for output
 */
struct nring_base {
	u8 *ring;
	u8 *echo;
	DECLARE_BITMAP(ring_marks, NRING_BASE_SIZE);
	DECLARE_BITMAP(echo_marks, NRING_BASE_SIZE);
	u8 checkpoints[NRING_BASE_SIZE / NRING_CHECKPOINT_STEP];
	u8 stage[NRING_BASE_STAGE];
};

/**
 * struct nring_storage - under port->lock, unless a field says otherwise
 * @limit: the size to which the ring may grow
 * @needed: the parts that have needed more than @base since @shrink_work ran
 * @memcg: the opener's, which pays for growth; fixed
 * @budget: the opener's, likewise
 * @shrink_work: runs while any part is grown
 * @base: each part is under the lock of the queue that uses it
 */
struct nring_storage {
	unsigned int limit;
	unsigned int needed;
	struct mem_cgroup *memcg;
	struct nring_budget budget;
	struct delayed_work shrink_work;
	struct nring_base base;
};

int nring_storage_init(void);
void nring_storage_exit(void);
struct nring_port *nring_port_alloc(const struct ktermios *termios);
void nring_storage_end(struct nring_port *port);
void nring_port_free(struct nring_port *port);

/* These need port->lock. If they fail, they count it and leave things as they were. */
bool nring_storage_grow(struct nring_storage *storage, size_t ring_needed, size_t echo_needed,
			bool may_wait);
bool nring_storage_grow_backlog(struct nring_port *port, size_t count);
void nring_storage_grow_stage(struct nring_port *port);

/* Needs both locks. */
int nring_storage_trim(struct nring_port *port, size_t ring_size);

/* Lets the ring grow to @limit, and all input to @depth. Needs port->lock. */
static inline void nring_storage_set_limit(struct nring_storage *storage, struct nring_term *term,
					   size_t limit, size_t depth)
{
	storage->limit = limit;
	term->limit = limit;
	term->depth = depth;
}

/*
 * Makes room for @count bytes of input and their echo, within the limit. False if
 * the ring could not grow, for which it @may_wait for a reader. Needs port->lock.
 */
static inline bool nring_storage_reserve(struct nring_storage *storage, struct nring_term *term,
					 size_t count, bool may_wait)
{
	size_t ring = nring_term_ring_needed(term, count);
	size_t echo = term->modes.may_echo ? nring_term_echo_needed(term, count) : 0;

	term->limit = storage->limit;
	return max(ring, echo) <= NRING_BASE_SIZE || term->limit <= NRING_BASE_SIZE ||
	       nring_storage_grow(storage, ring, echo, may_wait);
}

#endif
