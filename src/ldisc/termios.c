// SPDX-License-Identifier: GPL-2.0
/* Taking in a new termios, and working out what follows from it. */
#include "../ttycore/modem_lines.h"
#include "../watch/tap.h"
#include "feed.h"
#include "keys.h"
#include "serial/breaks.h"
#include "termios.h"

static noinline void derive_frames(struct nring_port *port, struct ktermios *termios)
{
	nring_frame_timer_derive(port);
	/* A break that starts a frame does nothing else. */
	if (port->term.frames->at_breaks && !(termios->c_lflag & ICANON))
		termios->c_iflag &= ~BRKINT;
	nring_term_set_termios(&port->term, termios, ktime_get_ns());
}

/* Works out all that follows from port->termios and port->settings. */
void nring_termios_derive(struct nring_port *port)
{
	struct nring_term *term = &port->term;

	if (unlikely(term->frames)) {
		struct ktermios termios = port->termios;

		derive_frames(port, &termios);
	} else {
		nring_term_set_termios(term, &port->termios, 0);
	}

	nring_reader_derive(&port->reader, term, port->settings.vtime_unit_us);
	/* On a pty it follows from the settings alone. */
	if (!nring_is_pty(port->tty))
		nring_flow_derive(port);
}

/* What is within the window gets the old termios, and what lies beyond waits for the new. */
static noinline void settle_window(struct nring_port *port)
{
	struct nring_term *term = &port->term;
	size_t count;

	nring_feed_backlog(port, true);
	count = nring_term_to_put_back(term, &port->tty->termios);
	if (count > nring_ring_free(&term->backlog))
		nring_storage_grow_backlog(port, count);
}

static void apply(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool had_ixon = port->termios.c_iflag & IXON;
	bool beyond_window = nring_refill_waiting(&port->refill) ||
			   nring_ring_used(&port->term.ring) >= NRING_WINDOW;

	if (unlikely(beyond_window))
		settle_window(port);
	if (nring_tapping())
		nring_tap_termios(tty, &port->termios);
	mutex_lock(&port->tail_lock);
	port->termios = tty->termios;
	nring_termios_derive(port);
	mutex_unlock(&port->tail_lock);

	/* No key could start output any more. */
	if (had_ixon && !I_IXON(tty))
		nring_keys_act(port, NRING_EVENT_START);
	if (unlikely(beyond_window)) {
		nring_feed_note_backlog(port);
		nring_feed_backlog(port, true);
	}
	if (nring_flow_stalled(&port->flow))
		nring_flow_restart(port);
}

/* Takes in the tty's termios, and shows FLUSHO there as ^O has left it. */
static void sync_termios(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool flow_is_wrong;

	lockdep_assert_held_write(&tty->termios_rwsem);
	mutex_lock(&port->lock);
	if (!nring_same_termios(&tty->termios, &port->termios))
		apply(port);
	if (unlikely(port->term.discarding || port->shows_flusho)) {
		port->shows_flusho = port->term.discarding;
		tty->termios.c_lflag &= ~FLUSHO;
		tty->termios.c_lflag |= port->shows_flusho ? FLUSHO : 0;
		apply(port);
	}
	flow_is_wrong = nring_flow_is_wrong(port);
	mutex_unlock(&port->lock);
	if (flow_is_wrong)
		nring_flow_correct_locked(port, false);

	if (wq_has_sleeper(&tty->read_wait))
		wake_up_interruptible(&tty->read_wait);
	if (wq_has_sleeper(&tty->write_wait))
		wake_up_interruptible(&tty->write_wait);
}

/* The caller holds termios_rwsem for writing. */
void nring_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	struct nring_port *port = tty->disc_data;

	if (unlikely((tty->termios.c_cflag ^ port->termios.c_cflag) & CRTSCTS))
		nring_modem_lines_follow_crtscts(tty);
	nring_breaks_driver_was_set(&port->breaks);
	sync_termios(port);
}

void nring_termios_resync(struct nring_port *port)
{
	down_write(&port->tty->termios_rwsem);
	nring_set_termios(port->tty, NULL);
	up_write(&port->tty->termios_rwsem);
}

/* Drops port->lock, then does what needs termios_rwsem. */
void nring_unlock_and_sync(struct nring_port *port)
{
	bool flusho_is_wrong = port->shows_flusho != port->term.discarding;
	bool flow_is_wrong = nring_flow_is_wrong(port);

	mutex_unlock(&port->lock);
	if (unlikely(flusho_is_wrong))
		nring_termios_resync(port);
	if (flow_is_wrong)
		nring_flow_correct(port, false);
}

void nring_termios_update_breaks(struct nring_port *port)
{
	down_write(&port->tty->termios_rwsem);
	nring_breaks_update(port);
	sync_termios(port);
	up_write(&port->tty->termios_rwsem);
}

void nring_termios_want_breaks(struct nring_port *port, bool wanted)
{
	wanted = wanted && port->breaks.possible;
	if (wanted == READ_ONCE(port->breaks.wanted))
		return;
	down_write(&port->tty->termios_rwsem);
	nring_breaks_want(port, wanted);
	sync_termios(port);
	up_write(&port->tty->termios_rwsem);
}
