// SPDX-License-Identifier: GPL-2.0
/*
 * Preloaded into ringctl, to lose a rare race on demand. The kernel may preempt
 * an ioctl that has already found its file alive; if the port is then hung up
 * and opened again, the call goes on to the discipline's new instance.
 *
 * That happens here once, to the request whose number is in the file ORDER.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define ORDER "/tmp/overtake"

static bool is_ordered(unsigned long request)
{
	FILE *order = fopen(ORDER, "re");
	unsigned long ordered;
	bool found;

	if (!order)
		return false;
	found = fscanf(order, "%lu", &ordered) == 1 && ordered == request;
	fclose(order);
	return found;
}

static int overtake(int fd, unsigned long request, void *argument)
{
	const char *path = ttyname(fd);
	int reopened, result, error;

	if (!path || syscall(SYS_ioctl, fd, TIOCVHANGUP))
		abort();
	reopened = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY);
	if (reopened < 0)
		abort();

	result = syscall(SYS_ioctl, reopened, request, argument);
	error = errno;
	close(reopened);
	unlink(ORDER);
	errno = error;
	return result;
}

int ioctl(int fd, unsigned long request, ...)
{
	void *argument;
	va_list rest;

	va_start(rest, request);
	argument = va_arg(rest, void *);
	va_end(rest);

	if (is_ordered(request))
		return overtake(fd, request, argument);
	return syscall(SYS_ioctl, fd, request, argument);
}
