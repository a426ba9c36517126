// SPDX-License-Identifier: GPL-2.0
/* Reports readiness to a service manager, or goes into the background. */
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "process/service.h"

/*
 * Returns whether there is a service manager to tell. The protocol of
 * sd_notify(3) is one datagram: not worth a library.
 */
bool service_notify_ready(void)
{
	static const char ready[] = "READY=1";
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *name = getenv("NOTIFY_SOCKET");
	int fd;

	if (!name || strlen(name) >= sizeof(address.sun_path))
		return false;
	memcpy(address.sun_path, name, strlen(name));
	if (name[0] == '@')
		address.sun_path[0] = '\0';

	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0 || sendto(fd, ready, strlen(ready), 0, (struct sockaddr *)&address,
			     offsetof(struct sockaddr_un, sun_path) + strlen(name)) < 0)
		note("cannot tell the service manager that the port is ready: %m");
	if (fd >= 0)
		close(fd);
	return true;
}

/* Returns in a child. The directory is kept, as the port's name may be relative. */
enum status service_enter_background(void)
{
	if (daemon(1, 0))
		return fail(STATUS_FAILED, "cannot go into the background: %m");
	report_to_syslog();
	return STATUS_OK;
}
