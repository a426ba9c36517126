// SPDX-License-Identifier: GPL-2.0
/*
 * read(): taking input, and waiting for it.
 *
 * The tty core splits a read into calls of at most 64 bytes, and goes on while
 * the cookie is set. The locks stay held between those calls, so a flush or a mode
 * switch never lands in the middle of a line.
 */
#include <linux/fs.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>

#include "../ttycore/jobs.h"
#include "../ttycore/packet.h"
#include "read.h"
#include "termios.h"

#define KEEP_WAITING	1

/* Input has left the ring. Call with neither lock held. */
static __always_inline void made_room(struct nring_port *port)
{
	/* Pairs with note_backlog(), nring_flow_stall() and nring_flow_correct_locked(). */
	smp_mb();
	if (unlikely(nring_refill_waiting(&port->refill))) {
		if (nring_reader_ready(&port->reader, &port->term.ring))
			nring_refill_soon(&port->refill);
		else
			nring_refill(port, true);
	}
	if (unlikely(nring_flow_holds_back(&port->flow, port->tty,
					   nring_refill_waiting(&port->refill))))
		nring_flow_resume(port);
}

/*
 * For a read of @room bytes or, at NRING_READ_SIZE, perhaps far more. A line editor's
 * small ones leave the backlog where it is, or each prompt would move it all twice.
 */
static __always_inline void refill_for_read(struct nring_port *port, size_t room)
{
	size_t readable = nring_ring_readable(&port->term.ring);
	/* A change of style refills the ring itself. */
	bool takes_one_line = data_race(port->term.style) == NRING_LINES;

	if (takes_one_line ? !readable : room >= NRING_READ_SIZE || readable < room)
		nring_refill(port, room < NRING_READ_SIZE);
}

/* KEEP_WAITING, or what the read returns if it has nothing. */
static int reason_to_stop(struct nring_port *port, struct file *file)
{
	ktime_t deadline = port->reader.deadline;
	struct tty_struct *tty = port->tty;

	if (test_bit(TTY_OTHER_CLOSED, &tty->flags))
		return -EIO;
	/* A console's descriptors outlive a hangup, so they only show TTY_HUPPING. */
	if (tty_hung_up_p(file) || test_bit(TTY_HUPPING, &tty->flags))
		return 0;
	if (deadline != KTIME_MAX && !ktime_before(ktime_get(), deadline))
		return 0;
	if (tty_io_nonblock(tty, file))
		return nring_would_block(port, file);
	return signal_pending(current) ? -ERESTARTSYS : KEEP_WAITING;
}

/* Waits for what the workers are about to deliver. Call with neither lock held. */
void nring_read_settle(struct nring_port *port)
{
	nring_flip_settle(port->tty);
	/* Only tested: the work looks again, under the lock. */
	if (data_race(port->term.frames))
		nring_frame_timer_settle(port);
}

static noinline int wait_for_input(struct nring_port *port, struct file *file)
{
	DEFINE_WAIT_FUNC(wait, woken_wake_function);
	struct nring_reader *reader = &port->reader;
	bool timed = false, settled = false;
	int ret = 0;

	add_wait_queue(&port->tty->read_wait, &wait);
	nring_reader_begin_wait(reader);

	while (!nring_reader_collect(port)) {
		ret = reason_to_stop(port, file);
		if (ret == KEEP_WAITING)
			nring_reader_start_timer(reader);
		else if (settled)
			break;
		timed |= reader->deadline != KTIME_MAX;

		mutex_unlock(&port->tail_lock);
		made_room(port);
		/* Input sent before the reason to stop arose may still be on its way. */
		settled = ret != KEEP_WAITING;
		if (settled)
			nring_read_settle(port);
		else
			wait_woken(&wait, TASK_INTERRUPTIBLE, MAX_SCHEDULE_TIMEOUT);
		if (settled && nring_refill_waiting(&port->refill))
			nring_refill_insist(port);
		mutex_lock(&port->tail_lock);
	}

	remove_wait_queue(&port->tty->read_wait, &wait);
	nring_reader_end_wait(reader, timed);
	return reader->done ? 0 : ret;
}

/* Takes tail_lock if a read can begin now and will not wait. */
static __always_inline bool begin_at_once(struct nring_port *port)
{
	if (!nring_ring_readable(&port->term.ring) || !mutex_trylock(&port->tail_lock))
		return false;
	if (likely(nring_ring_readable(&port->term.ring) && !nring_packet_mode(port->tty)) &&
	    nring_reader_begin_at_once(&port->reader))
		return true;
	mutex_unlock(&port->tail_lock);
	return false;
}

static __always_inline ssize_t end_read(struct nring_port *port, void **cookie, ssize_t ret)
{
	*cookie = NULL;
	nring_reader_finish(&port->reader, &port->tail_lock);
	made_room(port);
	/* The far end may have flushed what its writer was blocked behind. */
	if (nring_is_pty(port->tty) && !nring_ring_readable(&port->term.ring))
		nring_flow_wake_far_writer(port->tty);
	return ret;
}

/* Ends one call of a read, which has put @got bytes in @buf. */
static __always_inline ssize_t end_call(struct nring_port *port, const u8 *buf, size_t got,
					void **cookie)
{
	nring_reader_audit(&port->reader, port->tty, port->termios.c_lflag, buf, got);
	if (!port->reader.more)
		return end_read(port, cookie, got);
	nring_reader_try_read_lock(&port->reader);
	*cookie = port;
	return got;
}

/* Returns 0 once the call has what it will get, or else why it has nothing. */
static int await(struct nring_port *port, struct file *file)
{
	int ret = reason_to_stop(port, file);

	if (nring_pty_wakeup_deferred(&port->pty.wakeup))
		nring_pty_wakeup_hurry(port);
	/* Input sent before the reason to stop arose may still be on its way. */
	if (ret == KEEP_WAITING || !nring_read_settled(port))
		return wait_for_input(port, file);
	return nring_reader_collect(port) ? 0 : ret;
}

/* One call of a read that is not yet satisfied. */
static noinline ssize_t read_or_wait(struct nring_port *port, struct file *file, u8 *buf,
				     size_t room, void **cookie, unsigned long offset)
{
	struct nring_reader *reader = &port->reader;
	int ret = *cookie ? 0 : nring_reader_begin(port, file->f_flags & O_NONBLOCK);

	if (ret)
		return ret;

	nring_reader_set_buffer(reader, buf, room, offset);
	if (room && !nring_reader_collect(port))
		ret = await(port, file);

	if (ret && !reader->got && !offset)
		return end_read(port, cookie, ret);
	return end_call(port, buf, reader->got, cookie);
}

static noinline ssize_t read_call(struct nring_port *port, struct file *file, u8 *buf, size_t room,
				  void **cookie, unsigned long offset)
{
	struct nring_reader *reader = &port->reader;
	size_t got;
	int ret;

	if (!*cookie) {
		ret = nring_may_read(port->tty, file);
		if (ret)
			return ret;
		nring_termios_check(port);
		if (unlikely(test_bit(TTY_OTHER_CLOSED, &port->tty->flags)))
			nring_pty_collect_rest(port);
		if (unlikely(nring_refill_waiting(&port->refill)))
			refill_for_read(port, room);
		if (!begin_at_once(port))
			return read_or_wait(port, file, buf, room, cookie, offset);
	} else if (offset < reader->wait.minimum) {
		return read_or_wait(port, file, buf, room, cookie, offset);
	}

	if (!room)
		return end_read(port, cookie, 0);
	got = nring_reader_take(reader, &port->term, buf, room, !offset);
	return end_call(port, buf, got, cookie);
}

ssize_t nring_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t room,
		   void **cookie, unsigned long offset)
{
	struct nring_port *port = tty->disc_data;

	if (*cookie && offset >= port->reader.wait.minimum && !nring_audited(tty) &&
	    nring_take_full_call(&port->term, buf, room))
		return room;
	return read_call(port, file, buf, room, cookie, offset);
}
