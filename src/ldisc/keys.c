// SPDX-License-Identifier: GPL-2.0
#include <linux/sched/signal.h>

#include "flow.h"
#include "keys.h"
#include "../ttycore/packet.h"
#include "send.h"

static void signal_foreground(struct tty_struct *tty, int signal)
{
	struct pid *group = tty_get_pgrp(tty);

	if (group)
		kill_pgrp(group, signal, 1);
	put_pid(group);
}

static void interrupt(struct nring_port *port, int signal)
{
	struct tty_struct *tty = port->tty;

	if (port->term.rules.termios.c_lflag & NOFLSH) {
		signal_foreground(tty, signal);
		return;
	}

	/* Under the locks, so a handler neither reads old input nor loses new output. */
	mutex_lock(&port->tail_lock);
	signal_foreground(tty, signal);
	nring_term_flush(&port->term);
	mutex_unlock(&port->tail_lock);
	nring_send_flush(port);
	tty_driver_flush_buffer(tty);
	nring_packet_report_flush(tty);
	/* Flushing a pty makes room without waking anyone. */
	tty_wakeup(tty);
}

static void signal_key(struct nring_port *port, int signal)
{
	interrupt(port, signal);
	if (port->term.rules.termios.c_iflag & IXON)
		start_tty(port->tty);
}

void nring_keys_act(struct nring_port *port, enum nring_event event)
{
	struct tty_struct *tty = port->tty;

	switch (event) {
	case NRING_EVENT_DONE:
	case NRING_EVENT_FULL:
		break;
	case NRING_EVENT_YIELD:
		if (nring_echo_filling(&port->term.echo))
			nring_send_echo(port);
		cond_resched();
		break;
	case NRING_EVENT_DISCARD:
		tty_driver_flush_buffer(tty);
		tty_wakeup(tty);
		break;
	case NRING_EVENT_START:
		start_tty(tty);
		nring_send_echo(port);
		break;
	case NRING_EVENT_STOP:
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
