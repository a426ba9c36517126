// SPDX-License-Identifier: GPL-2.0
/* Our own ioctls, and those that the tty core leaves to a discipline. */
#include <linux/uaccess.h>

#include "../ttycore/jobs.h"
#include "../watch/tap.h"
#include "describe.h"
#include "flow.h"
#include "flush.h"
#include "ioctl.h"
#include "send.h"
#include "serial/breaks.h"
#include "serial/bus.h"
#include "serial/pacing.h"
#include "settings.h"
#include "termios.h"

static int copy_out(void __user *to, const void *from, size_t size)
{
	return copy_to_user(to, from, size) ? -EFAULT : 0;
}

static noinline int get_settings(struct nring_port *port, void __user *to)
{
	struct n_ring_settings settings;

	mutex_lock(&port->lock);
	nring_describe_settings(port, &settings);
	mutex_unlock(&port->lock);
	return copy_out(to, &settings, sizeof(settings));
}

static noinline int set_settings(struct nring_port *port, const void __user *from)
{
	struct n_ring_settings settings;
	int ret = nring_may_configure(port->tty);

	if (ret)
		return ret;
	if (copy_from_user(&settings, from, sizeof(settings)))
		return -EFAULT;
	return nring_settings_set(port, &settings);
}

static noinline int get_counters(struct nring_port *port, void __user *to)
{
	struct n_ring_counters counters;

	mutex_lock(&port->lock);
	nring_describe_counters(port, &counters);
	mutex_unlock(&port->lock);
	return copy_out(to, &counters, sizeof(counters));
}

static noinline int get_frame_info(struct nring_port *port, void __user *to)
{
	struct n_ring_frame_info info = {};
	const struct nring_frames *frames;

	mutex_lock(&port->tail_lock);
	frames = port->term.frames;
	if (frames) {
		info.first_ns = frames->reading.first_ns;
		info.last_ns = frames->reading.last_ns;
		info.length = frames->reading.length;
		info.flags = frames->reading.flags;
		info.unread = frames->unread;
	}
	mutex_unlock(&port->tail_lock);
	return info.length ? copy_out(to, &info, sizeof(info)) : -ENODATA;
}

static noinline int get_terminal(struct nring_port *port, void __user *to)
{
	struct n_ring_terminal terminal = {};

	nring_describe(port, &terminal);
	return copy_out(to, &terminal, sizeof(terminal));
}

static int send_flow_char(struct nring_port *port, unsigned long action)
{
	unsigned int index = action == TCIOFF ? VSTOP : VSTART;
	bool sent = false;

	mutex_lock(&port->lock);
	nring_flow_forget_char(&port->flow);
	/* Stopped output is started for that one byte, and held echo must not slip out with it. */
	if (READ_ONCE(port->tty->flow.stopped) && !port->tty->ops->send_xchar)
		nring_sender_park(&port->sender);
	if (port->termios.c_cc[index] != __DISABLED_CHAR) {
		nring_bus_sends_flow_char(port, index);
		if (nring_tapping())
			nring_tap_output(port->tty, &port->termios.c_cc[index], 1, false, false);
		sent = port->pacing &&
		       nring_pacing_send_flow_char(port->pacing, port->termios.c_cc[index]);
	}
	mutex_unlock(&port->lock);
	return sent ? 0 : n_tty_ioctl_helper(port->tty, TCXONC, action);
}

static int control_flow(struct nring_port *port, unsigned long action)
{
	int ret;

	if (action == TCIOFF || action == TCION)
		return nring_may_configure(port->tty) ?: send_flow_char(port, action);

	ret = n_tty_ioctl_helper(port->tty, TCXONC, action);
	if (ret)
		return ret;
	mutex_lock(&port->lock);
	nring_tap(port->tty, action == TCOOFF ? N_RING_EVENT_STOP : N_RING_EVENT_START);
	if (action == TCOOFF)
		nring_flow_output_stopped(port);
	else
		nring_send_echo(port);
	mutex_unlock(&port->lock);
	return 0;
}

static void flush_output(struct nring_port *port)
{
	mutex_lock(&port->lock);
	nring_sender_park(&port->sender);
	nring_pacing_flush(port);
	nring_bus_flushes(port);
	nring_tap(port->tty, N_RING_EVENT_FLUSH_OUTPUT);
	mutex_unlock(&port->lock);
	/* Not under our lock: a pty's driver takes the other end's flip lock. */
	tty_driver_flush_buffer(port->tty);
	if (nring_is_pty(port->tty))
		nring_pty_flush_far(port);
}

static noinline int flush(struct nring_port *port, unsigned long queues)
{
	int ret = nring_may_configure(port->tty);

	if (ret)
		return ret;
	if (queues != TCIFLUSH && queues != TCOFLUSH && queues != TCIOFLUSH)
		return -EINVAL;
	if (queues != TCOFLUSH) {
		/* Only tested here. */
		if (unlikely(data_race(port->term.own_echo)))
			nring_bus_input_was_flushed(port);
		nring_flush_buffer(port->tty);
		if (nring_is_pty(port->tty))
			nring_flow_wake_far_writer(port->tty);
	}
	if (queues != TCIFLUSH)
		flush_output(port);
	return 0;
}

static noinline int changing_ioctl(struct nring_port *port, unsigned int cmd, unsigned long arg)
{
	int ret = tty_mode_ioctl(port->tty, cmd, arg);

	nring_termios_check(port);
	return ret;
}

/* The tty core's termios ioctls, which any discipline may use. */
static __always_inline int core_ioctl(struct nring_port *port, unsigned int cmd, unsigned long arg)
{
	return cmd == TCGETS ? tty_mode_ioctl(port->tty, cmd, arg) : changing_ioctl(port, cmd, arg);
}

static noinline int serial_ioctl(struct nring_port *port, unsigned int cmd, unsigned long arg)
{
	int ret;

	if (nring_breaks_around_ioctl(&port->breaks, 1))
		nring_termios_update_breaks(port);
	ret = core_ioctl(port, cmd, arg);
	if (nring_breaks_around_ioctl(&port->breaks, -1))
		nring_termios_update_breaks(port);
	return ret;
}

static __always_inline int mode_ioctl(struct nring_port *port, unsigned int cmd, unsigned long arg)
{
	return port->breaks.possible ? serial_ioctl(port, cmd, arg) : core_ioctl(port, cmd, arg);
}

static noinline int other_ioctl(struct nring_port *port, unsigned int cmd, unsigned long arg)
{
	void __user *user = (void __user *)arg;

	nring_termios_check(port);
	switch (cmd) {
	case N_RING_GET_SETTINGS:
		return get_settings(port, user);
	case N_RING_SET_SETTINGS:
		return set_settings(port, user);
	case N_RING_GET_COUNTERS:
		return get_counters(port, user);
	case N_RING_GET_FRAME_INFO:
		return get_frame_info(port, user);
	case N_RING_GET_TERMINAL:
		return get_terminal(port, user);
	case TIOCINQ:
		return put_user(nring_describe_readable(port), (int __user *)user);
	case TIOCOUTQ:
		return put_user(tty_chars_in_buffer(port->tty), (int __user *)user);
	case TCXONC:
		return control_flow(port, arg);
	default:
		return mode_ioctl(port, cmd, arg);
	}
}

int nring_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct nring_port *port = tty->disc_data;

	/* These are frequent, and do not depend on our copy of the termios. */
	switch (cmd) {
	case TCGETS:
	case TCSETS:
	case TCSETSW:
		return mode_ioctl(port, cmd, arg);
	case TCFLSH:
		return flush(port, arg);
	default:
		return other_ioctl(port, cmd, arg);
	}
}
