/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What kind of terminal a tty is.
 *
 * The devpts functions lean on a master's driver_data being its mount's
 * s_fs_info. If that changed, no pty could be found through the control device.
 * The list of drivers that flag whole transfers is from their sources; one that
 * is missing has each NUL in such a transfer taken for a further break.
 */
#ifndef NRING_KIND_H
#define NRING_KIND_H

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/magic.h>
#include <linux/major.h>
#include <linux/tty.h>
#include <uapi/linux/vt.h>

#define USB_ACM_MAJOR		166
#define USB_SERIAL_MAJOR	188

static inline bool nring_is_pty(const struct tty_struct *tty)
{
	return tty->driver->type == TTY_DRIVER_TYPE_PTY;
}

static inline bool nring_is_pty_master(const struct tty_struct *tty)
{
	return nring_is_pty(tty) && tty->driver->subtype == PTY_TYPE_MASTER;
}

static inline bool nring_is_vt_device(dev_t device)
{
	return MAJOR(device) == TTY_MAJOR && MINOR(device) <= MAX_NR_CONSOLES;
}

static inline bool nring_is_vt(struct tty_struct *tty)
{
	return nring_is_vt_device(tty_devnum(tty));
}

static inline bool nring_is_usb(const struct tty_struct *tty)
{
	return tty->driver->major == USB_SERIAL_MAJOR || tty->driver->major == USB_ACM_MAJOR;
}

/* Whether the kernel drives a device on this port itself, and its input goes to no discipline. */
static inline bool nring_is_serdev(const struct tty_struct *tty)
{
	return tty->port->client_ops != &tty_port_default_client_ops;
}

/* Each mount of devpts numbers its ptys from 0. These two are only ever compared. */
static inline const void *nring_devpts_of_node(const struct inode *node)
{
	return node->i_sb->s_magic == DEVPTS_SUPER_MAGIC ? node->i_sb->s_fs_info : NULL;
}

static inline const void *nring_devpts_of(const struct tty_struct *tty)
{
	if (!nring_is_pty(tty))
		return NULL;
	/* A new pty gets it just after its disciplines are opened. */
	return data_race((nring_is_pty_master(tty) ? tty : tty->link)->driver_data);
}

/* Whether the driver reports a break by flagging every byte of the next transfer. */
static inline bool nring_flags_transfers(const struct tty_struct *tty)
{
	static const char *const drivers[] = {
		"ark3116", "belkin", "digi_2", "digi_4", "f81534a", "pl2303", "ssu100",
	};

	/* Only there does a tty keep its device's parent from being freed. */
	return tty->driver->major == USB_SERIAL_MAJOR && tty->dev && tty->dev->parent &&
	       match_string(drivers, ARRAY_SIZE(drivers), dev_driver_string(tty->dev->parent)) >= 0;
}

#endif
