/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Who has a tty open. A file that can neither read nor write (access mode 3) only
 * holds it. This walks tty->tty_files, and would not build if that list changed.
 * If opens and closes left legacy_mutex, a driver could be called as it shuts down.
 * If open() ceased to set current->nameidata, class rules would reach no serial port.
 */
#ifndef NRING_FILES_H
#define NRING_FILES_H

#include <linux/tty.h>

unsigned int nring_files_users(struct tty_struct *tty);
unsigned int nring_files_live(struct tty_struct *tty);
bool nring_files_only_holders(struct tty_struct *tty);
bool nring_files_kernel_opens(struct tty_struct *tty);

int nring_files_keep_open(struct tty_struct *tty);
void nring_files_let_close(struct tty_struct *tty);

#endif
