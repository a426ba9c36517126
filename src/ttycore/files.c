// SPDX-License-Identifier: GPL-2.0
/* Counting a tty's users and holders, and keeping it open. */
#include <linux/fs.h>
#include <linux/sched.h>

#include "files.h"

static bool is_user(struct file *file)
{
	return (file->f_mode & (FMODE_READ | FMODE_WRITE)) && !tty_hung_up_p(file);
}

static bool is_live(struct file *file)
{
	return !tty_hung_up_p(file);
}

static unsigned int count_files(struct tty_struct *tty, bool (*counts)(struct file *file))
{
	struct tty_file_private *opener;
	unsigned int count = 0;

	spin_lock(&tty->files_lock);
	list_for_each_entry(opener, &tty->tty_files, list)
		count += counts(opener->file);
	spin_unlock(&tty->files_lock);
	return count;
}

unsigned int nring_files_users(struct tty_struct *tty)
{
	return count_files(tty, is_user);
}

/* Users and holders. A file that is being closed still counts. */
unsigned int nring_files_live(struct tty_struct *tty)
{
	return count_files(tty, is_live);
}

/* False for a tty with no file at all, such as a pty's slave before it is opened. */
bool nring_files_only_holders(struct tty_struct *tty)
{
	struct tty_file_private *opener;
	bool held = false;

	spin_lock(&tty->files_lock);
	list_for_each_entry(opener, &tty->tty_files, list) {
		if (is_user(opener->file)) {
			held = false;
			break;
		}
		held |= !tty_hung_up_p(opener->file);
	}
	spin_unlock(&tty->files_lock);
	return held;
}

/* For a discipline's open(): whether tty_kopen_exclusive() has opened @tty, or is doing so. */
bool nring_files_kernel_opens(struct tty_struct *tty)
{
	bool has_files;

	spin_lock(&tty->files_lock);
	has_files = !list_empty(&tty->tty_files);
	spin_unlock(&tty->files_lock);
	/* A new tty has neither a file nor the kernel's mark yet, but open() is walking a path. */
	return !has_files && !current->nameidata;
}

/* For a caller with no file: holds off opens, closes and hangups. -ENOLINK if it is closed. */
int nring_files_keep_open(struct tty_struct *tty)
{
	if (mutex_lock_interruptible(&tty->legacy_mutex))
		return -ERESTARTSYS;
	if (tty->count)
		return 0;
	mutex_unlock(&tty->legacy_mutex);
	return -ENOLINK;
}

void nring_files_let_close(struct tty_struct *tty)
{
	mutex_unlock(&tty->legacy_mutex);
}
