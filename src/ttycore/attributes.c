// SPDX-License-Identifier: GPL-2.0
/* Reading a serial port's sysfs attributes from within the kernel. */
#include <linux/device.h>
#include <linux/gfp.h>
#include <linux/sysfs.h>

#include "../compat.h"
#include "attributes.h"
#include "kind.h"

/* From Linux 6.5 the serial core puts two devices between a tty and its UART. */
#define UART_ANCESTORS	3

/* Not for a tty's own device, which leaves sysfs before its port is hung up. */
static bool has_entry(struct device *device, const char *name)
{
	struct kernfs_node *entry = sysfs_get_dirent(device->kobj.sd, name);

	sysfs_put(entry);
	return entry;
}

static struct attribute *find(const struct attribute_group *const *groups, const char *name)
{
	struct attribute **attribute;

	for (; groups && *groups; groups++)
		for (attribute = (*groups)->attrs; attribute && *attribute; attribute++)
			if (!strcmp((*attribute)->name, name))
				return *attribute;
	return NULL;
}

/* 0 if there is no such number. */
static u32 read_number(struct device *device, const struct attribute_group *const *groups,
		       const char *name, char *page)
{
	struct attribute *attribute = find(groups, name);
	u32 number;

	if (!attribute || nring_compat_show(device, attribute, page) <= 0)
		return 0;
	return kstrtou32(page, 10, &number) ? 0 : number;
}

static bool read_adapter(struct device *port, struct nring_hardware *hardware, char *page)
{
	bool bound;

	/* This keeps the driver bound. Whoever unbinds it may be waiting for us. */
	if (!device_trylock(port))
		return false;
	bound = port->driver;
	if (bound)
		strscpy(hardware->usb_driver, port->driver->name, sizeof(hardware->usb_driver));
	/* The driver hides it for chips that have no timer. */
	if (bound && has_entry(port, "latency_timer"))
		hardware->latency_timer = read_number(port, port->driver->dev_groups,
						      "latency_timer", page);
	device_unlock(port);
	return bound;
}

static void read_uart(struct device *device, struct nring_hardware *hardware, char *page)
{
	int depth;

	hardware->type = read_number(device, device->groups, "type", page);
	hardware->xmit_fifo_size = read_number(device, device->groups, "xmit_fifo_size", page);
	hardware->rx_trig_bytes = read_number(device, device->groups, "rx_trig_bytes", page);
	for (depth = 0; hardware->type && depth < UART_ANCESTORS && device->parent; depth++) {
		device = device->parent;
		hardware->rx_dma |= has_entry(device, "dma:rx");
	}
}

/*
 * Fills in @hardware, which starts zeroed. False if that cannot be done now. The
 * caller keeps the discipline from closing, and so a removal from getting past its hangup.
 */
bool nring_attributes_read(struct tty_struct *tty, struct nring_hardware *hardware)
{
	struct device *device = tty->dev;
	bool done = true;
	char *page;

	if (!device || !tty_port_initialized(tty->port) || !device_is_registered(device))
		return false;
	if (!strcmp(tty->driver->name, "ttyACM")) {
		strscpy(hardware->usb_driver, "cdc_acm", sizeof(hardware->usb_driver));
		return true;
	}

	page = (char *)__get_free_page(GFP_KERNEL | __GFP_NORETRY | __GFP_NOWARN);
	if (!page)
		return false;
	if (tty->driver->major == USB_SERIAL_MAJOR)
		done = read_adapter(device->parent, hardware, page);
	else
		read_uart(device, hardware, page);
	free_page((unsigned long)page);
	return done;
}
