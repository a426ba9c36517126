/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A tty with n_ring on it. This layer owns the locks, waits, signals and the
 * driver. docs/design.md has the lock order and each callback's context.
 */
#ifndef NRING_PORT_H
#define NRING_PORT_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/sched/signal.h>
#include <linux/tty.h>
#include <linux/workqueue.h>

#include "../core/take.h"
#include "../ttycore/kind.h"
#include "flow.h"
#include "offered.h"
#include "pty/pty.h"
#include "reader.h"
#include "refill.h"
#include "sender.h"
#include "serial/batching.h"
#include "serial/breaks.h"
#include "serial/bus.h"
#include "serial/frame_timer.h"
#include "storage.h"

/**
 * struct nring_port - tty->disc_data
 * @tty: fixed
 * @instance: no other port has had it; fixed
 * @id: its place in the registry; fixed
 * @by_rule: it is discipline 0 to programs; fixed
 * @flags_transfers: see struct nring_chunk; fixed
 * @ending: it is hung up or being closed, and the driver gets no more; attach.c's, under @lock
 * @detaching: the control device is moving it to n_tty; chooser.c's, with no lock
 * @lock: makes its holder the core's producer
 * @tail_lock: makes its holder the core's consumer
 * @settings_lock: one change of settings at a time; keeps the frames and own echo
 * @settings: settings.c's, under both @lock and @tail_lock
 * @termios: the tty's, as last taken in; termios.c's, under termios_rwsem and both
 *	locks, any one of which is enough to read it
 * @shows_flusho: we set FLUSHO in it; termios.c's, under @lock
 * @flushers: flushes that wait for the flip worker, which then takes no new input; flush.c's
 * @overruns_logged: how many of those counted need no further line; feed.c's, under @lock
 * @loss_log: feed.c's; has its own lock
 * @reader: reading. This and the jobs below name their locks in their own headers
 * @refill: the backlog
 * @offered: input in the flip buffers
 * @flow: holding the sender back
 * @sender: sending
 * @pty: the other end
 * @batching: how the hardware gathers input
 * @frame_timer: frames
 * @breaks: breaks that start them
 * @bus: own echo
 * @pacing: NULL until a setting needs it; settings.c sets it once, under @lock
 * @term: the core
 * @storage: memory
 */
struct nring_port {
	struct tty_struct *tty;
	u64 instance;
	u32 id;
	bool by_rule;
	bool flags_transfers;
	bool ending;
	bool detaching;

	struct mutex lock;	/* after termios_rwsem and throttle_mutex */
	struct mutex tail_lock;	/* after @lock */
	struct mutex settings_lock;	/* before termios_rwsem */

	struct n_ring_settings settings;
	struct ktermios termios;
	bool shows_flusho;
	atomic_t flushers;
	u32 overruns_logged;
	struct ratelimit_state loss_log;

	struct nring_reader reader;
	struct nring_refill refill;
	struct nring_offered offered;
	struct nring_flow flow;
	struct nring_sender sender;

	struct nring_pty pty;

	struct nring_known_batching batching;
	struct nring_frame_timer frame_timer;
	struct nring_breaks breaks;
	struct nring_bus bus;
	struct nring_pacing *pacing;

	struct nring_term term;
	struct nring_storage storage;
};

/* Whether the throttle needs nring_flow_correct(). A pty has none: its writer blocks. */
static inline bool nring_flow_is_wrong(struct nring_port *port)
{
	return !nring_is_pty(port->tty) && nring_flow_needs_toggle(port);
}

/* What a blocking call returns when TIOCSETD wants it gone. A detach is none of its doing. */
static inline int nring_would_block(struct nring_port *port, struct file *file)
{
	return READ_ONCE(port->detaching) && !(file->f_flags & O_NONBLOCK) ? restart_syscall() :
									      -EAGAIN;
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
