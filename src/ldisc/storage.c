// SPDX-License-Identifier: GPL-2.0
/* Allocating a port, and growing and shrinking its queues. */
#include <linux/log2.h>
#include <linux/memcontrol.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "storage.h"

#define STAGE_SIZE	4096
/* A part shrinks after one to two of these in which its base would have done. */
#define SHRINK_INTERVAL	(20 * HZ)

/* Bits in nring_port.needed. */
#define PART_RING	BIT(0)
#define PART_ECHO	BIT(1)
#define PART_STAGE	BIT(2)

/* kmalloc() would round a port up to 4 KiB. */
static struct kmem_cache *ports;

int __init nring_storage_init(void)
{
	ports = KMEM_CACHE(nring_port, SLAB_ACCOUNT);
	return ports ? 0 : -ENOMEM;
}

void nring_storage_exit(void)
{
	kmem_cache_destroy(ports);
}

/* It is mostly a worker that asks, and the opener who should pay. */
static void *alloc_for(struct nring_port *port, size_t size)
{
	struct mem_cgroup *own = set_active_memcg(port->memcg);
	void *memory = kvzalloc(size, NRING_GFP);

	set_active_memcg(own);
	return memory;
}

static void release_ring(struct nring_ring *ring, const u8 *base)
{
	if (ring->bytes == base) {
		memzero_explicit(ring->bytes, NRING_BASE_SIZE);
		bitmap_zero(ring->marks, NRING_BASE_SIZE);
	} else {
		kvfree_sensitive(ring->bytes, ring->size);
		kvfree(ring->marks);
	}
}

static void release(struct nring_port *port, struct nring_storage *storage)
{
	release_ring(&storage->ring, port->base.ring);
	release_ring(&storage->echo, port->base.echo);
	if (storage->checkpoints != port->base.checkpoints)
		kvfree(storage->checkpoints);
}

static bool obtain_ring(struct nring_port *port, struct nring_ring *ring, size_t size, u8 *base,
			unsigned long *base_marks)
{
	ring->size = size;
	if (!size)
		return true;
	ring->bytes = size == NRING_BASE_SIZE ? base : alloc_for(port, size);
	if (!ring->bytes)
		return false;
	ring->marks = size == NRING_BASE_SIZE ? base_marks : alloc_for(port, size / BITS_PER_BYTE);
	return ring->marks;
}

/* A size of 0 asks for nothing. @storage starts zeroed, and goes to release() whatever happens. */
static bool obtain(struct nring_port *port, struct nring_storage *storage, size_t ring_size,
		   size_t echo_size)
{
	struct nring_base *base = &port->base;

	if (ring_size == NRING_BASE_SIZE)
		storage->checkpoints = base->checkpoints;
	else if (ring_size)
		storage->checkpoints = alloc_for(port, ring_size / NRING_CHECKPOINT_STEP);
	return (!ring_size || storage->checkpoints) &&
	       obtain_ring(port, &storage->ring, ring_size, base->ring, base->ring_marks) &&
	       obtain_ring(port, &storage->echo, echo_size, base->echo, base->echo_marks);
}

/* Each size differs from the present one, or is 0. Changing the ring needs both locks. */
static int resize(struct nring_port *port, size_t ring_size, size_t echo_size)
{
	struct nring_storage storage = {};
	int ret = -ENOMEM;

	lockdep_assert_held(&port->lock);
	if (ring_size)
		lockdep_assert_held(&port->tail_lock);
	if (obtain(port, &storage, ring_size, echo_size))
		ret = nring_term_resize(&port->term, &storage);
	release(port, &storage);
	return ret;
}

static bool note_growth(struct nring_port *port, bool grown)
{
	if (grown)
		queue_delayed_work(nring_compat_unbound_wq(), &port->shrink_work, SHRINK_INTERVAL);
	else
		port->term.counters.growth_failures++;
	return grown;
}

static bool grow_ring(struct nring_port *port, size_t needed)
{
	int ret;

	if (nring_term_cutting(&port->term))
		return false;
	mutex_lock(&port->tail_lock);
	ret = resize(port, roundup_pow_of_two(needed), 0);
	mutex_unlock(&port->tail_lock);
	return note_growth(port, !ret);
}

void nring_storage_grow(struct nring_port *port, size_t ring_needed, size_t echo_needed)
{
	struct nring_term *term = &port->term;

	ring_needed = min_t(size_t, ring_needed, port->settings.ring_size);
	echo_needed = min(echo_needed, nring_echo_size(port->settings.ring_size));
	port->needed |= (ring_needed > NRING_BASE_SIZE ? PART_RING : 0) |
			(echo_needed > NRING_BASE_SIZE ? PART_ECHO : 0);

	if (unlikely(echo_needed > term->echo.queue.size))
		note_growth(port, !resize(port, 0, roundup_pow_of_two(echo_needed)));
	/* For now the ring is as large as it gets, and pushes back as a full one does. */
	if (unlikely(ring_needed > term->ring.size) && !grow_ring(port, ring_needed))
		term->limit = 0;
}

/* Nothing may be waiting in the stage. */
static void move_stage(struct nring_port *port, u8 *stage, unsigned int size)
{
	if (port->stage != port->base.stage)
		kvfree_sensitive(port->stage, port->stage_size);
	port->stage = stage;
	port->stage_size = size;
	port->stage_next = stage;
	port->stage_end = stage;
}

void nring_storage_grow_stage(struct nring_port *port)
{
	u8 *stage;

	port->needed |= PART_STAGE;
	if (likely(port->stage_size == STAGE_SIZE))
		return;
	stage = alloc_for(port, STAGE_SIZE);
	if (note_growth(port, stage))
		move_stage(port, stage, STAGE_SIZE);
}

static void move_lookahead(struct nring_port *port, struct nring_stretch *to, unsigned int capacity)
{
	struct nring_stretch *from = port->term.ahead.stretch;

	nring_lookahead_move(&port->term.ahead, to, capacity);
	if (from != port->base.stretches)
		kvfree(from);
}

/* Returns whether lookahead has more room than it had. */
bool nring_storage_grow_lookahead(struct nring_port *port)
{
	struct nring_stretch *stretches;

	if (port->term.ahead.capacity == NRING_STRETCHES_MAX)
		return false;
	stretches = alloc_for(port, NRING_STRETCHES_MAX * sizeof(*stretches));
	if (note_growth(port, stretches))
		move_lookahead(port, stretches, NRING_STRETCHES_MAX);
	return stretches;
}

/* Gives back what is beyond a new limit. */
int nring_storage_limit(struct nring_port *port, size_t ring_size)
{
	struct nring_term *term = &port->term;
	size_t echo_size = nring_echo_size(ring_size);

	if (!nring_term_fits(term, ring_size))
		return -EBUSY;
	/* Whoever raises the limit wants the room at once. */
	if (ring_size > port->settings.ring_size)
		term->was_cut = false;
	return resize(port, term->ring.size > ring_size ? ring_size : 0,
		      term->echo.queue.size > echo_size ? echo_size : 0);
}

/* Returns whether any part is still grown. */
static bool shrink(struct nring_port *port)
{
	struct nring_term *term = &port->term;

	if (term->ring.size > NRING_BASE_SIZE && !(port->needed & PART_RING) &&
	    nring_term_ring_needed(term, 0) <= NRING_BASE_SIZE && !nring_echo_reprinting(&term->echo)) {
		mutex_lock(&port->tail_lock);
		resize(port, NRING_BASE_SIZE, 0);
		mutex_unlock(&port->tail_lock);
	}
	if (term->echo.queue.size > NRING_BASE_SIZE && !(port->needed & PART_ECHO))
		resize(port, 0, NRING_BASE_SIZE);
	if (!(port->needed & PART_STAGE) && port->stage_next == port->stage_end)
		move_stage(port, port->base.stage, NRING_BASE_STAGE);
	if (!term->ahead.stretches)
		move_lookahead(port, port->base.stretches, NRING_BASE_STRETCHES);
	port->needed = 0;

	return max(term->ring.size, term->echo.queue.size) > NRING_BASE_SIZE ||
	       port->stage_size > NRING_BASE_STAGE || term->ahead.capacity > NRING_BASE_STRETCHES;
}

static void shrink_work(struct work_struct *work)
{
	struct nring_port *port = container_of(to_delayed_work(work), struct nring_port, shrink_work);

	mutex_lock(&port->lock);
	if (shrink(port))
		note_growth(port, true);
	mutex_unlock(&port->lock);
}

/* A port that is zeroed but for its memory and its core. */
struct nring_port *nring_port_alloc(const struct ktermios *termios)
{
	struct nring_port *port = kmem_cache_zalloc(ports, NRING_GFP);
	struct nring_storage storage = {};

	if (!port)
		return NULL;
	port->base.ring = kzalloc(NRING_BASE_SIZE, NRING_GFP);
	port->base.echo = kzalloc(NRING_BASE_SIZE, NRING_GFP);
	if (!port->base.ring || !port->base.echo) {
		kfree(port->base.ring);
		kfree(port->base.echo);
		kmem_cache_free(ports, port);
		return NULL;
	}

	obtain(port, &storage, NRING_BASE_SIZE, NRING_BASE_SIZE);
	nring_term_init(&port->term, &storage, termios);
	move_stage(port, port->base.stage, NRING_BASE_STAGE);
	move_lookahead(port, port->base.stretches, NRING_BASE_STRETCHES);
	INIT_DELAYED_WORK(&port->shrink_work, shrink_work);
	port->memcg = get_mem_cgroup_from_mm(current->mm);
	return port;
}

/* Its works must have been cancelled. */
void nring_port_free(struct nring_port *port)
{
	struct nring_storage storage;

	/* Many a port never sees input, and then has nothing to wipe. */
	if (port->term.counters.bytes_in ||
	    max(port->term.ring.size, port->term.echo.queue.size) > NRING_BASE_SIZE) {
		nring_term_release(&port->term, &storage);
		release(port, &storage);
	}
	move_stage(port, port->base.stage, NRING_BASE_STAGE);
	memzero_explicit(port->base.stage, NRING_BASE_STAGE);
	if (port->term.ahead.stretch != port->base.stretches)
		kvfree(port->term.ahead.stretch);
	kfree(port->base.ring);
	kfree(port->base.echo);
	mem_cgroup_put(port->memcg);
	kmem_cache_free(ports, port);
}
