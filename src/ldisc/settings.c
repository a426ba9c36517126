// SPDX-License-Identifier: GPL-2.0
/* Taking the memory that new settings need, and then switching to them. */
#include <linux/capability.h>
#include <linux/slab.h>

#include "feed.h"
#include "notify.h"
#include "send.h"
#include "serial/bus.h"
#include "serial/drain.h"
#include "serial/frame_timer.h"
#include "serial/pacing.h"
#include "settings.h"
#include "storage.h"
#include "termios.h"

#define DISCARD_FLAGS	(N_RING_DISCARD_ON | N_RING_DISCARD_OFF)
#define SETTINGS_FLAGS	(N_RING_RETYPE | N_RING_DROP_OWN_ECHO | N_RING_BREAK_STARTS_FRAME | \
			 N_RING_DATAGRAM | DISCARD_FLAGS | N_RING_TURNAROUND_MODBUS)

/* Memory taken before a change, and what the change leaves over. */
struct spares {
	struct nring_frames *frames;
	struct nring_own_echo *own_echo;
	struct nring_pacing *pacing;
	const struct tty_operations *paced_operations;
};

bool nring_settings_valid(const struct n_ring_settings *settings)
{
	u32 unit = settings->vtime_unit_us, gap = settings->frame_gap_us;

	return !(settings->flags & ~SETTINGS_FLAGS) && nring_valid_size(settings->ring_size) &&
	       unit >= N_RING_VTIME_UNIT_MIN_US && unit <= N_RING_VTIME_UNIT_MAX_US &&
	       (!gap || (gap >= N_RING_FRAME_GAP_MIN_US && gap <= N_RING_FRAME_GAP_MAX_US)) &&
	       (settings->flags & DISCARD_FLAGS) != DISCARD_FLAGS &&
	       settings->turnaround_us <=
			(settings->flags & N_RING_TURNAROUND_MODBUS ? 0 : N_RING_DELAY_MAX_US) &&
	       settings->output_delay_us <= N_RING_DELAY_MAX_US &&
	       settings->output_line_delay_us <= N_RING_DELAY_MAX_US &&
	       settings->rx_batch <= N_RING_RX_BATCH_MAX &&
	       settings->rx_latency_us <= N_RING_RX_LATENCY_MAX_US &&
	       !memchr_inv(settings->reserved, 0, sizeof(settings->reserved));
}

static bool has_frames(const struct n_ring_settings *settings)
{
	return settings->frame_gap_us || (settings->flags & N_RING_BREAK_STARTS_FRAME);
}

static int prepare(struct nring_port *port, const struct n_ring_settings *settings,
		   struct spares *spares)
{
	if (has_frames(settings) && !port->term.frames) {
		spares->frames = kvzalloc(sizeof(*spares->frames), NRING_GFP);
		if (!spares->frames)
			return -ENOMEM;
	}
	if ((settings->flags & N_RING_DROP_OWN_ECHO) && !port->term.own_echo) {
		spares->own_echo = nring_bus_alloc(port);
		if (!spares->own_echo)
			return -ENOMEM;
	}
	if (nring_pacing_wanted(settings) && !port->pacing) {
		spares->pacing = nring_pacing_alloc(port, nring_send_paced);
		spares->paced_operations = nring_drain_operations(port->tty);
		if (!spares->pacing || !spares->paced_operations)
			return -ENOMEM;
	}
	return 0;
}

static void free_spares(struct spares *spares)
{
	kvfree(spares->frames);
	nring_bus_free(spares->own_echo);
	nring_pacing_free(spares->pacing);
}

static void change_pacing(struct nring_port *port, struct spares *spares)
{
	if (spares->pacing) {
		/* Pairs with nring_pacing_of(). */
		smp_store_release(&port->pacing, spares->pacing);
		spares->pacing = NULL;
		nring_drain_begin(port->tty, spares->paced_operations);
	}
	if (port->pacing)
		nring_pacing_configure(port->pacing);
}

/* Needs both locks. */
static void change(struct nring_port *port, const struct n_ring_settings *settings,
		   struct spares *spares)
{
	struct nring_term *term = &port->term;

	port->settings = *settings;
	term->discard_is_data = settings->flags & DISCARD_FLAGS ?
				settings->flags & N_RING_DISCARD_OFF : port->by_rule;
	term->retype = settings->flags & N_RING_RETYPE;
	if (spares->frames || (term->frames && !has_frames(settings)))
		nring_term_swap_frames(term, &spares->frames, ktime_get_ns());
	if (spares->own_echo)
		nring_bus_begins(port);
	if (spares->own_echo || !(settings->flags & N_RING_DROP_OWN_ECHO))
		swap(term->own_echo, spares->own_echo);
	nring_termios_derive(port);
	nring_flow_derive(port);
	change_pacing(port, spares);
}

static int commit(struct nring_port *port, const struct n_ring_settings *settings,
		  struct spares *spares)
{
	bool grows = settings->ring_size > port->settings.ring_size;
	struct nring_snapshot before;
	int ret;

	nring_lock_both(port);
	before = nring_snapshot(port);
	ret = nring_storage_trim(port, settings->ring_size);
	if (!ret) {
		nring_frame_timer_set_gap(port, settings->frame_gap_us);
		change(port, settings, spares);
	}
	mutex_unlock(&port->tail_lock);
	if (!ret) {
		nring_frame_timer_start(port);
		nring_bus_check_room(port);
		nring_flow_restart(port);
		nring_notify_input(port, &before);
		nring_feed_note_backlog(port);
		nring_feed_backlog(port, true);
	}
	nring_unlock_and_sync(port);
	if (ret)
		return ret;

	if (!nring_is_pty(port->tty))
		nring_flow_correct(port, grows);
	nring_termios_want_breaks(port, settings->flags & N_RING_BREAK_STARTS_FRAME);
	/* poll's minimum may have changed. */
	wake_up_interruptible(&port->tty->read_wait);
	return 0;
}

static bool may_have_size(const struct nring_port *port, u32 size)
{
	return size == port->settings.ring_size ||
	       size <= max(N_RING_SIZE_UNPRIVILEGED, nring_default_size) ||
	       capable(CAP_SYS_RESOURCE);
}

int nring_settings_set(struct nring_port *port, const struct n_ring_settings *settings)
{
	struct spares spares = {};
	int ret = -EPERM;

	if (!nring_settings_valid(settings))
		return -EINVAL;
	if (mutex_lock_interruptible(&port->settings_lock))
		return -ERESTARTSYS;
	if (may_have_size(port, settings->ring_size))
		ret = prepare(port, settings, &spares) ?: commit(port, settings, &spares);
	mutex_unlock(&port->settings_lock);
	free_spares(&spares);
	return ret;
}

/* The first settings, of a port that nobody else can reach yet. They must be valid. */
int nring_settings_begin(struct nring_port *port, const struct n_ring_settings *settings,
			 bool modbus_gap)
{
	struct n_ring_settings first = *settings;
	struct spares spares = {};
	int ret;

	/* Any gap gets frames their memory; the right one comes with the termios. */
	if (modbus_gap)
		first.frame_gap_us = N_RING_FRAME_GAP_MIN_US;
	ret = prepare(port, &first, &spares);
	if (!ret)
		change(port, &first, &spares);
	free_spares(&spares);
	return ret;
}

void nring_settings_end(struct nring_port *port)
{
	struct spares spares = { port->term.frames, port->term.own_echo, port->pacing };

	nring_drain_end(port->tty);
	free_spares(&spares);
}
