/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a serial driver shows of its hardware in sysfs. No tty operation tells a
 * FIFO's level or an adapter's timer, so we call the attributes' own functions.
 *
 * If an attribute went away, its port would count as hardware that is not known,
 * and frames would take longer to end.
 */
#ifndef NRING_ATTRIBUTES_H
#define NRING_ATTRIBUTES_H

#include <linux/tty.h>

#include "../core/drivers.h"

bool nring_attributes_read(struct tty_struct *tty, struct nring_hardware *hardware);

#endif
