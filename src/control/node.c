// SPDX-License-Identifier: GPL-2.0
/* Describing, changing or detaching the terminal behind a device node. */
#include <linux/capability.h>
#include <linux/file.h>
#include <linux/mount.h>

#include "../choose/chooser.h"
#include "../ldisc/describe.h"
#include "../ldisc/ops.h"
#include "../ldisc/registry.h"
#include "../ldisc/settings.h"
#include "../params.h"
#include "../ttycore/files.h"
#include "../ttycore/jobs.h"
#include "node.h"

static int check_node(struct file *node)
{
	struct inode *inode = file_inode(node);

	if (!S_ISCHR(inode->i_mode))
		return -ENODEV;
	/* Anyone may have made a node on such a file system. */
	if ((node->f_path.mnt->mnt_flags & MNT_NODEV) || (inode->i_sb->s_iflags & SB_I_NODEV))
		return -EACCES;
	return file_permission(node, MAY_READ);
}

/* The node that @fd stands for, for the caller to fput(). */
struct file *nring_node_get(int fd)
{
	struct file *node = fget_raw(fd);
	int ret;

	if (!node)
		return ERR_PTR(-EBADF);
	ret = check_node(node);
	if (!ret)
		return node;
	fput(node);
	return ERR_PTR(ret);
}

static bool is_pts(const struct inode *inode)
{
	return nring_devpts_of_node(inode) &&
	       nring_chooser_scope(inode->i_rdev) == N_RING_SCOPE_PTY;
}

/* With a reference. NULL if it is closed, or a pty that is not on n_ring. */
static struct tty_struct *find_tty(const struct inode *inode)
{
	struct tty_struct *tty;

	if (!is_pts(inode)) {
		tty = tty_kopen_shared(inode->i_rdev);
		return IS_ERR(tty) ? ERR_PTR(-ENODEV) : tty;
	}

	tty = nring_registry_find(inode->i_rdev, nring_devpts_of_node(inode));
	/* A node is unlinked before its number passes to somebody else's pty. */
	if (READ_ONCE(inode->i_nlink))
		return tty;
	tty_kref_put(tty);
	return ERR_PTR(-ENODEV);
}

/* What can be said without a tty. The node's name is taken on trust, as rules are no secret. */
static void describe_node(struct file *node, struct n_ring_terminal *terminal)
{
	struct inode *inode = file_inode(node);

	snprintf(terminal->name, sizeof(terminal->name), "%s%pD", is_pts(inode) ? "pts" : "", node);
	terminal->major = imajor(inode);
	terminal->minor = iminor(inode);
	terminal->state = is_pts(inode) ? N_RING_STATE_OTHER : N_RING_STATE_CLOSED;
	terminal->ldisc = -1;
}

/* @ldisc is NULL between a hangup and the next open. */
static void describe(struct file *node, struct tty_struct *tty, struct tty_ldisc *ldisc,
		     struct n_ring_terminal *terminal)
{
	struct nring_port *port = nring_port_of(ldisc);
	struct nring_match match;
	dev_t device;

	memset(terminal, 0, sizeof(*terminal));
	if (port) {
		nring_describe(port, terminal);
	} else if (ldisc) {
		nring_describe_tty(tty, terminal);
		terminal->state = N_RING_STATE_OTHER;
		terminal->ldisc = ldisc->ops->num;
	} else {
		describe_node(node, terminal);
		/* Only a forecast, as the next open decides. */
		if (tty && data_race(tty->termios.c_line) == nring_ldisc)
			terminal->ldisc = nring_ldisc;
	}

	device = MKDEV(terminal->major, terminal->minor);
	if (nring_chooser_find(nring_chooser_scope(device), terminal->name, &match)) {
		terminal->flags |= N_RING_TERMINAL_HAS_RULE;
		if (!port)
			terminal->settings = match.settings;
	}
	if (!port && nring_registry_recall(device, &terminal->counters))
		terminal->flags |= N_RING_TERMINAL_COUNTERS;
}

static int get_terminal(struct file *node, struct tty_struct *tty, struct n_ring_terminal *terminal)
{
	struct tty_ldisc *ldisc = tty ? tty_ldisc_ref_wait(tty) : NULL;

	describe(node, tty, ldisc, terminal);
	if (ldisc)
		tty_ldisc_deref(ldisc);
	return 0;
}

/* A change may call the driver, which must not be shutting the port down. */
static int set_settings(struct tty_struct *tty, const struct n_ring_settings *settings)
{
	struct tty_ldisc *ldisc;
	struct nring_port *port;
	int ret = nring_files_keep_open(tty);

	if (ret)
		return ret;
	ldisc = tty_ldisc_ref_wait(tty);
	port = nring_port_of(ldisc);
	ret = port ? nring_settings_set(port, settings) : -ENOLINK;
	if (ldisc)
		tty_ldisc_deref(ldisc);
	nring_files_let_close(tty);
	return ret;
}

/* Whether an open() would be refused, whatever the node's mode. A master opens only once. */
static bool is_exclusive(struct tty_struct *tty)
{
	return test_bit(TTY_EXCLUSIVE, &tty->flags) || nring_is_pty_master(tty);
}

static int serve(unsigned int command, struct file *node, struct tty_struct *tty,
		 struct n_ring_terminal *terminal)
{
	if (tty && is_exclusive(tty) && !capable(CAP_SYS_ADMIN))
		return -ETXTBSY;
	if (command == N_RING_CTL_GET_TERMINAL)
		return get_terminal(node, tty, terminal);
	if (!tty)
		return -ENOLINK;
	if (command == N_RING_CTL_DETACH)
		return nring_may_configure(tty) ?: nring_chooser_detach(tty);
	return nring_may_configure(tty) ?: set_settings(tty, &terminal->settings);
}

/* Gets, sets or detaches the terminal whose node @fd stands for. */
int nring_node_serve(unsigned int command, int fd, struct n_ring_terminal *terminal)
{
	struct file *node = nring_node_get(fd);
	struct tty_struct *tty;
	int ret;

	if (IS_ERR(node))
		return PTR_ERR(node);
	tty = find_tty(file_inode(node));
	ret = PTR_ERR_OR_ZERO(tty);
	if (!ret) {
		ret = serve(command, node, tty, terminal);
		tty_kref_put(tty);
	}
	fput(node);
	return ret;
}
