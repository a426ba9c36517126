// SPDX-License-Identifier: GPL-2.0
/* Warns of settings that undo each other, or that the hardware cannot honour. */
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "port/batching.h"
#include "port/check.h"
#include "port/sysfs.h"

bool terminal_has_wire(const char *name)
{
	struct attribute type = tty_attribute(name, "type");

	/* The kernel keeps UARTs that the machine does not have, and gives them type 0. */
	return !access(tty_attribute(name, "device").path, F_OK) &&
	       (access(type.path, F_OK) || batching_read(type.path));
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
	if ((settings->flags & N_RING_BREAK_STARTS_FRAME) && plan->is_virtual)
		note("warning: --frame-break does nothing for %s, since only a serial port receives breaks",
		     plan->label);
}

static bool find_hardware(const struct plan *plan, struct port *port)
{
	struct stat node;

	snprintf(port->path, sizeof(port->path), "/dev/%s", plan->name);
	if (!*plan->name || !plan->has_wire || !plan->line.baud || stat(port->path, &node))
		return false;
	port->device = node.st_rdev;
	return true;
}

/* The shortest silence that is sure to end a frame; 0 if there is no gap, or no telling. */
unsigned int plan_shortest_gap_us(const struct plan *plan)
{
	struct port port;

	if (!plan->settings.frame_gap_us || !find_hardware(plan, &port))
		return 0;
	return batching_shortest_gap_us(&port, &plan->line, &plan->settings);
}

void check_gap(const struct plan *plan)
{
	unsigned int gap_us = plan->settings.frame_gap_us;
	struct port port;

	if (!gap_us || !plan->has_wire || !plan->line.baud)
		return;
	if (find_hardware(plan, &port))
		batching_warn_about(&port, &plan->line, &plan->settings);
	else
		batching_warn_of_short_gap(plan->label, &plan->line, gap_us);
}

void check_plan(const struct plan *plan)
{
	check_combination(plan);
	check_gap(plan);
}

/* For one that is open on n_ring. */
void check_terminal(const char *path, const struct n_ring_terminal *terminal)
{
	check_plan(&(struct plan){
		.label = path,
		.name = terminal->name,
		.has_wire = terminal_has_wire(terminal->name),
		.is_virtual = starts_with(terminal->name, "pts"),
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
