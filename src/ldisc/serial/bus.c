// SPDX-License-Identifier: GPL-2.0
/* Keeping the record of awaited echo in step with the driver and the clock. */
#include <linux/slab.h>

#include "../../core/drivers.h"
#include "../../ttycore/driver.h"
#include "../../ttycore/flip.h"
#include "../port.h"
#include "../storage.h"
#include "bus.h"

struct nring_own_echo *nring_bus_alloc(struct nring_port *port)
{
	struct nring_own_echo *own = kzalloc(sizeof(*own), NRING_GFP);

	if (!own)
		return NULL;
	own->counters = &port->term.counters;
	own->sent.size = NRING_OWN_ECHO_SIZE;
	own->sent.bytes = kvmalloc(NRING_OWN_ECHO_SIZE, NRING_GFP);
	if (own->sent.bytes)
		return own;
	kfree(own);
	return NULL;
}

void nring_bus_free(struct nring_own_echo *own)
{
	if (own)
		kvfree_sensitive(own->sent.bytes, NRING_OWN_ECHO_SIZE);
	kfree(own);
}

/* Lets writers on, if they were held back and need not be. */
void nring_bus_check_room(struct nring_port *port)
{
	const struct nring_own_echo *own = port->term.own_echo;

	if (port->bus.full && (!own || nring_own_echo_room(own))) {
		WRITE_ONCE(port->bus.full, false);
		tty_wakeup(port->tty);
	}
}

static u64 character_ns(struct nring_port *port)
{
	return nring_has_wire(port->tty) ? nring_batching_timing(port).character_ns : 0;
}

/* What the driver holds, or more if the wire cannot have carried the rest by @now_ns. */
static size_t unsent(struct nring_port *port, u64 now_ns)
{
	u64 each_ns = character_ns(port), on_wire = 0;

	if (each_ns && port->bus.sent_by_ns > now_ns)
		on_wire = DIV64_U64_ROUND_UP(port->bus.sent_by_ns - now_ns, each_ns);
	return max_t(u64, nring_driver_unsent(port->tty), on_wire);
}

/* No driver says when it has sent a byte, so we keep asking. */
static void tick(struct nring_port *port)
{
	struct nring_own_echo *own = port->term.own_echo;
	u64 now_ns = ktime_get_ns();
	size_t hidden = unsent(port, now_ns);

	/* DMA may report the echo of a whole transfer only at its end, and a timer later still. */
	if (now_ns < port->bus.sent_by_ns + (u64)port->settings.rx_latency_us * NSEC_PER_USEC)
		hidden += NRING_DMA_BYTES;
	nring_own_echo_tick(own, hidden, now_ns);
	if (nring_own_echo_awaited(own))
		queue_delayed_work(nring_compat_unbound_wq(), &port->bus.work,
				   nsecs_to_jiffies(NRING_OWN_ECHO_TICK_NS));
}

static void bus_work(struct work_struct *work)
{
	struct nring_port *port = container_of(to_delayed_work(work), struct nring_port, bus.work);

	mutex_lock(&port->lock);
	if (port->term.own_echo && !port->ending)
		tick(port);
	nring_bus_check_room(port);
	mutex_unlock(&port->lock);
}

void nring_bus_sent(struct nring_port *port, const u8 *bytes, size_t count)
{
	u64 each_ns = character_ns(port), now_ns = ktime_get_ns();
	size_t most;

	nring_own_echo_expect(port->term.own_echo, bytes, count);
	/* A port may be faster than its termios says. It holds no more than this. */
	most = min_t(size_t, nring_ring_used(&port->term.own_echo->sent),
		     nring_driver_unsent(port->tty) + NRING_DMA_BYTES);
	port->bus.sent_by_ns = min(max(port->bus.sent_by_ns, now_ns) + count * each_ns,
				   now_ns + most * each_ns);
	tick(port);
	if (!nring_own_echo_room(port->term.own_echo))
		WRITE_ONCE(port->bus.full, true);
}

/* The driver is about to be given VSTART or VSTOP, to send out of turn. */
void nring_bus_sends_flow_char(struct nring_port *port, unsigned int cc_index)
{
	if (!port->term.own_echo)
		return;
	nring_own_echo_expect_flow(port->term.own_echo, port->termios.c_cc[cc_index],
				   ktime_get_ns());
	tick(port);
}

/* The driver is about to drop what it has not sent. */
void nring_bus_flushes(struct nring_port *port)
{
	size_t count;

	/* usb-serial cannot flush, and sends it all the same. */
	if (!port->term.own_echo || !port->tty->ops->flush_buffer)
		return;
	count = nring_driver_unsent(port->tty);
	nring_own_echo_withdraw(port->term.own_echo, count);
	port->bus.sent_by_ns -= min(port->bus.sent_by_ns, count * character_ns(port));
	nring_bus_check_room(port);
}

/*
 * The tty core has just emptied the flip buffers. Echo that went with them would
 * be taken from the reply instead. If nothing went, the echo is still to come.
 */
void nring_bus_input_was_flushed(struct nring_port *port)
{
	const u8 *front;

	mutex_lock(&port->lock);
	front = nring_flip_front(port->tty);
	if (port->term.own_echo && (!front || front != port->bus.flip_front)) {
		nring_own_echo_give_up(port->term.own_echo, unsent(port, ktime_get_ns()));
		nring_bus_check_room(port);
	}
	port->bus.flip_front = front;
	mutex_unlock(&port->lock);
}

/* N_RING_DROP_OWN_ECHO is being switched on. */
void nring_bus_begins(struct nring_port *port)
{
	port->bus.flip_front = nring_flip_front(port->tty) ?: port->bus.flip_front;
}

void nring_bus_init(struct nring_port *port)
{
	INIT_DELAYED_WORK(&port->bus.work, bus_work);
}

/* The port must be ending. */
void nring_bus_end(struct nring_port *port)
{
	cancel_delayed_work_sync(&port->bus.work);
}
