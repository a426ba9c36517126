/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What only a pty needs. When both ends are ours, a write is received by the far
 * end within the call, without the flip buffers and their worker. Whatever cannot
 * be done that way without waiting goes through the driver.
 */
#ifndef NRING_PTY_H
#define NRING_PTY_H

#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "../../core/term.h"

/*
 * What a slave can write before it waits for the master's reader. It is what n_tty
 * and the flip buffers hold between them, and all must still be drawn after a ^S.
 */
#define NRING_PTY_OUTPUT_MAX	18944

struct nring_port;

/**
 * struct nring_pty - one end; under its port->lock, unless a field says otherwise
 * @wakeup: wakes the far end's readers after a burst of writes; has its own lock
 * @writer: the task that wrote last, if the far end has not since; only ever compared
 * @writer_sleeps: how often it had slept by then
 * @far_head: where the master's ring will end once it has all that we wrote; also
 *	read with no lock
 * @far_instance: of the master that @far_head is for; likewise
 * @far_tail: where a full slave's reader was when we last began to wait for it
 * @waits_since: when that was, in jiffies
 * @may_sleep: the write under way does, and tries again unprompted if @retries is set
 * @retries: the last write left room unused in the flip buffers
 * @writes: how many it has made in a row, as far as that matters
 * @far_full: the last write left the master no room; also read with no lock
 * @owes_flush: the far end has flushed its output while a reader held the ring
 * @idle_ticks: for how many the master has read none of the echo that waits
 * @last_tick: when the last of them was counted, in jiffies
 * @sent_by_then: the bytes that the master had taken
 */
struct nring_pty {
	struct hrtimer wakeup;
	const struct task_struct *writer;
	unsigned long writer_sleeps;
	unsigned long far_head;
	unsigned long far_instance;
	unsigned long far_tail;
	unsigned long waits_since;
	bool may_sleep;
	bool retries;
	u8 writes;
	bool far_full;
	bool owes_flush;
	u8 idle_ticks;
	unsigned long last_tick;
	unsigned long sent_by_then;
};

/* direct.c. The first needs port->lock, and may drop it for a while on a master. */
ssize_t nring_pty_write(struct nring_port *port, const u8 *bytes, size_t count);
unsigned int nring_pty_write_room(struct nring_port *port);
void nring_pty_hurry_wakeup(struct nring_port *port);
void nring_pty_init(struct nring_port *port);
void nring_pty_end(struct nring_port *port);

/* Whether nring_pty_write_room() could be less than the driver's. */
static inline bool nring_pty_far_full(const struct nring_pty *pty)
{
	return unlikely(READ_ONCE(pty->far_full));
}

/* These two go around a program's write, under port->lock. */
static inline void nring_pty_write_begins(struct nring_pty *pty, bool may_sleep)
{
	pty->may_sleep = may_sleep;
}

/* Returns how long the writer may sleep for room. */
static inline long nring_pty_write_ends(struct nring_pty *pty)
{
	pty->may_sleep = false;
	return unlikely(pty->retries) ? 1 : MAX_SCHEDULE_TIMEOUT;
}

static inline bool nring_pty_wakeup_deferred(struct nring_pty *pty)
{
	return unlikely(hrtimer_is_queued(&pty->wakeup));
}

/* master.c. All but the last need port->lock. */
void nring_pty_set_depth(struct nring_port *port);
bool nring_pty_awaits_reader(struct nring_port *port);
void nring_pty_stop_awaiting_reader(struct nring_port *port);
void nring_pty_collect_rest(struct nring_port *port);

/* flush.c. The first may be called under a slave's port->lock. The second needs port->lock. */
void nring_pty_flush_far(struct nring_port *port);
void nring_pty_finish_flush(struct nring_port *port);

#endif
