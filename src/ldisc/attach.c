// SPDX-License-Identifier: GPL-2.0
/* Starting n_ring on a tty, hanging it up and ending it. */
#include <linux/capability.h>

#include "../ttycore/modem_lines.h"
#include "../ttycore/packet.h"
#include "../watch/tap.h"
#include "attach.h"
#include "feed.h"
#include "reattach.h"
#include "registry.h"
#include "send.h"
#include "serial/bus.h"
#include "serial/frame_timer.h"
#include "settings.h"
#include "storage.h"
#include "termios.h"

static void init_locks(struct nring_port *port)
{
	mutex_init(&port->lock);
	mutex_init(&port->tail_lock);
	mutex_init(&port->settings_lock);

	/* A slave flushes its master's input under its lock, and never the other way round. */
	if (nring_is_pty(port->tty) && !nring_is_pty_master(port->tty))
		lockdep_set_subclass(&port->lock, SINGLE_DEPTH_NESTING);
}

static struct nring_port *new_port(struct tty_struct *tty, bool modbus_gap)
{
	struct nring_port *port;
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);
	port = nring_port_alloc(&termios);
	if (!port)
		return NULL;

	port->tty = tty;
	port->termios = termios;
	port->flags_transfers = nring_flags_transfers(tty);
	nring_breaks_init(&port->breaks, tty);
	port->term.real_raw = tty->driver->flags & TTY_DRIVER_REAL_RAW;
	init_locks(port);
	nring_reader_init(port);
	nring_refill_init(port);
	nring_pty_wakeup_init(port);
	nring_frame_timer_init(port, modbus_gap);
	nring_send_init(port);
	nring_bus_init(port);
	nring_feed_init(port);
	return port;
}

static void free_port(struct nring_port *port)
{
	nring_settings_end(port);
	nring_port_free(port);
}

static int attach(struct tty_struct *tty, const struct n_ring_settings *settings, bool by_rule,
		  bool modbus_gap)
{
	struct nring_port *port = new_port(tty, modbus_gap);

	if (!port)
		return -ENOMEM;
	port->by_rule = by_rule;
	tty->disc_data = port;
	if (nring_settings_begin(port, settings, modbus_gap) || nring_registry_add(port)) {
		tty->disc_data = NULL;
		free_port(port);
		return -ENOMEM;
	}
	/* A driver may leave this set from an earlier close. */
	tty->closing = 0;
	tty->receive_room = NRING_BASE_SIZE - 1;
	if (nring_tapping())
		nring_tap_termios(tty, NULL);

	/* The discipline before us may have left the sender held back. */
	tty_unthrottle(tty);
	nring_termios_want_breaks(port, settings->flags & N_RING_BREAK_STARTS_FRAME);
	return 0;
}

/* By TIOCSETD, or by c_line after a hangup. */
int nring_attach(struct tty_struct *tty)
{
	struct n_ring_settings settings = nring_settings_default();

	if (READ_ONCE(nring_privileged_only) && !capable(CAP_SYS_ADMIN)) {
		/* Or after a hangup, every open() by this user would fail the same way. */
		down_write(&tty->termios_rwsem);
		tty->termios.c_line = N_TTY;
		up_write(&tty->termios_rwsem);
		return -EPERM;
	}
	return attach(tty, &settings, false, false);
}

/* An admin made the rule, so the opener needs no privilege. */
int nring_attach_by_rule(struct tty_struct *tty, const struct n_ring_settings *settings,
			 bool modbus_gap)
{
	return attach(tty, settings, true, modbus_gap);
}

/*
 * A hangup waits for any tcsetattr() that is draining output. Bytes that reached
 * a stopped driver after the tty core flushed it would keep both waiting for ever.
 */
void nring_hangup(struct tty_struct *tty)
{
	struct nring_port *port = tty->disc_data;

	mutex_lock(&port->lock);
	port->ending = true;
	nring_send_flush(port);
	nring_tap(tty, N_RING_EVENT_HANGUP);
	mutex_unlock(&port->lock);
	tty_driver_flush_buffer(tty);
	nring_reattach_after_hangup(port);
}

static void cancel_work_and_timers(struct nring_port *port)
{
	/* They can start one another, but none starts an earlier one after this. */
	mutex_lock(&port->lock);
	port->ending = true;
	mutex_unlock(&port->lock);
	nring_refill_end(port);
	nring_frame_timer_end(port);
	nring_bus_end(port);
	nring_send_end(port);
	nring_reader_end(port);
	nring_storage_end(port);
}

void nring_close(struct tty_struct *tty)
{
	struct nring_port *port = tty->disc_data;

	if (test_bit(TTY_HUPPING, &tty->flags))
		nring_reattach_after_hangup(port);
	nring_termios_want_breaks(port, false);
	nring_modem_lines_restore(tty);
	cancel_work_and_timers(port);
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	nring_packet_report_flush(tty);
	nring_registry_remove(port);
	nring_tap(tty, N_RING_EVENT_CLOSE);
	nring_offered_leave(port);
	if (nring_is_pty(tty))
		nring_pty_wakeup_end(port);

	down_write(&tty->termios_rwsem);
	if (port->shows_flusho)
		tty->termios.c_lflag &= ~FLUSHO;
	tty->disc_data = NULL;
	up_write(&tty->termios_rwsem);
	free_port(port);
}
