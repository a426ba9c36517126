// SPDX-License-Identifier: GPL-2.0
/* ringctl attach: put a port on n_ring as the options and its conf file say, and hold it. */
#include <signal.h>

#include "commands/commands.h"
#include "holder/hold.h"
#include "port/ldisc.h"
#include "port/lease.h"
#include "process/service.h"
#include "process/stop.h"
#include "rules/hardware.h"

/* The command line's settings beat the file's. */
static struct changes combine(struct changes file, const struct changes *given)
{
	changes_lay_over(given, &file.values);
	file.given |= given->given;
	if (given->given & CHANGE_FRAME_GAP)
		file.modbus_gap = given->modbus_gap;
	return file;
}

/* STTY comes first, since the Modbus gap depends on the speed. */
static enum status begin(struct lease *lease, const struct port *port, const struct conf *conf,
			 struct changes changes)
{
	struct termios2 found;
	enum status status;

	if (!*conf->stty)
		return lease_begin(lease, port, &changes);

	status = ldisc_is_attached(port) ? STATUS_OK : ldisc_require_attachable(port);
	if (!status)
		status = port_get_termios(port, &found);
	if (status)
		return status;

	status = conf_apply_stty(conf, port) ?: lease_begin(lease, port, &changes);
	if (status)
		ioctl(port->fd, TCSETS2, &found);
	return status;
}

static enum status announce(const struct port *port, const struct lease *lease, bool background)
{
	bool managed;

	if (lease->was_attached)
		note("%s was on n_ring already; holding it as well", port->path);
	managed = service_notify_ready();
	if (background)
		return service_enter_background();
	if (!managed && !lease->was_attached)
		note("%s is on n_ring; holding it until ^C, or: ringctl detach %s", port->path,
		     port->path);
	return STATUS_OK;
}

int command_attach(struct port *port, struct arguments *arguments)
{
	enum status status = STATUS_OK, ending;
	struct conf conf = { };
	struct holder holder;
	struct lease lease;

	stop_catch_signals();
	/* Holding one's own terminal can only be done from the background. */
	signal(SIGTTOU, SIG_IGN);
	port_become_holder(port);

	if (arguments->config)
		status = conf_load(&conf, arguments->config, port->path);
	if (!status)
		status = begin(&lease, port, &conf, combine(conf.changes, &arguments->changes));
	if (status)
		return status;

	holder = holder_of(port, &lease.settings, &conf);
	status = announce(port, &lease, arguments->background) ?: hold(&holder);
	ending = hardware_end_lease(&lease, port);
	return status ?: ending;
}
