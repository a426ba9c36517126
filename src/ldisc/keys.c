// SPDX-License-Identifier: GPL-2.0
/* Signals, flow control and the flushes that keys cause. */
#include <linux/sched/signal.h>

#include "../ttycore/packet.h"
#include "../watch/tap.h"
#include "flow.h"
#include "keys.h"
#include "send.h"
#include "serial/bus.h"
#include "serial/pacing.h"

static void signal_foreground(struct tty_struct *tty, int signal)
{
	struct pid *group = tty_get_pgrp(tty);

	if (group)
		kill_pgrp(group, signal, 1);
	put_pid(group);
}

static void flush_driver(struct nring_port *port)
{
	nring_pacing_flush(port);
	nring_bus_flushes(port);
	tty_driver_flush_buffer(port->tty);
	if (nring_is_pty(port->tty))
		nring_pty_flush_far(port);
	nring_tap(port->tty, N_RING_EVENT_FLUSH_OUTPUT);
}

static void start_output(struct nring_port *port)
{
	if (nring_tapping() && nring_keys_stopped(port->tty))
		nring_tap(port->tty, N_RING_EVENT_START);
	start_tty(port->tty);
}

static void interrupt(struct nring_port *port, int signal)
{
	struct tty_struct *tty = port->tty;

	if (port->term.modes.termios.c_lflag & NOFLSH) {
		signal_foreground(tty, signal);
		return;
	}

	/* Under the locks, so a handler neither reads old input nor loses new output. */
	mutex_lock(&port->tail_lock);
	signal_foreground(tty, signal);
	nring_term_flush(&port->term);
	mutex_unlock(&port->tail_lock);
	nring_tap(tty, N_RING_EVENT_FLUSH_INPUT);
	nring_send_flush(port);
	flush_driver(port);
	nring_packet_report_flush(tty);
	/* Flushing a pty makes room without waking anyone. */
	tty_wakeup(tty);
}

static void signal_key(struct nring_port *port, int signal)
{
	interrupt(port, signal);
	if (port->term.modes.termios.c_iflag & IXON)
		start_output(port);
}

void nring_keys_act(struct nring_port *port, enum nring_event event)
{
	struct tty_struct *tty = port->tty;

	lockdep_assert_held(&port->lock);
	switch (event) {
	case NRING_EVENT_DONE:
	case NRING_EVENT_FULL:
	case NRING_EVENT_WOULD_FLUSH:
	case NRING_EVENT_GROW:
		break;
	case NRING_EVENT_YIELD:
		if (nring_echo_filling(&port->term.echo))
			nring_send_echo(port);
		cond_resched();
		break;
	case NRING_EVENT_DISCARD:
		flush_driver(port);
		tty_wakeup(tty);
		break;
	case NRING_EVENT_START:
		start_output(port);
		nring_send_echo(port);
		break;
	case NRING_EVENT_STOP:
		nring_tap(tty, N_RING_EVENT_STOP);
		stop_tty(tty);
		nring_flow_output_stopped(port);
		break;
	case NRING_EVENT_INTR:
		signal_key(port, SIGINT);
		break;
	case NRING_EVENT_QUIT:
		signal_key(port, SIGQUIT);
		break;
	case NRING_EVENT_SUSP:
		signal_key(port, SIGTSTP);
		break;
	case NRING_EVENT_BREAK:
		interrupt(port, SIGINT);
		break;
	}
}
