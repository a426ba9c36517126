// SPDX-License-Identifier: GPL-2.0
/* Finding ports without a file, and keeping counters across a close. */
#include <linux/slab.h>
#include <linux/xarray.h>

#include "describe.h"
#include "registry.h"

/* By id. Its lock keeps a port, its tty and a pty's other end from being freed. */
static DEFINE_XARRAY_ALLOC(ports);
/* A struct n_ring_counters by device number, kept until unloading and guarded by its lock. */
static DEFINE_XARRAY(histories);
static atomic64_t instances;

static bool has_history(const struct nring_port *port)
{
	return port->by_rule && !nring_is_pty(port->tty) && !nring_is_vt(port->tty);
}

bool nring_registry_recall(dev_t device, struct n_ring_counters *counters)
{
	const struct n_ring_counters *history;

	xa_lock(&histories);
	history = xa_load(&histories, device);
	if (history)
		*counters = *history;
	xa_unlock(&histories);
	return history;
}

/* A device has one tty at a time, so nobody else adds its history. */
static int resume_history(struct nring_port *port)
{
	dev_t device = tty_devnum(port->tty);
	struct n_ring_counters *history;
	int ret;

	if (nring_registry_recall(device, &port->term.counters)) {
		port->term.echo.dropped = port->term.counters.echo_dropped;
		return 0;
	}
	history = kzalloc(sizeof(*history), GFP_KERNEL | __GFP_NOWARN);
	if (!history)
		return -ENOMEM;
	ret = xa_insert(&histories, device, history, GFP_KERNEL | __GFP_NOWARN);
	if (ret)
		kfree(history);
	return ret;
}

/* The port must be ready for use. */
int nring_registry_add(struct nring_port *port)
{
	int ret = has_history(port) ? resume_history(port) : 0;

	port->instance = atomic64_inc_return(&instances);
	return ret ?: xa_alloc(&ports, &port->id, port, xa_limit_31b, GFP_KERNEL | __GFP_NOWARN);
}

/* Nothing may be counting any more. */
void nring_registry_remove(struct nring_port *port)
{
	struct n_ring_counters *history;

	xa_erase(&ports, port->id);
	if (!has_history(port))
		return;
	xa_lock(&histories);
	history = xa_load(&histories, tty_devnum(port->tty));
	nring_describe_counters(port, history);
	history->ring_allocated = 0;
	xa_unlock(&histories);
}

void nring_registry_exit(void)
{
	struct n_ring_counters *history;
	unsigned long device;

	xa_for_each(&histories, device, history)
		kfree(history);
	xa_destroy(&histories);
}

/* Describes the first port from @cursor on, and moves @cursor past it. */
bool nring_registry_next(u32 *cursor, struct n_ring_terminal *terminal)
{
	unsigned long id = *cursor;
	struct nring_port *port;

	xa_lock(&ports);
	port = xa_find(&ports, &id, ULONG_MAX, XA_PRESENT);
	if (port) {
		nring_describe_briefly(port, terminal);
		*cursor = id + 1;
	}
	xa_unlock(&ports);
	return port;
}

/* A pty that is on n_ring, with a reference, or NULL. The tty core finds none without a file. */
struct tty_struct *nring_registry_find(dev_t device, const void *devpts)
{
	struct tty_struct *tty = NULL;
	struct nring_port *port;
	unsigned long id = 0;

	do {
		xa_lock(&ports);
		port = xa_find(&ports, &id, ULONG_MAX, XA_PRESENT);
		if (port && tty_devnum(port->tty) == device && nring_devpts_of(port->tty) == devpts)
			tty = tty_kref_get(port->tty);
		xa_unlock(&ports);
		cond_resched();
		id++;
	} while (port && !tty);
	return tty;
}
