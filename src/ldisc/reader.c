// SPDX-License-Identifier: GPL-2.0
/* Moving input to a read that is not yet satisfied, and timing its wait. */
#include "../ttycore/packet.h"
#include "port.h"

static ktime_t deadline_after(u64 ns)
{
	return ns == NRING_FOREVER ? KTIME_MAX : ktime_add_ns(ktime_get(), ns);
}

int nring_reader_begin(struct nring_port *port, bool nonblock)
{
	struct nring_reader *reader = &port->reader;

	if (!mutex_trylock(&reader->atomic_read_lock)) {
		if (nonblock)
			return -EAGAIN;
		if (mutex_lock_interruptible(&reader->atomic_read_lock))
			return -ERESTARTSYS;
	}
	mutex_lock(&port->tail_lock);
	reader->has_read_lock = true;
	reader->wait = reader->next_wait;
	reader->deadline = deadline_after(reader->wait.first_ns);
	return 0;
}

/* A pty master in packet mode reads a status byte alone, or TIOCPKT_DATA and then input. */
static noinline void collect_packet_header(struct nring_port *port)
{
	struct nring_reader *reader = &port->reader;
	u8 status = nring_packet_take_status(port->tty);

	if (status != TIOCPKT_DATA || nring_ring_readable(&port->term.ring)) {
		reader->buf[reader->got++] = status;
		reader->done = status != TIOCPKT_DATA || reader->room == 1;
	}
}

/* Moves input to the reader, and says whether its call can return. */
bool nring_reader_collect(struct nring_port *port)
{
	struct nring_reader *reader = &port->reader;
	struct nring_term *term = &port->term;

	if (unlikely(nring_packet_mode(port->tty)) && !reader->offset && !reader->got) {
		collect_packet_header(port);
		if (!reader->got)
			return false;
	}

	while (!reader->done && nring_ring_readable(&term->ring)) {
		size_t got = reader->got;

		got += nring_take(term, reader->buf + got, reader->room - got,
				  !reader->offset && !got, &reader->more);
		reader->got = got;
		if (reader->offset + got >= reader->wait.minimum || term->style == NRING_FRAMES) {
			reader->done = true;
		} else {
			reader->deadline = deadline_after(reader->wait.between_ns);
			reader->done = got == reader->room;
			reader->more = reader->done;
		}
	}
	return reader->done;
}

void nring_reader_start_timer(struct nring_reader *reader)
{
	if (reader->deadline != KTIME_MAX)
		hrtimer_start(&reader->timer, reader->deadline, HRTIMER_MODE_ABS);
}

static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	struct nring_port *port = container_of(timer, struct nring_port, reader.timer);

	wake_up_interruptible_poll(&port->tty->read_wait, EPOLLIN);
	return HRTIMER_NORESTART;
}

/*
 * Hands input to a read that sleeps for VMIN bytes, without waking it for each. As
 * on n_tty, those bytes are then its own, whatever flush comes next.
 */
static bool serve_sleeper(struct nring_port *port)
{
	bool done = false;

	/* It is awake, and may be on to a copy that takes for ever. */
	if (!mutex_trylock(&port->tail_lock))
		return true;
	if (port->reader.wanted) {
		done = nring_reader_collect(port);
		if (!done)
			nring_reader_start_timer(&port->reader);
	}
	mutex_unlock(&port->tail_lock);
	return done;
}

/* New input has been published. Returns whether the readers are to be woken. */
bool nring_reader_notify(struct nring_port *port)
{
	unsigned int wanted;

	/* Pairs with nring_reader_begin_wait() and nring_poll(). */
	smp_mb();
	wanted = READ_ONCE(port->reader.wanted);
	return wanted == 1 || (wanted && serve_sleeper(port)) ||
	       nring_reader_ready(&port->reader, &port->term.ring);
}

void nring_reader_init(struct nring_port *port)
{
	mutex_init(&port->reader.atomic_read_lock);
	nring_compat_timer_setup(&port->reader.timer, timer_expired);
}

/* Nothing may be publishing input any more. */
void nring_reader_end(struct nring_port *port)
{
	hrtimer_cancel(&port->reader.timer);
	nring_audit_end(port->reader.audit);
}
