// SPDX-License-Identifier: GPL-2.0
#include <linux/uaccess.h>

#include "../ttycore/jobs.h"
#include "flow.h"
#include "ioctl.h"
#include "send.h"
#include "settings.h"
#include "termios.h"

static int copy_out(void __user *to, const void *from, size_t size)
{
	return copy_to_user(to, from, size) ? -EFAULT : 0;
}

static int get_settings(struct nring_port *port, void __user *to)
{
	struct n_ring_settings settings;

	nring_settings_get(port, &settings);
	return copy_out(to, &settings, sizeof(settings));
}

static int set_settings(struct nring_port *port, const void __user *from)
{
	struct n_ring_settings settings;
	int ret = nring_may_configure(port->tty);

	if (ret)
		return ret;
	if (copy_from_user(&settings, from, sizeof(settings)))
		return -EFAULT;
	return nring_settings_set(port, &settings);
}

static int get_counters(struct nring_port *port, void __user *to)
{
	struct n_ring_counters counters;

	mutex_lock(&port->lock);
	counters = port->term.counters;
	counters.echo_dropped = port->term.echo.dropped;
	mutex_unlock(&port->lock);
	return copy_out(to, &counters, sizeof(counters));
}

static int get_frame_info(struct nring_port *port, void __user *to)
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

static int get_waiting(struct nring_port *port, int __user *to)
{
	int waiting;

	nring_lock_both(port);
	waiting = nring_term_waiting(&port->term);
	nring_unlock_both(port);
	return put_user(waiting, to);
}

static int control_flow(struct nring_port *port, unsigned long action)
{
	int ret = n_tty_ioctl_helper(port->tty, TCXONC, action);

	if (ret)
		return ret;
	mutex_lock(&port->lock);
	if (action == TCOOFF)
		nring_flow_output_stopped(port);
	else if (action == TCOON)
		nring_send_echo(port);
	else
		port->flow_char_queued = false;
	mutex_unlock(&port->lock);
	return 0;
}

int nring_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct nring_port *port = tty->disc_data;
	void __user *user = (void __user *)arg;
	int ret;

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
	case TIOCINQ:
		return get_waiting(port, user);
	case TIOCOUTQ:
		return put_user(tty_chars_in_buffer(tty), (int __user *)user);
	case TCXONC:
		return control_flow(port, arg);
	default:
		/* The tty core's termios and flush ioctls, which any discipline may use. */
		ret = n_tty_ioctl_helper(tty, cmd, arg);
		nring_termios_check(port);
		return ret;
	}
}
