// SPDX-License-Identifier: GPL-2.0
/* Filling in the structures that show a port to programs. */
#include "../params.h"
#include "../ttycore/files.h"
#include "describe.h"

void nring_describe_counters(struct nring_port *port, struct n_ring_counters *counters)
{
	/* Only shown, and whoever lists ports must not wait for a stuck one. */
	data_race(memcpy(counters, &port->term.counters, sizeof(*counters)));
	/* Likewise. */
	counters->echo_dropped = data_race(port->term.echo.dropped);
	/* Likewise. */
	counters->ring_allocated = data_race(port->term.ring.size);
}

void nring_describe_settings(struct nring_port *port, struct n_ring_settings *settings)
{
	/* As the counters. */
	data_race(memcpy(settings, &port->settings, sizeof(*settings)));
	/* Likewise. */
	settings->frame_gap_us = data_race(nring_frame_timer_gap_us(&port->frame_timer, settings));
}

static void identify(struct tty_struct *tty, struct n_ring_terminal *terminal)
{
	strscpy(terminal->name, tty->name, sizeof(terminal->name));
	terminal->major = MAJOR(tty_devnum(tty));
	terminal->minor = MINOR(tty_devnum(tty));
}

void nring_describe_briefly(struct nring_port *port, struct n_ring_terminal *terminal)
{
	identify(port->tty, terminal);
	terminal->instance = port->instance;
	terminal->state = port->by_rule ? N_RING_STATE_BY_RULE : N_RING_STATE_ATTACHED;
	terminal->ldisc = port->by_rule ? N_TTY : nring_ldisc;
	terminal->flags |= N_RING_TERMINAL_COUNTERS;
	nring_describe_settings(port, &terminal->settings);
	nring_describe_counters(port, &terminal->counters);
}

/* What holds on any discipline. */
void nring_describe_tty(struct tty_struct *tty, struct n_ring_terminal *terminal)
{
	identify(tty, terminal);
	terminal->users = nring_files_users(tty);
	down_read(&tty->termios_rwsem);
	terminal->speed = tty->termios.c_ispeed;
	terminal->cflag = tty->termios.c_cflag;
	if (L_ICANON(tty))
		terminal->flags |= N_RING_TERMINAL_CANONICAL;
	up_read(&tty->termios_rwsem);
}

/* FIONREAD. */
unsigned int nring_describe_readable(struct nring_port *port)
{
	const struct nring_term *term = &port->term;
	unsigned int waiting;

	if (nring_refill_waiting(&port->refill))
		nring_refill(port, false);
	nring_lock_both(port);
	if (term->style == NRING_FRAMES && (port->settings.flags & N_RING_DATAGRAM))
		waiting = nring_frames_next_length(term->frames);
	else
		waiting = nring_term_readable(term);
	nring_unlock_both(port);
	return waiting;
}

void nring_describe(struct nring_port *port, struct n_ring_terminal *terminal)
{
	nring_describe_tty(port->tty, terminal);
	terminal->readable = nring_describe_readable(port);
	mutex_lock(&port->lock);
	nring_describe_briefly(port, terminal);
	terminal->shortest_gap_us = nring_frame_timer_shortest_gap_us(port);
	mutex_unlock(&port->lock);
}
