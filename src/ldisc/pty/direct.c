// SPDX-License-Identifier: GPL-2.0
/*
 * Handing a write straight to the far end.
 *
 * The far end's lock is only ever tried, and nothing is done under it that waits
 * for its reader. So a write never sleeps behind the other end, and two that cross
 * cannot deadlock. Order holds because nothing is handed over while the flip
 * buffers hold anything, and one end's writes and echo come one at a time.
 */
#include "../../ttycore/flip.h"
#include "../../watch/tap.h"
#include "../feed.h"
#include "../termios.h"
#include "far.h"

/* How long a full slave's reader has to make room, in jiffies. */
#define ROOM_WAIT	2

/* Each of these needs the flip worker, or a lock that a reader can hold up. */
static bool takes_writes(struct nring_port *far)
{
	const struct nring_term *term = &far->term;

	if ((far->ending | far->pty.excess.flush_owed | term->discarding) || term->frames ||
	    term->own_echo || far->pacing || atomic_read(&far->flushers))
		return false;
	/* A change that is under way only sends this write through the driver. */
	return data_race(nring_same_termios(&far->tty->termios, &far->termios));
}

/* A master's lock would keep out the slave's echo. Own echo and pacing cannot do without it. */
static bool may_let_echo_in(struct nring_port *port, struct nring_port *far)
{
	return far->term.modes.may_echo && nring_is_pty_master(port->tty) && !port->term.own_echo &&
	       !port->pacing;
}

/* Returns how much the far end took, which may leave it @filled. Its flip buffers must be idle. */
static size_t hand_over(struct nring_port *port, struct nring_port *far, const u8 *bytes,
			size_t count, bool *filled)
{
	struct nring_chunk chunk = {
		.bytes = bytes, .start = bytes, .count = count, .nonblocking = true,
	};
	bool unlocked = false, wake = false;

	/* Watchers are shown a write, and then its arrival by the worker. */
	if (nring_tapping() || !mutex_trylock(&far->lock))
		return 0;
	if (likely(takes_writes(far))) {
		unlocked = may_let_echo_in(port, far);
		if (unlocked)
			mutex_unlock(&port->lock);
		if (unlikely(far->term.ahead.seen | far->offered.tapped))
			nring_offered_forget(&far->offered, &far->term);
		if (nring_is_bounded_master(far))
			nring_master_set_ring(far, NRING_PTY_MASTER_RING);
		nring_pty_wakeup_answered(&far->pty.wakeup);
		wake = nring_feed(far, &chunk);
		*filled = chunk.count && !nring_term_room(&far->term);
	}
	mutex_unlock(&far->lock);
	if (unlocked)
		mutex_lock(&port->lock);
	if (wake)
		nring_pty_wakeup_far_readers(port);
	return count - chunk.count;
}

/* How much more a bounded master may get. If @writing uses that up, its reader will wake us. */
static size_t master_room(struct nring_port *far, unsigned long far_head, size_t writing)
{
	unsigned long tail = READ_ONCE(far->term.ring.read_tail);
	size_t ahead = clamp_t(long, far_head - tail, 0, NRING_PTY_OUTPUT_MAX);

	if (ahead + writing >= NRING_PTY_OUTPUT_MAX)
		nring_flow_stall(far, tail);
	return NRING_PTY_OUTPUT_MAX - ahead;
}

static unsigned long far_head(struct nring_port *port, struct nring_port *far, bool flip_idle)
{
	if (flip_idle || READ_ONCE(port->pty.direct.far_instance) != (unsigned long)far->instance)
		return READ_ONCE(far->term.ring.canon_head);
	return READ_ONCE(port->pty.direct.far_head);
}

/*
 * The slave is full. What follows into the flip buffers is slow to come out, so a
 * writer that may sleep first gives a reader that is reading one moment. A key that
 * is among the rest waits no longer than that.
 */
static bool awaits_room(struct nring_port *port, struct nring_port *far)
{
	unsigned long tail = READ_ONCE(far->term.ring.read_tail);
	struct nring_pty_direct *direct = &port->pty.direct;

	if (!direct->may_sleep || nring_flow_may_restart(far))
		return false;
	if (!direct->retries) {
		if (tail == direct->far_tail)
			return false;
		direct->far_tail = tail;
		direct->waits_since = jiffies;
	} else if (jiffies - direct->waits_since >= ROOM_WAIT) {
		return false;
	}
	nring_flow_stall(far, tail);
	return true;
}

static ssize_t write_to(struct nring_port *port, struct nring_port *far, const u8 *bytes,
			size_t count)
{
	struct nring_pty_direct *direct = &port->pty.direct;
	bool flip_idle = nring_flip_idle(far->tty), full = false, filled = false;
	unsigned long head = far_head(port, far, flip_idle);
	size_t taken = 0, room;

	/* A slave that has closed has only the rest of one character left to send. */
	if (nring_is_bounded_master(far) && !test_bit(TTY_OTHER_CLOSED, &far->tty->flags)) {
		room = master_room(far, head, count);
		full = room <= count;
		count = min(count, room);
	}
	if (flip_idle && count)
		taken = hand_over(port, far, bytes, count, &filled);
	direct->retries = filled && nring_is_pty_master(port->tty) && awaits_room(port, far);
	if (taken < count && !direct->retries)
		taken += port->tty->ops->write(port->tty, bytes + taken, count - taken);

	WRITE_ONCE(direct->far_head, head + taken);
	WRITE_ONCE(direct->far_instance, far->instance);
	WRITE_ONCE(direct->far_full, full);
	if ((full || taken < count) && nring_pty_wakeup_deferred(&port->pty.wakeup))
		nring_pty_wakeup_hurry(port);
	return taken;
}

/* Stands in for the driver's write(). */
ssize_t nring_pty_write(struct nring_port *port, const u8 *bytes, size_t count)
{
	struct tty_struct *tty = port->tty;
	struct nring_port *far = READ_ONCE(tty->flow.stopped) ? NULL : nring_far_get(port);
	ssize_t taken;

	if (!far) {
		port->pty.direct.retries = false;
		return tty->ops->write(tty, bytes, count);
	}
	taken = write_to(port, far, bytes, count);
	nring_far_put(far);
	return taken;
}

/* Stands in for the driver's write_room(), while the master may be full. */
unsigned int nring_pty_write_room(struct nring_port *port)
{
	struct nring_port *far = nring_far_get(port);
	size_t room = tty_write_room(port->tty), left;

	if (!far)
		return room;
	if (nring_is_bounded_master(far)) {
		left = master_room(far, far_head(port, far, nring_flip_idle(far->tty)), 0);
		room = min(room, left);
	}
	nring_far_put(far);
	return room;
}
