/* SPDX-License-Identifier: GPL-2.0 */
/* Who may read, write and change settings: job control and auditing. */
#ifndef NRING_ACCESS_H
#define NRING_ACCESS_H

#include <linux/tty.h>

bool nring_audited(struct tty_struct *tty);
int nring_may_read(struct tty_struct *tty, struct file *file);
int nring_may_write(struct tty_struct *tty, struct file *file);
int nring_may_configure(struct tty_struct *tty);

#endif
