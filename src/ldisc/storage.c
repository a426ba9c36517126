// SPDX-License-Identifier: GPL-2.0
/* Allocating a port, and growing and shrinking its queues. */
#include <linux/log2.h>
#include <linux/memcontrol.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "port.h"

#define STAGE_SIZE	4096
/* A part shrinks after one to two of these in which its base would have done. */
#define SHRINK_INTERVAL	(20 * HZ)

/* Bits in nring_storage.needed. */
#define PART_RING	BIT(0)
#define PART_ECHO	BIT(1)
#define PART_STAGE	BIT(2)
#define PART_BACKLOG	BIT(3)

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
	struct mem_cgroup *own = set_active_memcg(port->storage.memcg);
	void *memory = kvzalloc(size, NRING_GFP);

	set_active_memcg(own);
	return memory;
}

static void release_ring(struct nring_ring *ring, const u8 *base)
{
	if (!ring->bytes)
		return;
	if (ring->bytes == base) {
		memzero_explicit(ring->bytes, NRING_BASE_SIZE);
		bitmap_zero(ring->marks, NRING_BASE_SIZE);
	} else {
		kvfree_sensitive(ring->bytes, ring->size);
		kvfree(ring->marks);
	}
}

static void release(struct nring_port *port, struct nring_buffers *buffers)
{
	release_ring(&buffers->ring, port->storage.base.ring);
	release_ring(&buffers->echo, port->storage.base.echo);
	release_ring(&buffers->backlog, NULL);
	if (buffers->checkpoints != port->storage.base.checkpoints)
		kvfree(buffers->checkpoints);
}

static bool obtain_ring(struct nring_port *port, struct nring_ring *ring, size_t size, u8 *base,
			unsigned long *base_marks)
{
	bool is_base = base && size == NRING_BASE_SIZE;

	ring->size = size;
	if (!size)
		return true;
	ring->bytes = is_base ? base : alloc_for(port, size);
	if (!ring->bytes)
		return false;
	ring->marks = is_base ? base_marks : alloc_for(port, size / BITS_PER_BYTE);
	return ring->marks;
}

/* A size of 0 asks for nothing. @buffers starts zeroed, and goes to release() whatever happens. */
static bool obtain(struct nring_port *port, struct nring_buffers *buffers, size_t ring_size,
		   size_t echo_size)
{
	struct nring_base *base = &port->storage.base;

	if (ring_size == NRING_BASE_SIZE)
		buffers->checkpoints = base->checkpoints;
	else if (ring_size)
		buffers->checkpoints = alloc_for(port, ring_size / NRING_CHECKPOINT_STEP);
	return (!ring_size || buffers->checkpoints) &&
	       obtain_ring(port, &buffers->ring, ring_size, base->ring, base->ring_marks) &&
	       obtain_ring(port, &buffers->echo, echo_size, base->echo, base->echo_marks);
}

/* What a ring of @size takes with its marks, beyond the port's base if it has one. */
static size_t cost(size_t size, bool has_base)
{
	return has_base && size <= NRING_BASE_SIZE ? 0 : size + size / BITS_PER_BYTE;
}

static size_t grown(const struct nring_port *port)
{
	const struct nring_term *term = &port->term;

	return cost(term->ring.size, true) + cost(term->echo.queue.size, true) +
	       cost(term->backlog.size, false) + (port->sender.size == STAGE_SIZE ? STAGE_SIZE : 0);
}

/* Charges the opener for what the port has now, and @more. */
static int charge(struct nring_port *port, size_t more)
{
	return nring_budget_charge(&port->storage.budget, grown(port) + more);
}

/* Each size differs from the present one, or is 0. Changing the ring needs both locks. */
static int resize(struct nring_port *port, size_t ring_size, size_t echo_size)
{
	struct nring_buffers buffers = {};
	int ret = -ENOMEM;

	lockdep_assert_held(&port->lock);
	if (ring_size)
		lockdep_assert_held(&port->tail_lock);
	if (obtain(port, &buffers, ring_size, echo_size))
		ret = nring_term_resize(&port->term, &buffers);
	release(port, &buffers);
	return ret;
}

static void schedule_shrink(struct nring_port *port)
{
	queue_delayed_work(nring_compat_unbound_wq(), &port->storage.shrink_work, SHRINK_INTERVAL);
}

/* Settles up after an attempt to grow that ended in @error. Returns whether it succeeded. */
static bool note_growth(struct nring_port *port, int error)
{
	charge(port, 0);
	if (error == -EDQUOT)
		port->term.counters.over_budget++;
	else if (error)
		port->term.counters.growth_failures++;
	else
		schedule_shrink(port);
	return !error;
}

static bool grow_ring(struct nring_port *port, size_t size, bool may_wait)
{
	int ret;

	if (nring_term_cutting(&port->term))
		return false;
	/* A slave takes its master's lock under its own, so a master must not wait for a reader. */
	if (may_wait && !nring_is_pty_master(port->tty))
		mutex_lock(&port->tail_lock);
	else if (!mutex_trylock(&port->tail_lock))
		return false;
	ret = charge(port, cost(size, true)) ?: resize(port, size, 0);
	mutex_unlock(&port->tail_lock);
	return note_growth(port, ret);
}

bool nring_storage_grow(struct nring_storage *storage, size_t ring_needed, size_t echo_needed,
			bool may_wait)
{
	struct nring_port *port = container_of(storage, struct nring_port, storage);
	struct nring_term *term = &port->term;

	ring_needed = min_t(size_t, ring_needed, storage->limit);
	echo_needed = min(echo_needed, nring_echo_size(storage->limit));
	storage->needed |= (ring_needed > NRING_BASE_SIZE ? PART_RING : 0) |
			   (echo_needed > NRING_BASE_SIZE ? PART_ECHO : 0);

	if (unlikely(echo_needed > term->echo.queue.size)) {
		echo_needed = roundup_pow_of_two(echo_needed);
		note_growth(port,
			    charge(port, cost(echo_needed, true)) ?: resize(port, 0, echo_needed));
	}
	if (likely(ring_needed <= term->ring.size) ||
	    grow_ring(port, roundup_pow_of_two(ring_needed), may_wait))
		return true;
	/* For now the ring is as large as it gets, and pushes back as a full one does. */
	term->limit = 0;
	return false;
}

/* Gives the backlog room for @count more bytes, or as many as the port takes. */
bool nring_storage_grow_backlog(struct nring_port *port, size_t count)
{
	struct nring_term *term = &port->term;
	size_t size = nring_backlog_length(&term->backlog) +
		max_t(size_t, count, NRING_FLAGGED_LENGTH);
	struct nring_buffers buffers = {};
	int ret;

	size = roundup_pow_of_two(clamp_t(size_t, size, NRING_BASE_SIZE, term->depth));
	if (size <= term->backlog.size)
		return false;
	port->storage.needed |= PART_BACKLOG;
	ret = charge(port, cost(size, false));
	if (!ret)
		ret = obtain_ring(port, &buffers.backlog, size, NULL, NULL) ?
		      nring_term_resize(term, &buffers) : -ENOMEM;
	release(port, &buffers);
	return note_growth(port, ret);
}

static void free_backlog_if_empty(struct nring_port *port)
{
	struct nring_buffers buffers = {};

	nring_term_release_backlog(&port->term, &buffers);
	release(port, &buffers);
}

/* Nothing may be waiting in the stage. */
static void move_stage(struct nring_port *port, u8 *stage, unsigned int size)
{
	if (port->sender.stage != port->storage.base.stage)
		kvfree_sensitive(port->sender.stage, port->sender.size);
	nring_sender_set_stage(&port->sender, stage, size);
}

void nring_storage_grow_stage(struct nring_port *port)
{
	u8 *stage;
	int ret;

	port->storage.needed |= PART_STAGE;
	if (likely(port->sender.size == STAGE_SIZE))
		return;
	ret = charge(port, STAGE_SIZE);
	stage = ret ? NULL : alloc_for(port, STAGE_SIZE);
	if (stage)
		move_stage(port, stage, STAGE_SIZE);
	note_growth(port, stage ? 0 : ret ?: -ENOMEM);
}

/* Gives back what is beyond a new limit. */
int nring_storage_trim(struct nring_port *port, size_t ring_size)
{
	struct nring_term *term = &port->term;
	size_t echo_size = nring_echo_size(ring_size);
	int ret;

	if (ring_size >= port->settings.ring_size) {
		/* Whoever raises the limit wants the room at once. */
		if (ring_size > port->settings.ring_size)
			term->was_cut = false;
		return 0;
	}
	if (!nring_term_fits(term, ring_size) || nring_term_held(term) > ring_size)
		return -EBUSY;
	ret = resize(port, term->ring.size > ring_size ? ring_size : 0,
		     term->echo.queue.size > echo_size ? echo_size : 0);
	free_backlog_if_empty(port);
	charge(port, 0);
	return ret;
}

/* Returns whether any part is still grown. */
static bool shrink(struct nring_port *port)
{
	struct nring_term *term = &port->term;

	if (term->ring.size > NRING_BASE_SIZE && !(port->storage.needed & PART_RING) &&
	    nring_term_ring_needed(term, 0) <= NRING_BASE_SIZE &&
	    !nring_echo_reprinting(&term->echo) && mutex_trylock(&port->tail_lock)) {
		resize(port, NRING_BASE_SIZE, 0);
		mutex_unlock(&port->tail_lock);
	}
	if (term->echo.queue.size > NRING_BASE_SIZE && !(port->storage.needed & PART_ECHO))
		resize(port, 0, NRING_BASE_SIZE);
	if (!(port->storage.needed & PART_STAGE) && !nring_sender_staged(&port->sender))
		move_stage(port, port->storage.base.stage, NRING_BASE_STAGE);
	if (!(port->storage.needed & PART_BACKLOG))
		free_backlog_if_empty(port);
	port->storage.needed = 0;
	charge(port, 0);
	return grown(port);
}

static void shrink_work(struct work_struct *work)
{
	struct nring_port *port = container_of(to_delayed_work(work), struct nring_port,
					       storage.shrink_work);

	mutex_lock(&port->lock);
	if (shrink(port))
		schedule_shrink(port);
	mutex_unlock(&port->lock);
}

/* Nothing may be growing any more. */
void nring_storage_end(struct nring_port *port)
{
	cancel_delayed_work_sync(&port->storage.shrink_work);
}

/* A port that is zeroed but for its memory and its core. */
struct nring_port *nring_port_alloc(const struct ktermios *termios)
{
	struct nring_port *port = kmem_cache_zalloc(ports, NRING_GFP);
	struct nring_buffers buffers = {};

	if (!port)
		return NULL;
	port->storage.base.ring = kzalloc(NRING_BASE_SIZE, NRING_GFP);
	port->storage.base.echo = kzalloc(NRING_BASE_SIZE, NRING_GFP);
	if (!port->storage.base.ring || !port->storage.base.echo) {
		kfree(port->storage.base.ring);
		kfree(port->storage.base.echo);
		kmem_cache_free(ports, port);
		return NULL;
	}

	obtain(port, &buffers, NRING_BASE_SIZE, NRING_BASE_SIZE);
	nring_term_init(&port->term, &buffers, termios);
	move_stage(port, port->storage.base.stage, NRING_BASE_STAGE);
	nring_budget_init(&port->storage.budget);
	INIT_DELAYED_WORK(&port->storage.shrink_work, shrink_work);
	port->storage.memcg = get_mem_cgroup_from_mm(current->mm);
	return port;
}

/* Its works must have been cancelled. */
void nring_port_free(struct nring_port *port)
{
	struct nring_buffers buffers;

	/* Many a port never sees input, and then has nothing to wipe. */
	if (port->term.counters.bytes_in || grown(port)) {
		nring_term_release(&port->term, &buffers);
		release(port, &buffers);
	}
	move_stage(port, port->storage.base.stage, NRING_BASE_STAGE);
	memzero_explicit(port->storage.base.stage, NRING_BASE_STAGE);
	nring_budget_charge(&port->storage.budget, 0);
	kfree(port->storage.base.ring);
	kfree(port->storage.base.echo);
	mem_cgroup_put(port->storage.memcg);
	kmem_cache_free(ports, port);
}
