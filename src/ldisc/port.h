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
#include "serial/bus.h"
#include "serial/frame_timer.h"
#include "storage.h"

/* Atomic bits in nring_port.flags. */
enum nring_port_flag {
	NRING_ECHO_HELD,	/* echo waits for the driver to have room */
	NRING_SIGIO_OUT,	/* an O_ASYNC writer waits for the same */
};

/**
 * struct nring_breaks - making a driver report breaks; under termios_rwsem for writing
 * @ioctls: termios ioctls under way, if @possible; atomic
 * @possible: the driver is a serial one that can be asked; fixed
 * @wanted: N_RING_BREAK_STARTS_FRAME is on; also read with no lock
 * @forced: the tty's termios has our flags and not the program's; also read with no lock
 * @driver_knows: the driver was last set up with our flags
 * @program_iflag: while @forced, the program's IGNBRK and BRKINT
 */
struct nring_breaks {
	atomic_t ioctls;
	bool possible;
	bool wanted;
	bool forced;
	bool driver_knows;
	tcflag_t program_iflag;
};

/**
 * struct nring_port - tty->disc_data
 * @tty: fixed
 * @by_rule: it is discipline 0 to programs; fixed
 * @flags_transfers: see struct nring_chunk; fixed
 * @id: its place in the registry; fixed
 * @instance: no other port has had it; fixed
 * @flags: enum nring_port_flag
 * @flushers: flushes that wait for the flip worker, which then takes no new input
 * @lock: makes its holder the core's producer
 * @tail_lock: makes its holder the core's consumer
 * @settings_lock: one change of settings at a time; keeps the frames and own echo
 * @termios: the tty's, as last taken in; written under both @lock and @tail_lock
 * @settings: as @termios
 * @detaching: the control device is moving it to n_tty; written by that caller
 * @reader: as it says
 * @refill: as it says
 * @offered: as it says
 * @flow: as it says
 * @pty: as it says
 * @shows_flusho: we set FLUSHO in the termios; @lock
 * @overlong_log: has its own lock
 * @breaks: as it says
 * @ending: it is hung up or being closed, and the driver gets no more; @lock
 * @echo_parked: output was flushed, and held echo waits for a key or a write; @lock
 * @stage: output on its way to the driver; @lock
 * @stage_size: @lock
 * @stage_next: the first byte in it that the driver has not taken; @lock
 * @stage_end: the end of those; @lock
 * @echo_work: sends held echo
 * @frame_timer: as it says
 * @bus: as it says
 * @pacing: NULL until a setting needs it; set once, under @lock
 * @term: @lock and @tail_lock, as its fields say
 * @storage: as it says
 */
struct nring_port {
	struct tty_struct *tty;
	bool by_rule;
	bool flags_transfers;
	u32 id;
	u64 instance;
	unsigned long flags;
	atomic_t flushers;
	struct mutex lock;	/* after termios_rwsem and throttle_mutex */
	struct mutex tail_lock;	/* after @lock */
	struct mutex settings_lock;	/* before termios_rwsem */

	struct ktermios termios;
	struct n_ring_settings settings;

	bool detaching;

	struct nring_reader reader;
	struct nring_refill refill;
	struct nring_offered offered;
	struct nring_flow flow;
	struct nring_pty pty;

	bool shows_flusho;
	struct ratelimit_state overlong_log;
	struct nring_breaks breaks;

	bool ending;
	bool echo_parked;
	u8 *stage;
	unsigned int stage_size;
	u8 *stage_next;
	u8 *stage_end;
	struct work_struct echo_work;

	struct nring_frame_timer frame_timer;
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
