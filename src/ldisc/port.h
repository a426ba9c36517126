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
#include <linux/tty.h>
#include <linux/workqueue.h>

#include "../core/take.h"
#include "../ttycore/kind.h"
#include "serial/bus.h"
#include "serial/frame_timer.h"

/* What a port starts with. With the port itself, it must come to less than n_tty's 12 KiB. */
#define NRING_BASE_SIZE		N_RING_SIZE_MIN
#define NRING_BASE_STAGE	128
#define NRING_BASE_STRETCHES	2

/* Atomic bits in nring_port.flags. */
enum nring_port_flag {
	NRING_STALLED,		/* input was refused, and the flip worker needs a restart */
	NRING_ECHO_HELD,	/* echo waits for the driver to have room */
	NRING_SIGIO_OUT,	/* an O_ASYNC writer waits for the same */
};

/**
 * struct nring_reader - the read in progress
 * @wait: VMIN and VTIME as they were when it began
 * @deadline: when it gives up waiting, or KTIME_MAX
 * @buf: the tty core's buffer for this call
 * @room: its size
 * @got: how much of it is filled
 * @offset: what earlier calls of the same read returned
 * @has_turn: it holds read_lock
 * @done: this call needs nothing more
 * @more: the read has a reason to call again
 */
struct nring_reader {
	struct nring_read_wait wait;
	ktime_t deadline;
	u8 *buf;
	size_t room;
	size_t got;
	size_t offset;
	bool has_turn;
	bool done;
	bool more;
};

/**
 * struct nring_backlog - the flip buffers' bytes that were offered to lookahead
 * @count: how many
 * @first: the address of the first, only ever compared
 * @last: and of the last
 * @tapped: how many of the bytes at the front are no news to a watcher
 */
struct nring_backlog {
	size_t count;
	const u8 *first;
	const u8 *last;
	size_t tapped;
};

/**
 * struct nring_base - the memory that a port keeps, so that shrinking cannot fail
 * @ring: NRING_BASE_SIZE bytes of input
 * @echo: and of echo
 * @ring_marks: for @ring
 * @echo_marks: for @echo
 * @stretches: for lookahead
 * @checkpoints: for @ring
 * @stage: for output
 */
struct nring_base {
	u8 *ring;
	u8 *echo;
	DECLARE_BITMAP(ring_marks, NRING_BASE_SIZE);
	DECLARE_BITMAP(echo_marks, NRING_BASE_SIZE);
	struct nring_stretch stretches[NRING_BASE_STRETCHES];
	u8 checkpoints[NRING_BASE_SIZE / NRING_CHECKPOINT_STEP];
	u8 stage[NRING_BASE_STAGE];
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
 * @memcg: the opener's, which pays for growth; fixed
 * @flags: enum nring_port_flag
 * @flushers: flushes that wait for the flip worker, which then takes no new input
 * @lock: makes its holder the core's producer
 * @tail_lock: makes its holder the core's consumer
 * @read_lock: one read at a time may wait, or take more than one call
 * @settings_lock: one change of settings at a time; keeps the frames and own echo
 * @termios: the tty's, as last taken in; written under both @lock and @tail_lock
 * @settings: as @termios
 * @wait: what a read that began now would wait for; as @termios
 * @poll_minimum: likewise, and read with no lock
 * @release_at: readable bytes at which to unthrottle; as @poll_minimum
 * @refill_at: readable bytes at which to restart a stalled worker; as @poll_minimum
 * @reader: @tail_lock
 * @wanted: the bytes that @reader sleeps for in all, or 0; written under @tail_lock
 * @read_timer: VTIME; started under @tail_lock
 * @audit: NULL until an audited process reads; @tail_lock
 * @backlog: @lock
 * @owes_wakeup: a pty's writer has not been told of room; @lock
 * @shows_flusho: we set FLUSHO in the termios; @lock
 * @flow_char_queued: our XON or XOFF may not have left the driver; @lock
 * @flow_char_tx: the driver's count of bytes sent when it was queued; @lock
 * @stops: how often output has been stopped; @lock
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
 * @needed: the parts that have needed more than @base since @shrink_work ran; @lock
 * @shrink_work: runs while any part is grown; queued under @lock
 * @term: @lock and @tail_lock, as its fields say
 * @base: as the parts that it serves
 */
struct nring_port {
	struct tty_struct *tty;
	bool by_rule;
	bool flags_transfers;
	u32 id;
	u64 instance;
	struct mem_cgroup *memcg;
	unsigned long flags;
	atomic_t flushers;
	struct mutex lock;	/* after termios_rwsem and throttle_mutex */
	struct mutex tail_lock;	/* after @lock */
	struct mutex read_lock;	/* before termios_rwsem */
	struct mutex settings_lock;	/* before termios_rwsem */

	struct ktermios termios;
	struct n_ring_settings settings;
	struct nring_read_wait wait;
	unsigned int poll_minimum;
	unsigned int release_at;
	unsigned int refill_at;

	struct nring_reader reader;
	unsigned int wanted;
	struct hrtimer read_timer;
	struct nring_audit *audit;

	struct nring_backlog backlog;
	bool owes_wakeup;
	bool shows_flusho;
	bool flow_char_queued;
	u32 flow_char_tx;
	unsigned int stops;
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

	unsigned int needed;
	struct delayed_work shrink_work;

	struct nring_term term;
	struct nring_base base;
};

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
