/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A tty with n_ring attached. This layer owns the locks, waits, signals and the
 * driver. docs/design.md has the lock order and each callback's context.
 */
#ifndef NRING_PORT_H
#define NRING_PORT_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/tty.h>
#include <linux/workqueue.h>

#include "../core/take.h"

#define NRING_STAGE_SIZE	4096

/* Atomic bits in nring_port.flags. */
enum nring_port_flag {
	NRING_STALLED,		/* input was refused, and the flip worker needs a restart */
	NRING_GAP_BROKEN,	/* the gap ran out with input on its way to us */
	NRING_ECHO_HELD,	/* echo waits for the driver to have room */
	NRING_SIGIO_OUT,	/* an O_ASYNC writer waits for the same */
};

/**
 * struct nring_reader - the read in progress
 * @patience: VMIN and VTIME as they were when it began
 * @deadline: when it gives up waiting, or KTIME_MAX
 * @buf: the tty core's buffer for this call
 * @room: its size
 * @got: how much of it is filled
 * @offset: what earlier calls of the same read returned
 * @done: this call needs nothing more
 * @more: the read has a reason to call again
 */
struct nring_reader {
	struct nring_patience patience;
	ktime_t deadline;
	u8 *buf;
	size_t room;
	size_t got;
	size_t offset;
	bool done;
	bool more;
};

/**
 * struct nring_backlog - the flip buffers' bytes that were offered to lookahead
 * @count: how many
 * @first: the address of the first, only ever compared
 * @last: and of the last
 */
struct nring_backlog {
	size_t count;
	const u8 *first;
	const u8 *last;
};

/**
 * struct nring_port - tty->disc_data
 * @tty: fixed
 * @flags: enum nring_port_flag
 * @flushers: flushes that wait for the flip worker, which then takes no new input
 * @lock: makes its holder the core's producer
 * @tail_lock: makes its holder the core's consumer
 * @read_lock: one read at a time; held from its first call to its last
 * @settings_lock: one change of settings at a time; keeps the ring's size and frames
 * @vtime_unit_us: written under both @lock and @tail_lock
 * @patience: what a read that began now would wait for; as @vtime_unit_us
 * @poll_minimum: likewise, and read with no lock
 * @release_at: readable bytes at which to unthrottle; as @poll_minimum
 * @refill_at: readable bytes at which to restart a stalled worker; as @poll_minimum
 * @reader: @tail_lock
 * @wanted: the bytes that @reader sleeps for in all, or 0; written under @tail_lock
 * @read_timer: VTIME; started under @tail_lock
 * @backlog: @lock
 * @owes_wakeup: a pty's writer has not been told of room; @lock
 * @shows_flusho: we set FLUSHO in the termios; @lock
 * @flow_char_queued: our XON or XOFF may not have left the driver; @lock
 * @flow_char_tx: the driver's count of bytes sent when it was queued; @lock
 * @overlong_log: has its own lock
 * @hung_up: the driver gets no more, and the port is about to be freed; @lock
 * @stage: output on its way to the driver; @lock
 * @stage_next: the first byte in it that the driver has not taken; @lock
 * @stage_end: the end of those; @lock
 * @echo_work: sends held echo
 * @frame_timer: the frame gap; started under @lock
 * @frame_work: ends a frame for @frame_timer, which cannot take @lock
 * @term: @lock and @tail_lock, as its fields say
 */
struct nring_port {
	struct tty_struct *tty;
	unsigned long flags;
	atomic_t flushers;
	struct mutex lock;	/* after termios_rwsem */
	struct mutex tail_lock;	/* after @lock */
	struct mutex read_lock;	/* before termios_rwsem */
	struct mutex settings_lock;	/* before termios_rwsem */

	u32 vtime_unit_us;
	struct nring_patience patience;
	unsigned int poll_minimum;
	unsigned int release_at;
	unsigned int refill_at;

	struct nring_reader reader;
	unsigned int wanted;
	struct hrtimer read_timer;

	struct nring_backlog backlog;
	bool owes_wakeup;
	bool shows_flusho;
	bool flow_char_queued;
	u32 flow_char_tx;
	struct ratelimit_state overlong_log;

	bool hung_up;
	u8 *stage;
	u8 *stage_next;
	u8 *stage_end;
	struct work_struct echo_work;

	struct hrtimer frame_timer;
	struct work_struct frame_work;

	struct nring_term term;
};

static inline bool nring_is_pty(const struct tty_struct *tty)
{
	return tty->driver->type == TTY_DRIVER_TYPE_PTY;
}

static inline bool nring_is_pty_master(const struct tty_struct *tty)
{
	return nring_is_pty(tty) && tty->driver->subtype == PTY_TYPE_MASTER;
}

/* Works out what readers need of the termios and the settings. Needs both locks. */
static inline void nring_port_derive(struct nring_port *port)
{
	unsigned int poll_minimum = nring_poll_minimum(&port->term);
	unsigned int margin = nring_term_margin(&port->term);

	port->patience = nring_patience(&port->term, port->vtime_unit_us);
	WRITE_ONCE(port->poll_minimum, poll_minimum);
	/* A reader that polls leaves anything short of VMIN where it is. */
	WRITE_ONCE(port->release_at, max(margin, poll_minimum - 1));
	/* A refill after every read is slow, but a reader must find all that n_tty would hold. */
	WRITE_ONCE(port->refill_at, max_t(unsigned int, port->term.ring.size / 2, N_RING_SIZE_MIN));
}

/* Holds off both of the core's sides. */
static inline void nring_lock_both(struct nring_port *port)
{
	mutex_lock(&port->lock);
	mutex_lock(&port->tail_lock);
}

static inline void nring_unlock_both(struct nring_port *port)
{
	mutex_unlock(&port->tail_lock);
	mutex_unlock(&port->lock);
}

#endif
