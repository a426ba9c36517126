/* SPDX-License-Identifier: GPL-2.0 */
/* The one check for settings that are accepted, but cannot do what was meant. */
#ifndef RINGCTL_CHECK_H
#define RINGCTL_CHECK_H

#include "port/settings.h"

/**
 * struct plan - settings, and the terminal that has them or is to have them
 * @label: what the user calls it
 * @name: the kernel's name for it; empty for a class, or a device that is not there
 * @has_wire: its bytes take time, as a pty's do not
 * @is_virtual: it is a pty or a virtual console
 * @line: its speed, or 0 if that is not known, and its format
 * @settings: with a Modbus gap worked out
 */
struct plan {
	const char *label;
	const char *name;
	bool has_wire;
	bool is_virtual;
	struct line_format line;
	struct n_ring_settings settings;
};

bool terminal_has_wire(const char *name);
unsigned int plan_shortest_gap_us(const struct plan *plan);
void check_gap(const struct plan *plan);
void check_plan(const struct plan *plan);
void check_terminal(const char *path, const struct n_ring_terminal *terminal);
void check_canonical(const char *path, const struct n_ring_terminal *terminal);
void check_open_port(const struct port *port);

#endif
