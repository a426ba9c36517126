/* SPDX-License-Identifier: GPL-2.0 */
/* ioctl(). With one layout for all, the tty core sends 32-bit programs here too. */
#ifndef NRING_IOCTL_H
#define NRING_IOCTL_H

#include <linux/tty.h>

int nring_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg);

#endif
