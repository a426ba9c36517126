// SPDX-License-Identifier: GPL-2.0
/* Wake-ups, SIGIO and watchers' events for what the core has just done. */
#include <linux/fs.h>

#include "../watch/tap.h"
#include "notify.h"
#include "serial/bus.h"

void nring_notify_bus(struct nring_port *port, const struct nring_snapshot *before)
{
	struct nring_snapshot now;

	if (likely(!port->term.own_echo))
		return;
	nring_bus_check_room(port);
	if (!nring_tapping())
		return;

	now = nring_snapshot(port);
	if (now.own_echo != before->own_echo)
		nring_tap_note(port->tty, N_RING_EVENT_OWN_ECHO, now.own_echo - before->own_echo,
			       0);
	if (now.collisions != before->collisions)
		nring_tap(port->tty, N_RING_EVENT_COLLISION);
}

static noinline void tap_frames(struct nring_port *port, unsigned int count, u32 flags)
{
	const struct nring_frames *frames = port->term.frames;

	for (count = min(count, N_RING_FRAMES_MAX); count; count--) {
		const struct nring_frame *frame =
			&frames->finished[(frames->head - count) % N_RING_FRAMES_MAX];

		nring_tap_note(port->tty, N_RING_EVENT_FRAME_END, frame->length,
			       frame->flags | flags);
	}
}

/* Under F_SETSIG signals queue, and a program may read one line or frame for each. */
static noinline void signal_input(struct nring_port *port, unsigned int records, bool published)
{
	for (records = max_t(unsigned int, records, published); records; records--) {
		kill_fasync(&port->tty->fasync, SIGIO, POLL_IN);
		cond_resched();
	}
}

/* Of input that has become readable. Returns whether the readers are to be woken. */
bool nring_notify_published(struct nring_port *port, const struct nring_snapshot *before)
{
	const struct nring_term *term = &port->term;
	bool published = term->ring.canon_head != before->published &&
			 nring_ring_readable(&term->ring);
	unsigned int frames = term->counters.frames - before->frames;
	unsigned int lines = term->counters.lines - before->lines;
	bool wake;

	lockdep_assert_held(&port->lock);
	if (nring_tapping() && term->frames)
		tap_frames(port, frames, before->silence ? N_RING_FRAME_END_BY_SILENCE : 0);
	wake = published && nring_reader_notify(port);
	if (unlikely(READ_ONCE(port->tty->fasync)))
		signal_input(port, lines + frames, published);
	return wake;
}

void nring_notify_input(struct nring_port *port, const struct nring_snapshot *before)
{
	if (nring_notify_published(port, before))
		nring_reader_wake(port->tty);
}
