/* SPDX-License-Identifier: GPL-2.0 */
/* Times on a wire, and what each kind of hardware adds to them. */
#ifndef NRING_BATCHING_H
#define NRING_BATCHING_H

#include <linux/tty.h>

u32 nring_modbus_gap_us(const struct ktermios *termios);

#endif
