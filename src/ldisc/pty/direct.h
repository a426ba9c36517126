/* SPDX-License-Identifier: GPL-2.0 */
/*
 * When both ends are ours, a write is received by the far end within the call,
 * without the flip buffers and their worker. Whatever cannot be done that way
 * without waiting goes through the driver.
 */
#ifndef NRING_PTY_DIRECT_H
#define NRING_PTY_DIRECT_H

#include <linux/sched.h>

struct nring_port;

/**
 * struct nring_pty_direct - under port->lock, unless a field says otherwise
 * @far_head: where the master's ring will end once it has all that we wrote; also
 *	read with no lock
 * @far_instance: of the master that @far_head is for; likewise
 * @far_tail: where a full slave's reader was when we last began to wait for it
 * @waits_since: when that was, in jiffies
 * @may_sleep: the write under way is a blocking one
 * @retries: the last write kept out of the flip buffers, and is tried again in a jiffy
 * @far_full: the last write left the master no room; also read with no lock
 */
struct nring_pty_direct {
	unsigned long far_head;
	unsigned long far_instance;
	unsigned long far_tail;
	unsigned long waits_since;
	bool may_sleep;
	bool retries;
	bool far_full;
};

/* Needs port->lock, and may drop it for a while on a master. */
ssize_t nring_pty_write(struct nring_port *port, const u8 *bytes, size_t count);
unsigned int nring_pty_write_room(struct nring_port *port);

/* Whether nring_pty_write_room() could be less than the driver's. */
static inline bool nring_pty_far_full(const struct nring_pty_direct *direct)
{
	return unlikely(READ_ONCE(direct->far_full));
}

/* These two go around a program's write, under port->lock. */
static inline void nring_pty_write_begins(struct nring_pty_direct *direct, bool may_sleep)
{
	direct->may_sleep = may_sleep;
}

/* Returns how long the writer may sleep for room. */
static inline long nring_pty_write_ends(struct nring_pty_direct *direct)
{
	direct->may_sleep = false;
	return unlikely(direct->retries) ? 1 : MAX_SCHEDULE_TIMEOUT;
}

#endif
