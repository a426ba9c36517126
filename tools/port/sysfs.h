/* SPDX-License-Identifier: GPL-2.0 */
/* Where sysfs describes a character device. */
#ifndef RINGCTL_SYSFS_H
#define RINGCTL_SYSFS_H

#include <stdio.h>
#include <sys/sysmacros.h>
#include <sys/types.h>

#define SYSFS_DEVICES "/sys/dev/char"

/* Returned by value. */
struct attribute {
	char path[128];
};

/* An empty @name gives the device's own directory. A pty has none. */
static inline struct attribute sysfs_attribute(dev_t device, const char *name)
{
	struct attribute attribute;

	snprintf(attribute.path, sizeof(attribute.path), SYSFS_DEVICES "/%u:%u/%s", major(device),
		 minor(device), name);
	return attribute;
}

/* The same by the kernel's name for a @terminal. */
static inline struct attribute tty_attribute(const char *terminal, const char *name)
{
	struct attribute attribute;

	snprintf(attribute.path, sizeof(attribute.path), "/sys/class/tty/%.64s/%s", terminal, name);
	return attribute;
}

#endif
