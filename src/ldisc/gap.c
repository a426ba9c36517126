// SPDX-License-Identifier: GPL-2.0
/* Ending a frame when its silence has passed. */
#include "../core/input.h"
#include "../ttycore/flip.h"
#include "flow.h"
#include "gap.h"
#include "news.h"

void nring_gap_start(struct nring_port *port)
{
	const struct nring_frames *frames = port->term.frames;

	if (frames && nring_frames_timed(frames))
		hrtimer_start(&port->frame_timer, ns_to_ktime(nring_frames_deadline(frames)),
			      HRTIMER_MODE_ABS);
}

static void end_frame_if_silent(struct nring_port *port, u64 now_ns)
{
	struct nring_news news = nring_news_begin(port);

	news.silence = true;
	nring_input_silence(&port->term, now_ns);
	nring_news_announce(port, &news);
}

/* The timer may be late, and the frame before must end before watchers see the next. */
void nring_gap_input_arrives(struct nring_port *port, u64 now_ns)
{
	if (test_and_clear_bit(NRING_GAP_BROKEN, &port->flags))
		port->term.frames->arriving.last_ns = now_ns;
	end_frame_if_silent(port, now_ns);
}

enum hrtimer_restart nring_gap_expired(struct hrtimer *timer)
{
	struct nring_port *port = container_of(timer, struct nring_port, frame_timer);

	/* The line was not silent: the flip worker is merely late. */
	if (nring_flip_pending(port->tty))
		set_bit(NRING_GAP_BROKEN, &port->flags);
	queue_work(system_highpri_wq, &port->frame_work);
	return HRTIMER_NORESTART;
}

void nring_gap_work(struct work_struct *work)
{
	struct nring_port *port = container_of(work, struct nring_port, frame_work);
	bool far_end_closed = test_bit(TTY_OTHER_CLOSED, &port->tty->flags);
	bool flow_is_wrong;

	if (test_bit(NRING_GAP_BROKEN, &port->flags)) {
		nring_flip_settle(port->tty);
		clear_bit(NRING_GAP_BROKEN, &port->flags);
	}

	mutex_lock(&port->lock);
	/* If input has moved the deadline, it has also started the timer again. */
	end_frame_if_silent(port, far_end_closed ? U64_MAX : ktime_get_ns());
	flow_is_wrong = nring_flow_is_wrong(port);
	mutex_unlock(&port->lock);
	if (flow_is_wrong)
		nring_flow_correct(port, false);
}
