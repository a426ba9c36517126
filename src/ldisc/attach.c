// SPDX-License-Identifier: GPL-2.0
#include <linux/capability.h>
#include <linux/ratelimit.h>
#include <linux/slab.h>

#include "../ttycore/jobs.h"
#include "attach.h"
#include "gap.h"
#include "../ttycore/packet.h"
#include "../params.h"
#include "read.h"
#include "send.h"
#include "storage.h"

#define OVERLONG_LOG_INTERVAL	(10 * HZ)

static bool may_attach(struct tty_struct *tty)
{
	/* After a hangup this is whoever opens the tty next. Audited, they still cannot read. */
	bool returning = test_bit(TTY_HUPPED, &tty->flags) || test_bit(TTY_HUPPING, &tty->flags);

	if (READ_ONCE(nring_privileged_only) && !capable(CAP_SYS_ADMIN))
		return false;
	return returning || !nring_audited(tty);
}

static void init_locks(struct nring_port *port)
{
	mutex_init(&port->lock);
	mutex_init(&port->tail_lock);
	mutex_init(&port->read_lock);
	mutex_init(&port->settings_lock);

	/* A slave flushes its master's input under its lock, and never the other way round. */
	if (nring_is_pty(port->tty) && !nring_is_pty_master(port->tty))
		lockdep_set_subclass(&port->lock, SINGLE_DEPTH_NESTING);
}

static void init_port(struct nring_port *port, struct nring_storage *storage)
{
	struct tty_struct *tty = port->tty;

	init_locks(port);
	nring_compat_timer_setup(&port->read_timer, nring_read_timer_expired);
	nring_compat_timer_setup(&port->frame_timer, nring_gap_expired);
	INIT_WORK(&port->frame_work, nring_gap_work);
	INIT_WORK(&port->echo_work, nring_send_work);
	ratelimit_state_init(&port->overlong_log, OVERLONG_LOG_INTERVAL, 1);
	/* Or it would log how often it did not log. */
	ratelimit_set_flags(&port->overlong_log, RATELIMIT_MSG_ON_RELEASE);
	port->vtime_unit_us = N_RING_VTIME_UNIT_MAX_US;

	down_read(&tty->termios_rwsem);
	nring_term_init(&port->term, storage, &tty->termios);
	up_read(&tty->termios_rwsem);
	nring_port_derive(port);
}

static void free_port(struct nring_port *port, struct nring_storage *storage)
{
	nring_storage_free(storage);
	kvfree(port->term.frames);
	kfree(port->stage);
	kfree(port);
}

int nring_attach(struct tty_struct *tty)
{
	struct nring_storage storage = {};
	struct nring_port *port;

	if (!may_attach(tty)) {
		/* Or after a hangup, every open() by this user would fail the same way. */
		down_write(&tty->termios_rwsem);
		tty->termios.c_line = N_TTY;
		up_write(&tty->termios_rwsem);
		return -EPERM;
	}

	port = kzalloc(sizeof(*port), NRING_GFP);
	if (!port)
		return -ENOMEM;
	port->tty = tty;
	port->stage = kmalloc(NRING_STAGE_SIZE, NRING_GFP);
	if (!port->stage || nring_storage_alloc(&storage, nring_default_size)) {
		free_port(port, &storage);
		return -ENOMEM;
	}
	init_port(port, &storage);
	tty->disc_data = port;
	/* A driver may leave this set from an earlier close. */
	tty->closing = 0;

	/* The discipline before us may have left the sender held back. */
	tty_unthrottle(tty);
	return 0;
}

void nring_detach(struct tty_struct *tty)
{
	struct nring_port *port = tty->disc_data;
	struct nring_storage storage;

	/* The frame timer queues its work, and that work can start the read timer. */
	hrtimer_cancel(&port->frame_timer);
	cancel_work_sync(&port->frame_work);
	hrtimer_cancel(&port->read_timer);
	cancel_work_sync(&port->echo_work);
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	nring_packet_report_flush(tty);

	down_write(&tty->termios_rwsem);
	if (port->shows_flusho)
		tty->termios.c_lflag &= ~FLUSHO;
	tty->disc_data = NULL;
	up_write(&tty->termios_rwsem);

	nring_term_release(&port->term, &storage);
	free_port(port, &storage);
}
