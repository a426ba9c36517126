// SPDX-License-Identifier: GPL-2.0
/* Taking in a new termios, and working out what follows from it. */
#include "../watch/tap.h"
#include "breaks.h"
#include "flow.h"
#include "keys.h"
#include "termios.h"

/* Modbus over Serial Line, 2.5.1.1: 3.5 characters, but fixed at high speeds. */
#define MODBUS_FIXED_GAP_ABOVE_BAUD	19200
#define MODBUS_FIXED_GAP_US		1750

static u32 modbus_gap_us(const struct ktermios *termios)
{
	speed_t baud = termios->c_ispeed;
	u32 bits = tty_get_frame_size(termios->c_cflag);

	if (!baud || baud > MODBUS_FIXED_GAP_ABOVE_BAUD)
		return MODBUS_FIXED_GAP_US;
	return min_t(u32, DIV_ROUND_UP(7 * bits * (u32)USEC_PER_SEC, 2 * baud),
		     N_RING_FRAME_GAP_MAX_US);
}

static noinline void derive_frames(struct nring_port *port, struct ktermios *termios)
{
	struct nring_frames *frames = port->term.frames;

	if (port->modbus_gap) {
		port->followed_gap_us = modbus_gap_us(termios);
		port->settings.frame_gap_us = port->followed_gap_us;
	}
	frames->gap_ns = (u64)port->settings.frame_gap_us * NSEC_PER_USEC;
	frames->at_breaks = port->settings.flags & N_RING_BREAK_STARTS_FRAME;
	/* A break that starts a frame does nothing else. */
	if (frames->at_breaks && !(termios->c_lflag & ICANON))
		termios->c_iflag &= ~BRKINT;
	nring_term_set_termios(&port->term, termios, ktime_get_ns());
}

/* Works out all that follows from port->termios and port->settings. */
void nring_termios_derive(struct nring_port *port)
{
	struct nring_term *term = &port->term;
	unsigned int poll_minimum, size = port->settings.ring_size;

	if (unlikely(term->frames)) {
		struct ktermios termios = port->termios;

		derive_frames(port, &termios);
	} else {
		nring_term_set_termios(term, &port->termios, 0);
	}

	poll_minimum = nring_poll_minimum(term);
	port->patience = nring_patience(term, port->settings.vtime_unit_us);
	WRITE_ONCE(port->poll_minimum, poll_minimum);
	/* A reader that polls leaves anything short of VMIN where it is. */
	WRITE_ONCE(port->release_at, max(size / NRING_MARGIN_DIVISOR, poll_minimum - 1));
	/* A refill after every read is slow, but a reader must find all that n_tty would hold. */
	WRITE_ONCE(port->refill_at, max(size / 2, N_RING_SIZE_MIN));
}

static void apply(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool had_ixon = port->termios.c_iflag & IXON;

	if (nring_tapping())
		nring_tap_termios(tty, &port->termios);
	mutex_lock(&port->tail_lock);
	port->termios = tty->termios;
	nring_termios_derive(port);
	mutex_unlock(&port->tail_lock);

	/* No key could start output any more. */
	if (had_ixon && !I_IXON(tty))
		nring_keys_act(port, NRING_EVENT_START);
	nring_flow_unstall(port);
}

/* Takes in the tty's termios, and shows FLUSHO there as ^O has left it. */
void nring_termios_take_in(struct nring_port *port)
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

	nring_breaks_driver_was_set(port);
	nring_termios_take_in(port);
}

void nring_termios_resync(struct nring_port *port)
{
	down_write(&port->tty->termios_rwsem);
	nring_set_termios(port->tty, NULL);
	up_write(&port->tty->termios_rwsem);
}
