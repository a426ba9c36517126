// SPDX-License-Identifier: GPL-2.0
/* Keeping the queue of paced output in step with the clock, the driver and writers. */
#include <linux/slab.h>

#include "../../ttycore/driver.h"
#include "../../ttycore/flip.h"
#include "../storage.h"
#include "batching.h"
#include "pacing.h"

/* A UART begins at its next bit, and USB in its next frame. */
#define UART_LATENCY_DIVISOR	6
#define UART_LATENCY_MAX_NS	(300ULL * NSEC_PER_USEC)
#define USB_LATENCY_NS		NSEC_PER_MSEC
/* How soon to look again for input that the flip worker has yet to bring. */
#define FLIP_POLL_NS		(100 * NSEC_PER_USEC)
/* The longest that a hangup has to wait for our work. */
#define HARDWARE_WAIT		(HZ / 20)

static void update_pace(struct nring_pacing *pacing)
{
	const struct n_ring_settings *settings = &pacing->port->settings;
	const struct ktermios *termios = &pacing->port->termios;
	struct tty_struct *tty = pacing->port->tty;
	struct nring_pace *pace = &pacing->pacer.pace;
	u32 turnaround_us = settings->turnaround_us;

	if (settings->flags & N_RING_TURNAROUND_MODBUS)
		turnaround_us = nring_modbus_gap_us(termios);
	*pace = (struct nring_pace){
		.turnaround_ns = (u64)turnaround_us * NSEC_PER_USEC,
		.byte_delay_ns = (u64)settings->output_delay_us * NSEC_PER_USEC,
		.line_delay_ns = (u64)settings->output_line_delay_us * NSEC_PER_USEC,
	};
	if (!nring_has_wire(tty) || !termios->c_ospeed)
		return;
	pace->character_ns = DIV_ROUND_UP_ULL((u64)tty_get_frame_size(termios->c_cflag) *
					      NSEC_PER_SEC, termios->c_ospeed);
	pace->start_delay_ns = nring_is_usb(tty) ? USB_LATENCY_NS :
		min(div_u64(pace->character_ns, UART_LATENCY_DIVISOR), UART_LATENCY_MAX_NS);
}

/* Sets the timer, shows the queue's state to those without the lock, and wakes them. */
void nring_pacing_schedule(struct nring_pacing *pacing)
{
	const struct nring_pacer *pacer = &pacing->pacer;
	u64 next_ns = nring_pacer_next_ns(pacer, pacing->now_ns);
	bool idle = nring_pacer_idle(pacer, pacing->now_ns);
	bool full = !nring_pacer_has_room(pacer, true);
	bool refused = nring_pacer_refused(pacer, pacing->now_ns);
	bool wake = nring_pacer_used(pacer) < pacing->queued || idle > pacing->idle ||
		    full < pacing->full;

	if (next_ns != NRING_PACER_NEVER && !pacing->port->ending)
		hrtimer_start(&pacing->timer, ns_to_ktime(next_ns), HRTIMER_MODE_ABS);
	WRITE_ONCE(pacing->full, full);
	WRITE_ONCE(pacing->idle, idle);
	WRITE_ONCE(pacing->refused, refused);
	/* Pairs with paced_chars_in_buffer(): what has left the queue is with the driver. */
	smp_store_release(&pacing->queued, nring_pacer_used(pacer));
	if (wake)
		tty_wakeup(pacing->port->tty);
}

size_t nring_pacing_add(struct nring_pacing *pacing, const u8 *bytes, size_t count)
{
	struct nring_pacer *pacer = &pacing->pacer;
	/* Echo joins what is queued, and otherwise counts as a write of its own. */
	bool new_write = pacing->writing ? pacing->new_write : !nring_pacer_used(pacer);
	size_t taken = nring_pacer_add(pacer, bytes, count, new_write, ktime_get_ns());

	if (taken)
		pacing->new_write = false;
	/* So that nring_pacing_schedule() sees the room that sending these makes. */
	WRITE_ONCE(pacing->queued, nring_pacer_used(pacer));
	return taken;
}

/* As nring_pacer_due(). Follow it with nring_pacing_sent() or nring_pacing_schedule(). */
size_t nring_pacing_due(struct nring_pacing *pacing, const u8 **bytes, bool *more)
{
	update_pace(pacing);
	pacing->now_ns = ktime_get_ns();
	if (nring_flip_pending(pacing->port->tty))
		nring_pacer_heard(&pacing->pacer, 0, pacing->now_ns + FLIP_POLL_NS);
	return nring_pacer_due(&pacing->pacer, pacing->now_ns, bytes, more);
}

/* The driver has @taken some of what was due, or that is its error. */
void nring_pacing_sent(struct nring_pacing *pacing, ssize_t taken)
{
	if (taken < 0) {
		pacing->error = taken;
		nring_pacer_flush(&pacing->pacer, 0, pacing->now_ns);
	} else if (nring_pacer_sent(&pacing->pacer, taken, pacing->now_ns)) {
		pacing->port->term.counters.turnaround_timeouts++;
	}
}

void nring_pacing_drop(struct nring_pacing *pacing)
{
	struct tty_struct *tty = pacing->port->tty;

	pacing->now_ns = ktime_get_ns();
	/* usb-serial cannot flush, and sends it all the same. */
	nring_pacer_flush(&pacing->pacer, tty->ops->flush_buffer ? nring_driver_unsent(tty) : 0,
			  pacing->now_ns);
	nring_pacing_schedule(pacing);
}

void nring_pacing_heard(struct nring_pacing *pacing, size_t count)
{
	u64 now_ns = ktime_get_ns(), hidden_ns;
	struct nring_timing timing;

	if (!pacing->pacer.pace.turnaround_ns) {
		nring_pacer_heard(&pacing->pacer, now_ns, 0);
		return;
	}
	timing = nring_batching_timing(pacing->port);
	/* The flip buffers may bring one batch in two pieces, and neither is a short batch. */
	if (now_ns - pacing->batch_ns >= timing.timeout_ns)
		pacing->batch = 0;
	pacing->batch = min_t(size_t, pacing->batch + count, N_RING_RX_BATCH_MAX);
	pacing->batch_ns = now_ns;

	/* While a FIFO fills we hear nothing, though the line is not silent. */
	hidden_ns = nring_timing_hidden_ns(&timing, pacing->batch);
	nring_pacer_heard(&pacing->pacer, now_ns - nring_timing_held_ns(&timing, pacing->batch),
			  hidden_ns ? now_ns + hidden_ns + timing.character_ns / 2 : 0);
}

/*
 * Without a send_xchar() the tty core would wait for the write under way, which may
 * take minutes here. Returns false if it can be left to the tty core.
 */
bool nring_pacing_send_flow_char(struct nring_pacing *pacing, u8 byte)
{
	struct tty_struct *tty = pacing->port->tty;
	bool was_stopped = READ_ONCE(tty->flow.stopped);

	if (tty->ops->send_xchar || !tty->ops->write)
		return false;
	if (was_stopped)
		start_tty(tty);
	tty->ops->write(tty, &byte, 1);
	if (was_stopped)
		stop_tty(tty);
	return true;
}

void nring_pacing_write_begins(struct nring_pacing *pacing)
{
	/* The tty core hands a long write over in pieces, and does not say so. */
	bool next_piece = nring_last_writer_goes_on(&pacing->split_writer, false);

	mutex_lock(&pacing->port->lock);
	pacing->closed = false;
	pacing->writing = true;
	pacing->new_write = !next_piece && !(pacing->unfinished && pacing->queued);
	mutex_unlock(&pacing->port->lock);
}

void nring_pacing_write_ends(struct nring_pacing *pacing, size_t count, ssize_t written)
{
	struct nring_port *port = pacing->port;

	mutex_lock(&port->lock);
	pacing->writing = false;
	pacing->unfinished = !pacing->new_write && written != count;
	if (written == nring_write_split_size(port->tty))
		nring_last_writer_note(&pacing->split_writer);
	else
		nring_last_writer_forget(&pacing->split_writer);
	mutex_unlock(&port->lock);
}

/* Drops port->lock. Returns false if the hardware still has output, or has been given more. */
static bool hardware_drains(struct nring_pacing *pacing)
{
	struct nring_port *port = pacing->port;
	u64 sent = port->term.counters.bytes_out;
	unsigned long give_up = jiffies + HARDWARE_WAIT;

	if (!port->tty->ops->wait_until_sent || !tty_port_initialized(port->tty->port))
		return true;
	mutex_unlock(&port->lock);
	port->tty->ops->wait_until_sent(port->tty, HARDWARE_WAIT);
	mutex_lock(&port->lock);
	return time_before(jiffies, give_up) && port->term.counters.bytes_out == sent;
}

/* No driver says when a byte has left, so we ask once it should have. */
static void check_sending(struct nring_pacing *pacing)
{
	struct nring_pacer *pacer = &pacing->pacer;
	struct tty_struct *tty = pacing->port->tty;
	u64 now_ns = ktime_get_ns();

	if (!pacer->sending || now_ns < pacer->left_ns)
		return;
	/* A driver that is shutting down must be left alone. */
	if (pacing->closed || tty_io_error(tty) ||
	    (nring_pacer_ask_driver(pacer, nring_driver_unsent(tty), now_ns) &&
	     hardware_drains(pacing)))
		nring_pacer_left(pacer, ktime_get_ns());
}

static void pacing_work(struct work_struct *work)
{
	struct nring_pacing *pacing = container_of(work, struct nring_pacing, work);

	mutex_lock(&pacing->port->lock);
	if (!pacing->port->ending)
		check_sending(pacing);
	pacing->send(pacing->port);
	mutex_unlock(&pacing->port->lock);
}

static void queue_pacing_work(struct nring_pacing *pacing)
{
	queue_work(nring_timed_wq(pacing->port->tty), &pacing->work);
}

static enum hrtimer_restart pacing_timer_expired(struct hrtimer *timer)
{
	queue_pacing_work(container_of(timer, struct nring_pacing, timer));
	return HRTIMER_NORESTART;
}

/* The port's settings have changed. */
void nring_pacing_configure(struct nring_pacing *pacing)
{
	/* Nothing is known of the line before now. */
	if (!pacing->on)
		nring_pacer_heard(&pacing->pacer, ktime_get_ns(), 0);
	pacing->on = nring_pacing_wanted(&pacing->port->settings);
	update_pace(pacing);
	if (!pacing->idle)
		queue_pacing_work(pacing);
}

/* The driver is about to shut the port down. Drops what is left, and stops asking it. */
void nring_pacing_close(struct nring_pacing *pacing)
{
	mutex_lock(&pacing->port->lock);
	if (pacing->queued)
		nring_pacing_drop(pacing);
	pacing->closed = true;
	mutex_unlock(&pacing->port->lock);
	flush_work(&pacing->work);
}

struct nring_pacing *nring_pacing_alloc(struct nring_port *port,
					void (*send)(struct nring_port *port))
{
	struct nring_pacing *pacing = kzalloc(sizeof(*pacing), NRING_GFP);

	if (!pacing)
		return NULL;
	pacing->port = port;
	pacing->send = send;
	pacing->idle = true;
	nring_compat_timer_setup(&pacing->timer, pacing_timer_expired);
	INIT_WORK(&pacing->work, pacing_work);
	return pacing;
}

void nring_pacing_free(struct nring_pacing *pacing)
{
	if (!pacing)
		return;
	hrtimer_cancel(&pacing->timer);
	cancel_work_sync(&pacing->work);
	kfree_sensitive(pacing);
}
