/* SPDX-License-Identifier: GPL-2.0 */
/* The read in progress, which the receive path can serve while it sleeps. */
#ifndef NRING_READER_H
#define NRING_READER_H

#include <linux/hrtimer.h>
#include <linux/poll.h>
#include <linux/tty.h>

#include "../core/take.h"

struct nring_port;

/**
 * struct nring_reader - read.c and reader.c write it, under tail_lock unless a field says otherwise
 * @turn: one read at a time may wait, or take more than one call
 * @next_wait: what a read that began now would wait for; written under both locks
 * @poll_minimum: likewise for poll, and read with no lock
 * @wanted: the bytes that the read sleeps for in all, or 0; also read with no lock
 * @wait: VMIN and VTIME as they were when it began
 * @deadline: when it gives up waiting, or KTIME_MAX
 * @timer: wakes it then
 * @buf: the tty core's buffer for this call
 * @room: its size
 * @got: how much of it is filled
 * @offset: what earlier calls of the same read returned
 * @audit: NULL until an audited process reads
 * @has_turn: it holds @turn
 * @done: this call needs nothing more
 * @more: the read has a reason to call again
 */
struct nring_reader {
	struct mutex turn;	/* before termios_rwsem */
	struct nring_read_wait next_wait;
	unsigned int poll_minimum;
	unsigned int wanted;
	struct nring_read_wait wait;
	ktime_t deadline;
	struct hrtimer timer;
	u8 *buf;
	size_t room;
	size_t got;
	size_t offset;
	struct nring_audit *audit;
	bool has_turn;
	bool done;
	bool more;
};

/* Whether poll reports input. */
static inline bool nring_reader_ready(const struct nring_reader *reader,
				      const struct nring_ring *ring)
{
	return nring_ring_readable(ring) >= READ_ONCE(reader->poll_minimum);
}

static inline void nring_reader_wake(struct tty_struct *tty)
{
	wake_up_interruptible_poll(&tty->read_wait, EPOLLIN | EPOLLRDNORM);
}

static inline ktime_t nring_reader_deadline(u64 ns)
{
	return ns == NRING_FOREVER ? KTIME_MAX : ktime_add_ns(ktime_get(), ns);
}

/* The termios or the settings have changed. Needs both locks. */
static inline void nring_reader_derive(struct nring_reader *reader, const struct nring_term *term,
				       u32 vtime_unit_us)
{
	reader->next_wait = nring_read_wait(term, vtime_unit_us);
	WRITE_ONCE(reader->poll_minimum, nring_poll_minimum(term));
}

void nring_reader_init(struct nring_port *port);
void nring_reader_end(struct nring_port *port);

/* These need tail_lock. */
bool nring_reader_collect(struct nring_port *port);
void nring_reader_start_timer(struct nring_reader *reader);

/* Needs port->lock. */
bool nring_reader_offer(struct nring_port *port);

#endif
