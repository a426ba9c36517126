// SPDX-License-Identifier: GPL-2.0
/* ringctl detach: return a port to n_tty. Whoever holds it notices, and ends. */
#include "commands/commands.h"
#include "port/reach.h"

int command_detach(const char *name, struct arguments *arguments)
{
	return reach_detach(name);
}
