/* SPDX-License-Identifier: GPL-2.0 */
/* Discarding input, both in the ring and on its way there. */
#ifndef NRING_FLUSH_H
#define NRING_FLUSH_H

#include <linux/tty.h>

void nring_flush_buffer(struct tty_struct *tty);

#endif
