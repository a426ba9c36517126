// SPDX-License-Identifier: GPL-2.0
/* ringctl detach: return a port to n_tty. Whoever holds it notices, and ends. */
#include "commands/commands.h"
#include "port/ldisc.h"

int command_detach(struct port *port, struct arguments *arguments)
{
	return ldisc_require_attached(port) ?: ldisc_detach(port);
}
