// SPDX-License-Identifier: GPL-2.0
/* Preloaded into ringctl: refuses settings and rules, as a module does that lacks one of them. */
#include <errno.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/n_ring_control.h>

int ioctl(int fd, unsigned long request, ...)
{
	void *argument;
	va_list args;

	if (request == N_RING_SET_SETTINGS || request == N_RING_CTL_SET_RULES) {
		errno = EINVAL;
		return -1;
	}
	va_start(args, request);
	argument = va_arg(args, void *);
	va_end(args);
	return syscall(SYS_ioctl, fd, request, argument);
}
