// SPDX-License-Identifier: GPL-2.0
/* Ending a frame when its silence has passed. */
#include "../../core/input.h"
#include "../../ttycore/flip.h"
#include "../flow.h"
#include "../notify.h"
#include "batching.h"
#include "frame_timer.h"

void nring_frame_timer_start(struct nring_port *port)
{
	const struct nring_frames *frames = port->term.frames;

	if (frames && nring_frames_timed(frames))
		hrtimer_start(&port->frame_timer.timer, ns_to_ktime(nring_frames_deadline(frames)),
			      HRTIMER_MODE_ABS);
}

static void end_frame_if_silent(struct nring_port *port, u64 now_ns)
{
	struct nring_snapshot before = nring_snapshot(port);

	before.silence = true;
	nring_input_silence(&port->term, now_ns);
	nring_notify_input(port, &before);
}

/* The timer may be late, and the frame before must end before watchers see the next. */
void nring_frame_timer_input_arrives(struct nring_port *port, u64 now_ns)
{
	if (test_and_clear_bit(0, &port->frame_timer.late))
		port->term.frames->arriving.last_ns = now_ns;
	end_frame_if_silent(port, now_ns);
}

static enum hrtimer_restart gap_expired(struct hrtimer *timer)
{
	struct nring_port *port = container_of(timer, struct nring_port, frame_timer.timer);

	/* The line was not silent: the flip worker is merely late. */
	if (nring_flip_pending(port->tty))
		set_bit(0, &port->frame_timer.late);
	queue_work(system_highpri_wq, &port->frame_timer.work);
	return HRTIMER_NORESTART;
}

static void frame_work(struct work_struct *work)
{
	struct nring_port *port = container_of(work, struct nring_port, frame_timer.work);
	bool far_end_closed = test_bit(TTY_OTHER_CLOSED, &port->tty->flags);
	bool flow_is_wrong;

	if (test_bit(0, &port->frame_timer.late)) {
		nring_flip_settle(port->tty);
		clear_bit(0, &port->frame_timer.late);
	}

	mutex_lock(&port->lock);
	/* If input has moved the deadline, it has also started the timer again. */
	end_frame_if_silent(port, far_end_closed ? U64_MAX : ktime_get_ns());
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
		queue_work(system_highpri_wq, &port->frame_timer.work);
	flush_work(&port->frame_timer.work);
}

/* Another gap ends the following of Modbus, and whoever puts the old one back resumes it. */
void nring_frame_timer_set_gap(struct nring_port *port, u32 gap_us)
{
	port->frame_timer.modbus = gap_us && gap_us == port->frame_timer.followed_us;
}

/* The termios or the settings of a port with frames have changed. */
void nring_frame_timer_derive(struct nring_port *port)
{
	struct nring_frames *frames = port->term.frames;

	if (port->frame_timer.modbus) {
		port->frame_timer.followed_us = nring_modbus_gap_us(&port->termios);
		port->settings.frame_gap_us = port->frame_timer.followed_us;
	}
	frames->gap_ns = (u64)port->settings.frame_gap_us * NSEC_PER_USEC;
	frames->at_breaks = port->settings.flags & N_RING_BREAK_STARTS_FRAME;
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
}
