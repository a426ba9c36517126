/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Job control: what happens to a background process that uses its terminal. It
 * stands in for __tty_check_change() and is_current_pgrp_orphaned(). If the
 * kernel's checks changed, ours would silently stay as POSIX has them.
 */
#ifndef NRING_JOBS_H
#define NRING_JOBS_H

#include <linux/fs.h>
#include <linux/major.h>
#include <linux/sched/signal.h>
#include <linux/tty.h>

int nring_check_own_tty(struct tty_struct *tty, int signal);

/* /dev/console or /dev/tty0. Such a file is beyond job control, and outlives a hangup. */
static inline bool nring_is_dev_console(struct file *file)
{
	dev_t device = file_inode(file)->i_rdev;

	return device == MKDEV(TTYAUX_MAJOR, 1) || device == MKDEV(TTY_MAJOR, 0);
}

static inline int nring_check_foreground(struct tty_struct *tty, struct file *file, int signal)
{
	if (READ_ONCE(current->signal->tty) != tty || (file && nring_is_dev_console(file)))
		return 0;
	return nring_check_own_tty(tty, signal);
}

static inline int nring_may_read(struct tty_struct *tty, struct file *file)
{
	return nring_check_foreground(tty, file, SIGTTIN);
}

static inline int nring_may_write(struct tty_struct *tty, struct file *file)
{
	/* A racing tcsetattr() may come before or after this write. */
	return data_race(L_TOSTOP(tty)) ? nring_check_foreground(tty, file, SIGTTOU) : 0;
}

static inline int nring_may_configure(struct tty_struct *tty)
{
	return nring_check_foreground(tty, NULL, SIGTTOU);
}

#endif
