/* SPDX-License-Identifier: GPL-2.0 */
/* The read in progress, which the receive path can serve while it sleeps. */
#ifndef NRING_READER_H
#define NRING_READER_H

#include <linux/hrtimer.h>
#include <linux/poll.h>
#include <linux/tty.h>

#include "../core/take.h"
#include "../ttycore/audit.h"

struct nring_port;

/**
 * struct nring_reader - under tail_lock, unless a field says otherwise
 * @atomic_read_lock: one read at a time may wait, or take more than one call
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
 * @has_read_lock: it holds @atomic_read_lock
 * @done: this call needs nothing more
 * @more: the read has a reason to call again
 */
struct nring_reader {
	struct mutex atomic_read_lock;	/* before termios_rwsem */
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
	bool has_read_lock;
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

/* The termios or the settings have changed. Needs both locks. */
static inline void nring_reader_derive(struct nring_reader *reader, const struct nring_term *term,
				       u32 vtime_unit_us)
{
	reader->next_wait = nring_read_wait(term, vtime_unit_us);
	WRITE_ONCE(reader->poll_minimum, nring_poll_minimum(term));
}

void nring_reader_init(struct nring_port *port);
void nring_reader_end(struct nring_port *port);

/* Takes atomic_read_lock, and then tail_lock. */
int nring_reader_begin(struct nring_port *port, bool nonblock);

/* These need tail_lock. */
bool nring_reader_collect(struct nring_port *port);
void nring_reader_start_timer(struct nring_reader *reader);

/* Begins a read that has input, unless it may have to wait. That needs no atomic_read_lock. */
static __always_inline bool nring_reader_begin_at_once(struct nring_reader *reader)
{
	if (unlikely(reader->wanted || reader->next_wait.minimum > 1))
		return false;
	reader->has_read_lock = false;
	reader->wait.minimum = 0;
	return true;
}

/* One call of a read that has its minimum. Returns how much it has put in @buf. */
static __always_inline size_t nring_reader_take(struct nring_reader *reader,
						struct nring_term *term, u8 *buf, size_t room,
						bool first)
{
	if (term->style == NRING_LINES && nring_ring_readable(&term->ring))
		return nring_take_line(term, buf, room, &reader->more);
	return nring_take(term, buf, room, first, &reader->more);
}

/* One call of a read that lacks its minimum, for nring_reader_collect() to fill. */
static inline void nring_reader_set_buffer(struct nring_reader *reader, u8 *buf, size_t room,
					   size_t offset)
{
	reader->buf = buf;
	reader->room = room;
	reader->offset = offset;
	reader->got = 0;
	reader->done = false;
	reader->more = false;
}

/* From here on the receive path may fill the buffer, whenever tail_lock is free. */
static inline void nring_reader_begin_wait(struct nring_reader *reader)
{
	/* Pairs with nring_reader_notify(): it sees us, or we see its input. */
	smp_store_mb(reader->wanted, max(reader->wait.minimum, 1U));
}

/* @timed: the read had a deadline at some time in its wait. */
static inline void nring_reader_end_wait(struct nring_reader *reader, bool timed)
{
	WRITE_ONCE(reader->wanted, 0);
	if (timed || reader->deadline != KTIME_MAX)
		hrtimer_cancel(&reader->timer);
}

/* The copy to the user may sleep, and a non-blocking read must not wait for that. */
static inline void nring_reader_try_read_lock(struct nring_reader *reader)
{
	if (!reader->has_read_lock)
		reader->has_read_lock = mutex_trylock(&reader->atomic_read_lock);
}

static inline void nring_reader_audit(struct nring_reader *reader, struct tty_struct *tty,
				      tcflag_t lflag, const u8 *buf, size_t got)
{
	if (nring_audited(tty))
		nring_audit_read(&reader->audit, tty, lflag, buf, got);
}

/* Releases what the read took when it began. */
static __always_inline void nring_reader_finish(struct nring_reader *reader,
						struct mutex *tail_lock)
{
	bool had_read_lock = reader->has_read_lock;

	mutex_unlock(tail_lock);
	if (had_read_lock)
		mutex_unlock(&reader->atomic_read_lock);
}

/* Needs port->lock. */
bool nring_reader_notify(struct nring_port *port);

#endif
