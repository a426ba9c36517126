// SPDX-License-Identifier: GPL-2.0
/* ringctl set: change some settings of a live port, all or none. */
#include "commands/commands.h"
#include "port/check.h"
#include "port/reach.h"

int command_set(const char *name, struct arguments *arguments)
{
	struct changes *changes = &arguments->changes;
	struct n_ring_settings settings;
	struct line_format line;
	struct reach reach;
	enum status status;

	status = reach_find(&reach, name) ?: reach_require_on_ring(&reach);
	if (status)
		return status;
	line = reach_line(&reach);
	status = changes_resolve_for(changes, &reach.port, &line);
	if (status)
		return status;

	settings = reach.terminal.settings;
	changes_lay_over(changes, &settings);
	status = reach_set(&reach, &settings);
	if (status)
		return status;

	reach.terminal.settings = settings;
	check_terminal(reach.port.path, &reach.terminal);
	if (changes->given & (CHANGE_FRAME_GAP | CHANGE_FRAME_BREAK))
		check_canonical(reach.port.path, &reach.terminal);
	return STATUS_OK;
}
