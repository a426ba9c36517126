// SPDX-License-Identifier: GPL-2.0
#include <linux/capability.h>
#include <linux/slab.h>

#include "flow.h"
#include "gap.h"
#include "../params.h"
#include "read.h"
#include "settings.h"
#include "storage.h"

/* Memory taken before a change, and what the change leaves over. */
struct spares {
	struct nring_storage storage;
	struct nring_frames *frames;
};

void nring_settings_get(struct nring_port *port, struct n_ring_settings *settings)
{
	const struct nring_term *term = &port->term;

	mutex_lock(&port->lock);
	*settings = (struct n_ring_settings){
		.flags = term->retype ? N_RING_RETYPE : 0,
		.ring_size = term->ring.size,
		.vtime_unit_us = port->vtime_unit_us,
		.frame_gap_us = term->frames ? div_u64(term->frames->gap_ns, NSEC_PER_USEC) : 0,
	};
	mutex_unlock(&port->lock);
}

static bool valid(const struct n_ring_settings *settings)
{
	u32 unit = settings->vtime_unit_us, gap = settings->frame_gap_us;

	return !(settings->flags & ~N_RING_RETYPE) && nring_valid_size(settings->ring_size) &&
	       unit >= N_RING_VTIME_UNIT_MIN_US && unit <= N_RING_VTIME_UNIT_MAX_US &&
	       (!gap || (gap >= N_RING_FRAME_GAP_MIN_US && gap <= N_RING_FRAME_GAP_MAX_US)) &&
	       !memchr_inv(settings->reserved, 0, sizeof(settings->reserved));
}

static int prepare(struct nring_port *port, const struct n_ring_settings *settings,
		   struct spares *spares)
{
	if (settings->ring_size != port->term.ring.size) {
		if (settings->ring_size > max(N_RING_SIZE_UNPRIVILEGED, nring_default_size) &&
		    !capable(CAP_SYS_RESOURCE))
			return -EPERM;
		if (nring_storage_alloc(&spares->storage, settings->ring_size))
			return -ENOMEM;
	}
	if (settings->frame_gap_us && !port->term.frames) {
		spares->frames = kvzalloc(sizeof(*spares->frames), NRING_GFP);
		if (!spares->frames)
			return -ENOMEM;
	}
	return 0;
}

/* Needs both locks. Only the first step can fail. */
static int change(struct nring_port *port, const struct n_ring_settings *settings,
		  struct spares *spares)
{
	struct nring_term *term = &port->term;

	if (spares->storage.ring.size && nring_term_resize(term, &spares->storage))
		return -EBUSY;
	if (spares->frames || !settings->frame_gap_us)
		nring_term_swap_frames(term, &spares->frames, ktime_get_ns());
	if (term->frames)
		term->frames->gap_ns = (u64)settings->frame_gap_us * NSEC_PER_USEC;
	term->retype = settings->flags & N_RING_RETYPE;
	port->vtime_unit_us = settings->vtime_unit_us;
	nring_port_derive(port);
	return 0;
}

static int commit(struct nring_port *port, const struct n_ring_settings *settings,
		  struct spares *spares)
{
	bool grows = settings->ring_size > port->term.ring.size;
	unsigned long published;
	int ret;

	down_read(&port->tty->termios_rwsem);
	nring_lock_both(port);
	published = port->term.ring.canon_head;
	ret = change(port, settings, spares);
	mutex_unlock(&port->tail_lock);
	if (!ret) {
		nring_gap_start(port);
		if (grows)
			nring_flow_ring_grew(port);
		nring_flow_reconsider(port);
		if (port->term.ring.canon_head != published)
			nring_read_announce(port);
	}
	mutex_unlock(&port->lock);
	up_read(&port->tty->termios_rwsem);
	/* poll's minimum may have changed. */
	wake_up_interruptible(&port->tty->read_wait);
	return ret;
}

int nring_settings_set(struct nring_port *port, const struct n_ring_settings *settings)
{
	struct spares spares = {};
	int ret;

	if (!valid(settings))
		return -EINVAL;
	if (mutex_lock_interruptible(&port->settings_lock))
		return -ERESTARTSYS;
	ret = prepare(port, settings, &spares) ?: commit(port, settings, &spares);
	mutex_unlock(&port->settings_lock);

	nring_storage_free(&spares.storage);
	kvfree(spares.frames);
	return ret;
}
