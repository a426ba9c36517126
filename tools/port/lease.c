// SPDX-License-Identifier: GPL-2.0
/* Puts a port on n_ring for a while, and gives it back as it was found. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "port/batching.h"
#include "port/check.h"
#include "port/ldisc.h"
#include "port/lease.h"

/* A getty that stops beside us hangs the port up, but a faulty line may never cease to. */
#define GIVE_BACK_TRIES 5

/*
 * A change of discipline discards unread input, and going back does not return
 * it. So whatever the module may refuse is first tried on a pty of our own.
 */
static enum status rehearse(const struct changes *changes)
{
	struct port scratch = { .path = "a new pty" };
	enum status status;

	scratch.fd = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (scratch.fd < 0)
		return STATUS_OK;

	status = ldisc_attach_by_number(&scratch);
	if (!status)
		status = changes_apply(changes, &scratch);
	close(scratch.fd);
	return status;
}

static enum status attach_with(const struct port *port, const struct changes *changes)
{
	enum status status;

	status = ldisc_require_attachable(port) ?: rehearse(changes) ?: ldisc_attach(port);
	if (status)
		return status;

	status = changes_apply(changes, port);
	if (status && ldisc_is_attached(port))
		ldisc_detach(port);
	return status;
}

/* On failure the port is as it was, and there is no lease to end. */
enum status lease_begin(struct lease *lease, const struct port *port, struct changes *changes)
{
	enum status status;

	*lease = (struct lease){ .was_attached = ldisc_is_attached(port) };

	status = changes_resolve(changes, port);
	if (status)
		return status;

	if (lease->was_attached) {
		status = settings_get(port, &lease->old_settings);
		if (!status && changes->given)
			status = changes_apply(changes, port);
	} else {
		status = attach_with(port, changes);
	}
	if (!status)
		status = settings_get(port, &lease->settings);
	if (status)
		return status;

	if (!lease->was_attached)
		lease->old_trigger = batching_lower_trigger(port, lease->settings.frame_gap_us);
	check_open_port(port);
	lease->changed = changes->given;
	return STATUS_OK;
}

static enum status give_back(const struct lease *lease, const struct port *port)
{
	struct changes undo = { .given = lease->changed, .values = lease->old_settings };

	if (!ldisc_is_attached(port))
		return STATUS_OK;
	if (!lease->was_attached)
		return ldisc_detach(port);
	return undo.given ? changes_apply(&undo, port) : STATUS_OK;
}

enum status lease_end(const struct lease *lease, struct port *port)
{
	enum status status = STATUS_OK;

	/* A UART that someone else holds comes back from a hangup still on n_ring. */
	for (int tries = 0; tries < GIVE_BACK_TRIES && port_revive(port); tries++) {
		status = give_back(lease, port);
		if (!port_hung_up(port))
			break;
	}
	batching_restore_trigger(port, lease->old_trigger);
	return status;
}
