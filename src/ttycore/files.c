// SPDX-License-Identifier: GPL-2.0
#include <linux/fs.h>

#include "files.h"

static bool is_user(struct file *file)
{
	return (file->f_mode & (FMODE_READ | FMODE_WRITE)) && !tty_hung_up_p(file);
}

unsigned int nring_files_users(struct tty_struct *tty)
{
	struct tty_file_private *opener;
	unsigned int users = 0;

	spin_lock(&tty->files_lock);
	list_for_each_entry(opener, &tty->tty_files, list)
		users += is_user(opener->file);
	spin_unlock(&tty->files_lock);
	return users;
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
