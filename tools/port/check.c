// SPDX-License-Identifier: GPL-2.0
/* Warns of settings that undo each other, or that the hardware cannot honour. */
#include <stdio.h>
#include <unistd.h>

#include "port/batching.h"
#include "port/check.h"

bool terminal_has_wire(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/tty/%s/device", name);
	return !access(path, F_OK);
}

static void check_combination(const struct plan *plan)
{
	const struct n_ring_settings *settings = &plan->settings;
	bool has_turnaround = settings->turnaround_us || (settings->flags & N_RING_TURNAROUND_MODBUS);

	if ((settings->flags & N_RING_DATAGRAM) && !settings_make_frames(settings))
		note("warning: --datagram does nothing for %s without frames; add --frame-gap or --frame-break on",
		     plan->label);
	if ((settings->rx_batch || settings->rx_latency_us) && !settings->frame_gap_us &&
	    !has_turnaround && !(settings->flags & N_RING_DROP_OWN_ECHO))
		note("warning: %s does nothing for %s while no silence is timed; add --frame-gap",
		     settings->rx_batch ? "--rx-batch" : "--rx-latency", plan->label);
	if ((settings->flags & N_RING_BREAK_STARTS_FRAME) && !plan->has_wire)
		note("warning: --frame-break does nothing for %s, since only a serial port receives breaks",
		     plan->label);
}

void check_plan(const struct plan *plan)
{
	unsigned int gap_us = plan->settings.frame_gap_us;
	struct port port;

	check_combination(plan);
	if (!gap_us || !plan->has_wire || !plan->line.baud)
		return;
	if (*plan->name && !port_find(&port, plan->name))
		batching_warn_for(&port, &plan->line, gap_us);
}

/* For one that is open on n_ring. */
void check_terminal(const char *path, const struct n_ring_terminal *terminal)
{
	check_plan(&(struct plan){
		.label = path,
		.name = terminal->name,
		.has_wire = terminal_has_wire(terminal->name),
		.line = line_format_of(terminal->speed, terminal->cflag),
		.settings = terminal->settings,
	});
}

/* Apart from the rest, since a program that is yet to come sets its own mode. */
void check_canonical(const char *path, const struct n_ring_terminal *terminal)
{
	if (settings_make_frames(&terminal->settings) && (terminal->flags & N_RING_TERMINAL_CANONICAL))
		note("%s does nothing while %s is in canonical mode; to leave it: stty -F %s raw -echo",
		     terminal->settings.frame_gap_us ? "the frame gap" : "--frame-break", path, path);
}

void check_open_port(const struct port *port)
{
	struct n_ring_terminal terminal;

	if (!port_query(port, N_RING_GET_TERMINAL, &terminal))
		check_terminal(port->path, &terminal);
}
