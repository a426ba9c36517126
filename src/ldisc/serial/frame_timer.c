// SPDX-License-Identifier: GPL-2.0
/* Ending a frame when its silence has passed. */
#include <linux/sched/stat.h>

#include "../../core/input.h"
#include "../../ttycore/flip.h"
#include "../flow.h"
#include "../notify.h"
#include "../port.h"
#include "arrivals.h"
#include "frame_timer.h"

void nring_frame_timer_start(struct nring_port *port)
{
	const struct nring_frames *frames = port->term.frames;
	u64 deadline_ns;

	if (!frames || !nring_frames_timed(frames))
		return;
	deadline_ns = nring_frames_deadline(frames);
	hrtimer_start(&port->frame_timer.timer, ns_to_ktime(deadline_ns), HRTIMER_MODE_ABS);
	if (port->frame_timer.arrivals)
		nring_arrivals_keep_sampling(port->frame_timer.arrivals, deadline_ns);
}

static void end_frame_if_silent(struct nring_port *port, u64 now_ns)
{
	struct nring_snapshot before = nring_snapshot(port);

	before.silence = true;
	nring_input_silence(&port->term, now_ns);
	nring_notify_input(port, &before);
}

/* The timer may be late, and the frame before must end before watchers see the next. */
static void begin_batch(struct nring_port *port, struct nring_batch *batch)
{
	struct nring_frames *frames = port->term.frames;

	/* TIOCSTI may have overtaken it. */
	batch->ns = max(batch->ns, frames->batch.ns);
	end_frame_if_silent(port, nring_frames_silent_until(frames, batch));
	nring_frames_begin_batch(frames, batch);
}

/*
 * No timer saw @batch come. The worker was late if it brings more than the hardware
 * gathers, and may have been if it shares its CPU.
 */
static bool may_have_waited(const struct nring_frames *frames, const struct nring_batch *batch)
{
	const struct nring_timing *timing = &frames->timing;

	if (batch->count <= 1)
		return false;
	if (!single_task_running())
		return true;
	return timing->bytes && !timing->latency_ns && batch->count > timing->bytes &&
	       (batch->count - timing->bytes) * timing->character_ns > frames->gap_ns / 8;
}

/* What the timer has seen is of no use once input has been taken without it. */
static void stop_sampling(struct nring_port *port)
{
	nring_arrivals_free(port->frame_timer.arrivals);
	port->frame_timer.arrivals = NULL;
}

/* Whether the gap ran out while the input that is here now waited for the worker. */
static bool was_late(struct nring_port *port)
{
	return test_and_clear_bit(0, &port->frame_timer.late);
}

/* Cuts @chunk, at the front of the flip buffers, to what came at one time. */
void nring_frame_timer_first_batch(struct nring_port *port, struct nring_chunk *chunk)
{
	struct nring_frame_timer *timer = &port->frame_timer;
	struct nring_frames *frames = port->term.frames;
	struct nring_batch batch;
	bool is_new;

	/* Anyone can open thousands of ptys, so those get no periodic timer. */
	if (!nring_has_wire(port->tty) || frames->gap_ns < NRING_ARRIVALS_GAP_MIN_NS)
		return;
	if (!timer->arrivals)
		timer->arrivals = nring_arrivals_alloc(port->tty);
	if (!timer->arrivals)
		return;
	/* The tty core uses flushed buffers again, so a sample may now point at other input. */
	if (frames->flushed)
		nring_arrivals_forget(timer->arrivals);
	is_new = nring_arrivals_next(timer->arrivals, chunk->bytes, frames->gap_ns, &batch);
	if (!batch.count)
		return;

	chunk->count = min_t(size_t, chunk->count, batch.count);
	timer->stamped = true;
	if (!is_new)
		return;
	frames->timing = nring_batching_timing(port);
	if (!was_late(port) && !batch.earliest_ns && !may_have_waited(frames, &batch))
		batch.earliest_ns = batch.ns;
	begin_batch(port, &batch);
}

/* @chunk is about to be stored. It has the present time, and gets that of its arrival. */
void nring_frame_timer_input_arrives(struct nring_port *port, struct nring_chunk *chunk)
{
	struct nring_frames *frames = port->term.frames;
	struct nring_batch batch = { chunk->now_ns, chunk->now_ns, chunk->count };

	if (port->frame_timer.stamped) {
		port->frame_timer.stamped = false;
		chunk->now_ns = frames->batch.ns;
		return;
	}
	if (!frames->gap_ns || !chunk->count)
		return;
	frames->timing = nring_batching_timing(port);
	if (!chunk->injected) {
		stop_sampling(port);
		if (was_late(port) ||
		    (nring_has_wire(port->tty) && may_have_waited(frames, &batch)))
			batch.earliest_ns = 0;
	}
	begin_batch(port, &batch);
}

/* The shortest silence that is sure to end a frame, or 0 if none does. */
u32 nring_frame_timer_shortest_gap_us(struct nring_port *port)
{
	const struct nring_frames *frames = port->term.frames;
	struct nring_timing timing;
	u64 gap_ns;

	if (!frames || !frames->gap_ns)
		return 0;
	nring_batching_forget(port);
	timing = nring_batching_timing(port);
	gap_ns = nring_timing_shortest_gap_ns(&timing, frames->gap_ns);
	return min_t(u64, DIV_ROUND_UP_ULL(gap_ns, NSEC_PER_USEC), U32_MAX);
}

static enum hrtimer_restart gap_expired(struct hrtimer *timer)
{
	struct nring_port *port = container_of(timer, struct nring_port, frame_timer.timer);

	/* The line was not silent: the flip worker is merely late. */
	if (nring_flip_pending(port->tty))
		set_bit(0, &port->frame_timer.late);
	queue_work(nring_timed_wq(port->tty), &port->frame_timer.work);
	return HRTIMER_NORESTART;
}

static void frame_work(struct work_struct *work)
{
	struct nring_port *port = container_of(work, struct nring_port, frame_timer.work);
	bool far_end_closed = test_bit(TTY_OTHER_CLOSED, &port->tty->flags);
	bool late = test_bit(0, &port->frame_timer.late);
	u64 now_ns = ktime_get_ns();
	bool flow_is_wrong;

	/* After this, all that had come by that time has been received. */
	nring_flip_settle(port->tty);
	if (late)
		clear_bit(0, &port->frame_timer.late);

	mutex_lock(&port->lock);
	/* If input has moved the deadline, it has also started the timer again. */
	end_frame_if_silent(port, far_end_closed ? U64_MAX : now_ns);
	flow_is_wrong = nring_flow_is_wrong(port);
	mutex_unlock(&port->lock);
	if (flow_is_wrong)
		nring_flow_correct(port, false);
}

/* Waits for a frame that is due. Call with neither lock held. */
void nring_frame_timer_settle(struct nring_port *port)
{
	/* The last frame need not wait out its gap, and must not be taken for none. */
	if (test_bit(TTY_OTHER_CLOSED, &port->tty->flags))
		queue_work(nring_timed_wq(port->tty), &port->frame_timer.work);
	flush_work(&port->frame_timer.work);
}

/* Another gap ends the following of Modbus, and whoever puts the old one back resumes it. */
void nring_frame_timer_set_gap(struct nring_port *port, u32 gap_us)
{
	/* The next sample may be an eighth of the old gap away. */
	if (gap_us != nring_frame_timer_gap_us(&port->frame_timer, &port->settings))
		stop_sampling(port);
	port->frame_timer.modbus = gap_us && gap_us == port->frame_timer.followed_us;
	nring_batching_forget(port);
}

/* The termios or the settings of a port with frames have changed. */
void nring_frame_timer_derive(struct nring_port *port)
{
	struct nring_frame_timer *timer = &port->frame_timer;
	struct nring_frames *frames = port->term.frames;

	if (timer->modbus)
		timer->followed_us = nring_modbus_gap_us(&port->termios);
	nring_batching_forget(port);
	if (port->termios.c_lflag & ICANON)
		stop_sampling(port);
	frames->gap_ns = (u64)nring_frame_timer_gap_us(timer, &port->settings) * NSEC_PER_USEC;
	frames->at_breaks = port->settings.flags & N_RING_BREAK_STARTS_FRAME;
	/* A frame that is arriving may have a new deadline. */
	if (!port->ending)
		nring_frame_timer_start(port);
}

void nring_frame_timer_init(struct nring_port *port, bool modbus)
{
	port->frame_timer.modbus = modbus;
	nring_compat_timer_setup(&port->frame_timer.timer, gap_expired);
	INIT_WORK(&port->frame_timer.work, frame_work);
}

void nring_frame_timer_end(struct nring_port *port)
{
	hrtimer_cancel(&port->frame_timer.timer);
	cancel_work_sync(&port->frame_timer.work);
	stop_sampling(port);
}
