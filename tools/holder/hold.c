// SPDX-License-Identifier: GPL-2.0
/* Holds a port open, undoes what hangups do to it, and stands in for its last close. */
#include <errno.h>
#include <fcntl.h>
#include <linux/n_ring_control.h>
#include <linux/tty.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "holder/stty.h"
#include "holder/hold.h"
#include "port/advice.h"
#include "port/ldisc.h"
#include "process/stop.h"

/* Nothing announces a change of discipline or settings, so we also look. */
#define LOOK_INTERVAL_MS	500
/* A close is announced just before it takes effect, so look again soon. */
#define EXCLUSIVE_INTERVAL_MS	100
/* Keeps a port that hangs up again at once from making us spin. */
#define RETRY_PAUSE_MS		100

/* A program that changed something closes the port or the control device when it is done. */
static int watch_for_closes(const struct port *port)
{
	int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);

	if (fd >= 0) {
		inotify_add_watch(fd, port->path, IN_CLOSE);
		inotify_add_watch(fd, N_RING_CONTROL_PATH, IN_CLOSE);
	}
	return fd;
}

static void wait_for_news(const struct holder *holder, int timeout_ms)
{
	/* Asking the port for no events leaves only its hangup. */
	struct pollfd watches[] = {
		{ .fd = holder->port->fd },
		{ .fd = holder->closes, .events = POLLIN },
	};
	char events[1024];

	stop_poll(watches, ARRAY_SIZE(watches), timeout_ms);
	while (read(holder->closes, events, sizeof(events)) > 0)
		;
}

/* False unless it is on n_ring. The module of version 1.0 tells only the settings. */
static bool look(const struct port *port, struct n_ring_terminal *terminal)
{
	if (!ldisc_is_attached(port))
		return false;
	if (!port_query(port, N_RING_GET_TERMINAL, terminal))
		return true;
	*terminal = (struct n_ring_terminal){ };
	return !port_query(port, N_RING_GET_SETTINGS, &terminal->settings);
}

static __u64 instance_of(const struct port *port)
{
	struct n_ring_terminal terminal;

	return look(port, &terminal) ? terminal.instance : 0;
}

/* Ends exclusive mode if nobody else has the port. Returns whether it goes on. */
static bool tend_exclusive_mode(const struct port *port)
{
	unsigned int own_share = port->access == IOCTLS_ONLY ? 0 : 1;
	struct n_ring_terminal terminal;
	int exclusive;

	/* In this order, or the mode could be that of a program which came after the count. */
	if (ioctl(port->fd, TIOCGEXCL, &exclusive) || !exclusive ||
	    port_query(port, N_RING_GET_TERMINAL, &terminal))
		return false;
	if (terminal.users > own_share)
		return true;
	ioctl(port->fd, TIOCNXCL);
	return false;
}

/* A hangup forgets the settings, and so does a TIOCSETD that fails: n_ring starts anew. */
static enum status keep_settings(struct holder *holder, const struct n_ring_terminal *terminal)
{
	bool restarted = holder->instance && holder->instance != terminal->instance;
	enum status status;

	holder->instance = terminal->instance;
	if (!restarted) {
		holder->settings = terminal->settings;
		return STATUS_OK;
	}
	status = settings_set(holder->port, &holder->settings);
	return port_hung_up(holder->port) ? STATUS_OK : status;
}

static enum status restore(struct holder *holder)
{
	const struct port *port = holder->port;
	enum status status;

	status = ldisc_is_attached(port) ? STATUS_OK : ldisc_attach_by_number(port);
	holder->instance = instance_of(port);
	if (!status)
		status = settings_set(port, &holder->settings);
	if (!status && stty_was_undone(port))
		status = conf_apply_stty(holder->conf, port);
	return status;
}

static enum status recover(struct holder *holder)
{
	struct port *port = holder->port;
	enum status status;

	while (!stop_requested()) {
		if (port_reopen(port)) {
			if (errno == EINTR)
				continue;
			if (errno == ENOENT || errno == ENODEV || errno == ENXIO || errno == EIO)
				return fail(STATUS_BAD_DEVICE, "%s has gone", port->path);
			return port_fail_open(port);
		}

		status = restore(holder);
		/* A getty and then login hang the line up in quick succession. */
		if (status != STATUS_BAD_DEVICE && !port_hung_up(port))
			return status;
		stop_poll(NULL, 0, RETRY_PAUSE_MS);
	}
	return STATUS_OK;
}

static void say_who_took(const struct port *port, int number)
{
	if (number == N_TTY)
		note("%s went back to n_tty; no longer holding it", port->path);
	else
		note("another program put %s on %s (%d); no longer holding it. To have n_ring whenever no program wants another discipline, as root: ringctl enable %s",
		     port->path, ldisc_numbered(number).name, number,
		     advice_target(port->path));
}

/* Before anyone is told that the port is ready, so that nothing they do to it is missed. */
struct holder holder_of(struct port *port, const struct n_ring_settings *settings,
			const struct conf *conf)
{
	return (struct holder){ port, conf, *settings, instance_of(port), watch_for_closes(port) };
}

/* Returns when signalled, or when the port is taken or gone. */
enum status hold(struct holder *holder)
{
	const struct port *port = holder->port;
	struct n_ring_terminal terminal;
	enum status status = STATUS_OK;

	while (!status && !stop_requested()) {
		if (look(port, &terminal)) {
			status = keep_settings(holder, &terminal);
			if (!status)
				wait_for_news(holder, tend_exclusive_mode(port) ?
					      EXCLUSIVE_INTERVAL_MS : LOOK_INTERVAL_MS);
		} else {
			int number = ldisc_of(port);

			if (!port_hung_up(port)) {
				say_who_took(port, number);
				break;
			}
			status = recover(holder);
		}
	}
	return status;
}
