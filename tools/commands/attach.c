// SPDX-License-Identifier: GPL-2.0
/* ringctl attach: hold a port on n_ring, through hangups, until told to stop. */
#include <errno.h>
#include <signal.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "commands/commands.h"
#include "port/ldisc.h"
#include "port/lease.h"
#include "process/service.h"
#include "process/stop.h"

/* Nothing announces a change of discipline or settings, so we also look. */
#define LOOK_INTERVAL_MS	1000
/* Keeps a port that hangs up again at once from making us spin. */
#define RETRY_PAUSE_MS		100

/*
 * "ringctl set" and "ringctl detach" close the port when they are done, which is
 * the moment to look. -1 will do: poll() skips it, and the interval remains.
 */
static int watch_for_closes(const struct port *port)
{
	int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);

	if (fd >= 0)
		inotify_add_watch(fd, port->path, IN_CLOSE);
	return fd;
}

static void wait_for_news(const struct port *port, int closes)
{
	/* Asking the port for no events leaves only its hangup. */
	struct pollfd watches[] = { { .fd = port->fd }, { .fd = closes, .events = POLLIN } };
	char events[1024];

	stop_poll(watches, ARRAY_SIZE(watches), LOOK_INTERVAL_MS);
	while (read(closes, events, sizeof(events)) > 0)
		;
}

static enum status recover(struct port *port, const struct n_ring_settings *settings)
{
	enum status status;

	while (!stop_requested()) {
		if (port_reopen(port)) {
			if (errno == EINTR)
				continue;
			if (errno == ENOENT || errno == ENODEV || errno == ENXIO || errno == EIO)
				return fail(STATUS_BAD_DEVICE, "%s has gone", port->path);
			return port_fail_open(port);
		}

		status = ldisc_attach(port);
		if (!status)
			status = settings_set(port, settings);
		/* A getty and then login hang the line up in quick succession. */
		if (status != STATUS_BAD_DEVICE && !port_hung_up(port))
			return status;
		stop_poll(NULL, 0, RETRY_PAUSE_MS);
	}
	return STATUS_OK;
}

static enum status hold(struct port *port, struct n_ring_settings settings)
{
	int closes = watch_for_closes(port);
	enum status status = STATUS_OK;
	struct n_ring_settings latest;

	while (!status && !stop_requested()) {
		/* A hangup forgets the settings, so keep up with changes to them. */
		if (ldisc_is_attached(port) && !port_query(port, N_RING_GET_SETTINGS, &latest)) {
			settings = latest;
			wait_for_news(port, closes);
		} else if (port_hung_up(port)) {
			status = recover(port, &settings);
		} else {
			break;
		}
	}
	return status;
}

int command_attach(struct port *port, struct arguments *arguments)
{
	enum status status, ending;
	struct lease lease;

	stop_catch_signals();
	/* Holding one's own terminal can only be done from the background. */
	signal(SIGTTOU, SIG_IGN);

	status = lease_begin(&lease, port, &arguments->changes);
	if (status)
		return status;
	if (lease.was_attached)
		note("%s was on n_ring already; holding it as well", port->path);

	service_notify_ready();
	if (arguments->background)
		status = service_enter_background();
	if (!status)
		status = hold(port, lease.settings);

	ending = lease_end(&lease, port);
	return status ?: ending;
}
