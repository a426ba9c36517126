// SPDX-License-Identifier: GPL-2.0
/* Waking the far end's readers, at once or after a burst of writes. */
#include "../port.h"

/* How long a reader is left asleep while a writer keeps writing. */
#define WAKEUP_DELAY_NS	(100 * NSEC_PER_USEC)
/* A prompt or a reply may take this many writes, and is not kept waiting. */
#define PROMPT_WRITES	4

/* A write has given the far end input that they wait for. */
void nring_pty_wakeup_far_readers(struct nring_port *port)
{
	struct nring_pty_wakeup *wakeup = &port->pty.wakeup;

	if (!nring_last_writer_goes_on(&wakeup->writer, port->pty.direct.far_full))
		wakeup->writes = 0;
	wakeup->writes += wakeup->writes <= PROMPT_WRITES;
	nring_last_writer_note(&wakeup->writer);
	/* The barrier in nring_reader_notify() has come after the input. */
	if (!waitqueue_active(&port->tty->link->read_wait))
		return;
	if (wakeup->writes <= PROMPT_WRITES)
		nring_reader_wake(port->tty->link);
	else if (!hrtimer_is_queued(&wakeup->timer))
		hrtimer_start(&wakeup->timer, ns_to_ktime(WAKEUP_DELAY_NS), HRTIMER_MODE_REL);
}

/* This end is about to wait, perhaps for an answer to what it wrote. */
void nring_pty_wakeup_hurry(struct nring_port *port)
{
	if (hrtimer_try_to_cancel(&port->pty.wakeup.timer) > 0)
		nring_reader_wake(port->tty->link);
}

static enum hrtimer_restart wakeup_due(struct hrtimer *timer)
{
	nring_reader_wake(container_of(timer, struct nring_port, pty.wakeup.timer)->tty->link);
	return HRTIMER_NORESTART;
}

void nring_pty_wakeup_init(struct nring_port *port)
{
	nring_compat_timer_setup(&port->pty.wakeup.timer, wakeup_due);
}

/* This end leaves n_ring, and writes no more. The far end's writer may be waiting for it. */
void nring_pty_wakeup_end(struct nring_port *port)
{
	if (hrtimer_cancel(&port->pty.wakeup.timer))
		nring_reader_wake(port->tty->link);
	nring_flow_wake_far_writer(port->tty);
}
