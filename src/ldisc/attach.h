/* SPDX-License-Identifier: GPL-2.0 */
/* A port's beginning and end. Nothing else calls into the discipline meanwhile. */
#ifndef NRING_ATTACH_H
#define NRING_ATTACH_H

#include <linux/tty.h>

int nring_attach(struct tty_struct *tty);
void nring_detach(struct tty_struct *tty);

#endif
