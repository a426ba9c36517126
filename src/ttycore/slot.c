// SPDX-License-Identifier: GPL-2.0
/* Taking slot 0 and giving it back. The only caller of n_tty_inherit_ops(). */
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/major.h>
#include <linux/module.h>

#include "../compat.h"
#include "flip.h"
#include "slot.h"

/* Filled in once. The kernel's n_tty, and the same but for open(). Both pin this module. */
static struct tty_ldisc_ops n_tty;
static struct tty_ldisc_ops chooser;

/* What is to go back in the slot. Under the chooser's book_lock. */
static nring_ldisc_ops_t displaced;

static bool is_lasting(int error)
{
	return error == -ENOENT || error == -ENODEV || error == -ENXIO || error == -EACCES ||
	       error == -EPERM;
}

/* The table cannot be read, but a new pty shows what is in the slot. NULL if there is no pty. */
static nring_ldisc_ops_t peek(void)
{
	struct file *master = filp_open("/dev/ptmx", O_RDWR | O_NOCTTY | O_NONBLOCK, 0);
	nring_ldisc_ops_t ops = NULL;
	struct tty_file_private *opener;
	struct tty_ldisc *ldisc;

	if (IS_ERR(master))
		return is_lasting(PTR_ERR(master)) ? NULL : ERR_CAST(master);
	if (S_ISCHR(file_inode(master)->i_mode) &&
	    file_inode(master)->i_rdev == MKDEV(TTYAUX_MAJOR, 2)) {
		opener = master->private_data;
		ldisc = tty_ldisc_ref_wait(opener->tty);
		if (ldisc) {
			ops = ldisc->ops->owner ? ERR_PTR(-EBUSY) : ldisc->ops;
			tty_ldisc_deref(ldisc);
		}
	}
	fput(master);
	return ops;
}

/* Has @choose open the discipline of every new tty. */
int nring_slot_take(int (*choose)(struct tty_struct *tty))
{
	nring_ldisc_ops_t found;
	int ret;

	if (!chooser.open) {
		n_tty_inherit_ops(&n_tty);
		n_tty.owner = THIS_MODULE;
		chooser = n_tty;
		chooser.open = choose;
	}
	if (displaced == &n_tty)
		return tty_register_ldisc(&chooser);

	found = peek();
	if (IS_ERR(found))
		return PTR_ERR(found);
	/* No tty could be opened while the slot named a module that is being unloaded. */
	if (!try_module_get(THIS_MODULE))
		return -ENODEV;
	ret = tty_register_ldisc(&chooser);
	if (ret) {
		module_put(THIS_MODULE);
		return ret;
	}
	displaced = found ?: &n_tty;
	if (!found)
		pr_notice("cannot open /dev/ptmx, so this module stays loaded until the next boot\n");
	return 0;
}

void nring_slot_give_back(void)
{
	tty_register_ldisc(displaced);
	if (displaced != &n_tty)
		module_put(THIS_MODULE);
}

/* For the chooser. No later call on @tty passes through this module. */
int nring_slot_open_n_tty(struct tty_struct *tty)
{
	nring_slot_point(tty->ldisc, &n_tty);
	return n_tty.open(tty);
}

/*
 * As TIOCSETD to 0. When the tty core times out it leaves every call non-blocking
 * and the flip worker stopped, and here it would be another program that suffered.
 */
int nring_slot_switch_to(struct tty_struct *tty)
{
	int ret = tty_set_ldisc(tty, N_TTY);

	if (ret != -EBUSY)
		return ret;
	mutex_lock(&tty->legacy_mutex);
	clear_bit(TTY_LDISC_CHANGING, &tty->flags);
	if (tty->count)
		nring_flip_restart(tty);
	mutex_unlock(&tty->legacy_mutex);
	return ret;
}
