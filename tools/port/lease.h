/* SPDX-License-Identifier: GPL-2.0 */
/* Putting a port on n_ring for a while, and giving it back as it was found. */
#ifndef RINGCTL_LEASE_H
#define RINGCTL_LEASE_H

#include "port/settings.h"

/**
 * struct lease - what to put back
 * @was_attached: the port was on n_ring already, so it stays there
 * @old_settings: the settings that it had then
 * @changed: CHANGE_* for those of them that we changed
 * @old_trigger: the FIFO trigger level that we lowered, or 0
 * @settings: the settings with which the lease began
 */
struct lease {
	bool was_attached;
	struct n_ring_settings old_settings;
	unsigned int changed;
	unsigned int old_trigger;
	struct n_ring_settings settings;
};

enum status lease_begin(struct lease *lease, const struct port *port, struct changes *changes);
enum status lease_end(const struct lease *lease, struct port *port);

#endif
