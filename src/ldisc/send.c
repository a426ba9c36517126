// SPDX-License-Identifier: GPL-2.0
/* Rendering echo and output into the stage, and coping with a driver that takes less. */
#include <linux/fs.h>

#include "../ttycore/files.h"
#include "../watch/tap.h"
#include "send.h"
#include "serial/bus.h"
#include "serial/pacing.h"
#include "storage.h"

static __always_inline ssize_t transmit(struct nring_port *port, const u8 *bytes, size_t count)
{
	if (nring_is_pty(port->tty))
		return nring_pty_write(port, bytes, count);
	return port->tty->ops->write(port->tty, bytes, count);
}

static noinline ssize_t write_watched(struct nring_port *port, const u8 *bytes, size_t count,
				      bool more)
{
	struct tty_struct *tty = port->tty;
	bool was_secret = nring_tap_writes_secrets(tty);
	ssize_t taken = transmit(port, bytes, count);

	if (taken > 0)
		nring_tap_output(tty, bytes, taken, more || taken < count, was_secret);
	return taken;
}

/* @more: these are not the last bytes of their write. */
static ssize_t driver_write(struct nring_port *port, const u8 *bytes, size_t count, bool more)
{
	const struct nring_own_echo *own = port->term.own_echo;
	size_t offered = unlikely(own) ? min(count, nring_own_echo_room(own)) : count;
	ssize_t taken;

	lockdep_assert_held(&port->lock);
	if (!offered)
		return 0;
	if (nring_tapping())
		taken = write_watched(port, bytes, offered, more || offered < count);
	else
		taken = transmit(port, bytes, offered);
	if (taken <= 0)
		return taken == -EAGAIN ? 0 : taken;
	port->term.counters.bytes_out += taken;
	if (unlikely(own))
		nring_bus_sent(port, bytes, taken);
	return taken;
}

/* Hands the driver the paced output whose time has come. */
void nring_send_paced(struct nring_port *port)
{
	struct nring_pacing *pacing = port->pacing;
	const u8 *bytes;
	size_t count;
	bool more;

	/* A closing driver gets no more. The end of the last pause must still be recorded. */
	if (port->ending || (READ_ONCE(port->tty->closing) && pacing->queued))
		return;
	while ((count = nring_pacing_due(pacing, &bytes, &more))) {
		ssize_t taken = driver_write(port, bytes, count, more);

		if (!taken) {
			nring_send_await_room(port, NRING_ECHO_HELD);
			taken = driver_write(port, bytes, count, more);
		}
		if (!taken)
			break;
		nring_pacing_sent(pacing, taken);
	}
	nring_pacing_schedule(pacing);
}

static noinline ssize_t send_to_paced(struct nring_port *port, const u8 *bytes, size_t count,
				      bool more)
{
	size_t taken = 0;

	/* /dev/console may write after a hangup, when the queue is no longer sent. */
	if (port->ending || !nring_pacing_active(port->pacing))
		return driver_write(port, bytes, count, more);
	if (!port->pacing->error) {
		taken = nring_pacing_add(port->pacing, bytes, count);
		nring_send_paced(port);
	}
	return nring_pacing_take_error(port->pacing) ?: (ssize_t)taken;
}

/* As driver_write(), which paced output reaches by way of its queue. */
static ssize_t send_bytes(struct nring_port *port, const u8 *bytes, size_t count, bool more)
{
	if (unlikely(port->pacing))
		return send_to_paced(port, bytes, count, more);
	return driver_write(port, bytes, count, more);
}

/* As much of the empty stage as the driver has room for, to render about @count bytes into. */
static struct nring_sink open_stage(struct nring_port *port, size_t count)
{
	unsigned int room = nring_send_room(port);

	if (min_t(size_t, count, room) > NRING_BASE_STAGE)
		nring_storage_grow_stage(port);
	/* An idle driver will never have more, so it gets an expansion in pieces. */
	if (room && room < NRING_EXPANSION_MAX && !tty_chars_in_buffer(port->tty))
		room = NRING_EXPANSION_MAX;
	return (struct nring_sink){ port->sender.stage,
				    port->sender.stage + min(room, port->sender.size) };
}

/* Returns 0 once the driver has it all, -EAGAIN while it has not, or the driver's error. */
static int send_held(struct nring_port *port)
{
	while (nring_send_pending(port)) {
		ssize_t taken;

		if (!nring_sender_staged(&port->sender)) {
			struct nring_echo *echo = &port->term.echo;
			struct nring_sink sink = open_stage(port, nring_echo_amount(echo));

			nring_echo_render(echo, &sink);
			port->sender.next = port->sender.stage;
			port->sender.end = sink.next;
			if (sink.next == port->sender.stage)
				return nring_send_pending(port) ? -EAGAIN : 0;
		}
		taken = send_bytes(port, port->sender.next, port->sender.end - port->sender.next,
				   false);
		if (taken <= 0)
			return taken ?: -EAGAIN;
		port->sender.next += taken;
		if (nring_send_pending(port))
			cond_resched();
	}
	return 0;
}

/* Has nring_write_wakeup() tell @waiter. Room made before this returns may go unreported. */
void nring_send_await_room(struct nring_port *port, enum nring_room_waiter waiter)
{
	set_bit(waiter, &port->sender.awaiting_room);
	/* Pairs with the barrier in nring_write_wakeup(). */
	smp_mb__after_atomic();
	set_bit(TTY_DO_WRITE_WAKEUP, &port->tty->flags);
	/* The driver makes room, then tests that bit: it sees the bit or we see the room. */
	smp_mb__after_atomic();
}

static int send_or_hold(struct nring_port *port)
{
	port->sender.parked = false;
	if (!send_held(port))
		return 0;
	nring_send_await_room(port, NRING_ECHO_HELD);
	return send_held(port);
}

static void drop_held(struct nring_port *port)
{
	nring_echo_flush(&port->term.echo);
	port->sender.next = port->sender.end;
}

/* Sends what echo the driver takes now, and the rest as soon as it has room. */
void nring_send_echo(struct nring_port *port)
{
	if (!nring_send_pending(port))
		return;
	/* With no program on the port, a device would only have its own words thrown back. */
	if (port->tty->ops->write && !port->ending && !nring_files_only_holders(port->tty))
		send_or_hold(port);
	else
		drop_held(port);
}

/*
 * The driver took only @taken bytes of what @text rendered to. Finds how much of
 * @text that is. If it ends within an expansion, the rest of that stays staged.
 */
static size_t rewind_render(struct nring_port *port, const u8 *text, size_t count, size_t taken)
{
	struct nring_sink sink = { port->sender.stage, port->sender.stage + taken };
	struct nring_term *term = &port->term;
	size_t used = nring_output_render(&term->cursor, &term->modes.termios, text, count, &sink);

	if (sink.next == sink.end)
		return used;

	port->sender.next = sink.end;
	sink.end = port->sender.stage + port->sender.size;
	used += nring_output_render(&term->cursor, &term->modes.termios, text + used, 1, &sink);
	port->sender.end = sink.next;
	send_or_hold(port);
	return used;
}

static ssize_t send_processed(struct nring_port *port, const u8 *text, size_t count)
{
	struct nring_term *term = &port->term;
	struct nring_cursor before = term->cursor;
	struct nring_sink sink = open_stage(port, count);
	size_t used = nring_output_render(&term->cursor, &term->modes.termios, text, count, &sink);
	ssize_t staged = sink.next - port->sender.stage;
	ssize_t taken = staged ? send_bytes(port, port->sender.stage, staged, used < count) : 0;

	if (likely(taken == staged))
		return used;
	term->cursor = before;
	return taken < 0 ? taken : rewind_render(port, text, count, taken);
}

/* Returns how much of a program's @text has gone, or the driver's error. */
ssize_t nring_send_text(struct nring_port *port, const u8 *text, size_t count)
{
	struct nring_term *term = &port->term;
	ssize_t sent;

	if (unlikely(term->discarding))
		return count;
	if (unlikely(nring_send_pending(port))) {
		sent = send_or_hold(port);
		if (sent)
			return sent == -EAGAIN ? 0 : sent;
	}

	if (term->modes.termios.c_oflag & OPOST)
		sent = send_processed(port, text, count);
	else
		sent = send_bytes(port, text, count, false);
	if (sent > 0)
		nring_term_wrote(term);
	return sent;
}

/* Drops the output that waits with us. */
void nring_send_flush(struct nring_port *port)
{
	drop_held(port);
	nring_pacing_flush(port);
}

/* Tries again to send the rest of a character that the driver took only a part of. */
void nring_send_rest(struct nring_port *port)
{
	mutex_lock(&port->lock);
	if (nring_sender_staged(&port->sender) && !port->sender.parked)
		nring_send_echo(port);
	mutex_unlock(&port->lock);
}

static void send_work(struct work_struct *work)
{
	struct nring_port *port = container_of(work, struct nring_port, sender.work);

	mutex_lock(&port->lock);
	if (unlikely(port->pacing))
		nring_send_paced(port);
	/* Room that a flush has made is to stay empty, or tcdrain() and close() would wait. */
	if (!port->sender.parked && !READ_ONCE(port->tty->closing))
		nring_send_echo(port);
	/* Input may have waited for its echo to catch up. */
	if (nring_refill_waiting(&port->refill) && !port->ending && !nring_send_pending(port))
		nring_refill_next(&port->refill);
	mutex_unlock(&port->lock);
}

void nring_send_init(struct nring_port *port)
{
	INIT_WORK(&port->sender.work, send_work);
}

void nring_send_end(struct nring_port *port)
{
	cancel_work_sync(&port->sender.work);
}

/* Atomic, and perhaps inside one of our own calls to the driver. */
void nring_write_wakeup(struct tty_struct *tty)
{
	struct nring_port *port = tty->disc_data;

	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	/* Pairs with nring_send_await_room(): we see its flag, or it sets the bit anew. */
	smp_mb__after_atomic();
	if (test_and_clear_bit(NRING_ECHO_HELD, &port->sender.awaiting_room))
		queue_work(nring_compat_unbound_wq(), &port->sender.work);
	if (test_and_clear_bit(NRING_SIGIO_OUT, &port->sender.awaiting_room))
		kill_fasync(&tty->fasync, SIGIO, POLL_OUT);
}
