// SPDX-License-Identifier: GPL-2.0
#include "flow.h"
#include "send.h"
#include "termios.h"

static void apply(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool had_ixon = port->term.rules.termios.c_iflag & IXON;

	mutex_lock(&port->tail_lock);
	nring_term_set_termios(&port->term, &tty->termios, ktime_get_ns());
	nring_port_derive(port);
	mutex_unlock(&port->tail_lock);

	/* No key could start output any more. */
	if (had_ixon && !I_IXON(tty)) {
		start_tty(tty);
		nring_send_echo(port);
	}
	nring_flow_reconsider(port);
}

/* The caller holds termios_rwsem for writing. */
void nring_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	struct nring_port *port = tty->disc_data;

	/* After a hangup the tty gets the discipline named here, and agetty names n_tty. */
	tty->termios.c_line = tty->ldisc->ops->num;

	mutex_lock(&port->lock);
	if (!nring_same_rules(&tty->termios, &port->term.rules.termios))
		apply(port);
	if (port->term.discarding || port->shows_flusho) {
		port->shows_flusho = port->term.discarding;
		tty->termios.c_lflag &= ~FLUSHO;
		tty->termios.c_lflag |= port->shows_flusho ? FLUSHO : 0;
		apply(port);
	}
	mutex_unlock(&port->lock);

	wake_up_interruptible(&tty->read_wait);
	wake_up_interruptible(&tty->write_wait);
}

/* Takes in the tty's termios, and shows FLUSHO there as ^O has left it. */
void nring_termios_resync(struct nring_port *port)
{
	down_write(&port->tty->termios_rwsem);
	nring_set_termios(port->tty, NULL);
	up_write(&port->tty->termios_rwsem);
}
