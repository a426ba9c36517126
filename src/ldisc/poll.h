/* SPDX-License-Identifier: GPL-2.0 */
/* poll(). */
#ifndef NRING_POLL_H
#define NRING_POLL_H

#include <linux/poll.h>
#include <linux/tty.h>

__poll_t nring_poll(struct tty_struct *tty, struct file *file, struct poll_table_struct *table);

#endif
