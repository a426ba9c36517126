// SPDX-License-Identifier: GPL-2.0
/* write(): sending a program's output, and waiting for room. */
#include <linux/fs.h>
#include <linux/sched/signal.h>

#include "../ttycore/jobs.h"
#include "send.h"
#include "serial/pacing.h"
#include "termios.h"
#include "write.h"

/* Drivers wake their writers once fewer bytes than this are left to send. */
#define DRIVER_LOW_WATER	256

/* Only /dev/console gets here after a hangup. See nring_hangup() for why it may have to wait. */
static bool may_send(struct nring_port *port, struct file *file)
{
	struct tty_struct *tty = port->tty;

	if (likely(!port->ending))
		return true;
	return nring_is_dev_console(file) && !READ_ONCE(tty->flow.stopped) &&
	       !READ_ONCE(tty->hw_stopped);
}

/* Why a write that has found no room cannot wait for it, or 0. */
static int refusal(struct tty_struct *tty, struct file *file)
{
	if (!tty_io_nonblock(tty, file))
		return 0;
	/* The hangup waits for us to leave. The call goes on with the next discipline. */
	if (!(file->f_flags & O_NONBLOCK) && test_bit(TTY_HUPPING, &tty->flags))
		return restart_syscall();
	return nring_would_block(tty->disc_data, file);
}

/* Returns how much went, which may be nothing, or why no more can. @timeout is for the wait. */
static ssize_t write_some(struct nring_port *port, struct file *file, const u8 *text, size_t count,
			  long *timeout)
{
	struct tty_struct *tty = port->tty;
	ssize_t sent;

	if (signal_pending(current))
		return -ERESTARTSYS;
	if (tty_hung_up_p(file) || (tty->link && !READ_ONCE(tty->link->count)))
		return -EIO;
	if (!count)
		return 0;

	mutex_lock(&port->lock);
	nring_pty_write_begins(&port->pty.direct, !tty_io_nonblock(tty, file) && !port->pacing);
	sent = may_send(port, file) ? nring_send_text(port, text, count) : 0;
	*timeout = nring_pty_write_ends(&port->pty.direct);
	mutex_unlock(&port->lock);
	return sent;
}

static noinline ssize_t write_rest(struct nring_port *port, struct file *file, const u8 *text,
				   size_t count, size_t done)
{
	DEFINE_WAIT_FUNC(wait, woken_wake_function);
	struct tty_struct *tty = port->tty;
	long timeout = MAX_SCHEDULE_TIMEOUT;
	ssize_t ret = 0;

	add_wait_queue(&tty->write_wait, &wait);
	while (done < count) {
		ret = write_some(port, file, text + done, count - done, &timeout);
		if (!ret)
			ret = refusal(tty, file);
		if (ret < 0)
			break;
		if (!ret)
			wait_woken(&wait, TASK_INTERRUPTIBLE, timeout);
		done += ret;
	}
	remove_wait_queue(&tty->write_wait, &wait);

	if (done < count && READ_ONCE(tty->fasync)) {
		nring_send_await_room(port, NRING_SIGIO_OUT);
		if (ret == -EAGAIN && nring_send_room(port) >= DRIVER_LOW_WATER &&
		    !nring_pacing_full(port))
			nring_write_wakeup(tty);
	}
	return done ?: ret;
}

static __always_inline ssize_t write_all(struct nring_port *port, struct file *file, const u8 *text,
					 size_t count)
{
	long timeout;
	ssize_t ret = write_some(port, file, text, count, &timeout);

	if (ret < 0 || ret == count)
		return ret;
	return write_rest(port, file, text, count, ret);
}

/* A turnaround comes before each write, and never within one. */
static noinline ssize_t write_paced(struct nring_port *port, struct file *file, const u8 *text,
				    size_t count)
{
	ssize_t ret;

	nring_pacing_write_begins(port->pacing);
	ret = write_all(port, file, text, count);
	nring_pacing_write_ends(port->pacing, count, ret);
	return ret;
}

ssize_t nring_write(struct tty_struct *tty, struct file *file, const u8 *text, size_t count)
{
	struct nring_port *port = tty->disc_data;
	ssize_t ret = nring_may_write(tty, file);

	if (ret)
		return ret;
	nring_termios_check(port);
	if (unlikely(nring_pacing_of(port)))
		return write_paced(port, file, text, count);
	return write_all(port, file, text, count);
}

/* Whether poll reports room for output. */
bool nring_write_ready(struct tty_struct *tty)
{
	struct nring_port *port = tty->disc_data;

	if (!tty->ops->write || mutex_is_locked(&tty->atomic_write_lock))
		return false;
	/* A change of this is followed by a wake-up. */
	if (data_race(port->term.discarding))
		return true;
	return !nring_bus_full(&port->bus) && !nring_pacing_full(port) &&
	       tty_chars_in_buffer(tty) < DRIVER_LOW_WATER && nring_send_room(port);
}
