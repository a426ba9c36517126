/* SPDX-License-Identifier: GPL-2.0 */
/* write(). */
#ifndef NRING_WRITE_H
#define NRING_WRITE_H

#include <linux/tty.h>

ssize_t nring_write(struct tty_struct *tty, struct file *file, const u8 *text, size_t count);
bool nring_write_ready(struct tty_struct *tty);

#endif
