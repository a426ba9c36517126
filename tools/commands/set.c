// SPDX-License-Identifier: GPL-2.0
/* ringctl set: change some settings of a live port, all or none. */
#include "port/batching.h"
#include "commands/commands.h"
#include "port/ldisc.h"

int command_set(struct port *port, struct arguments *arguments)
{
	struct changes *changes = &arguments->changes;
	enum status status;

	status = ldisc_require_attached(port);
	if (!status)
		status = changes_resolve(changes, port);
	if (!status)
		status = changes_apply(changes, port);
	if (!status)
		batching_warn(port, changes->values.frame_gap_us);
	return status;
}
