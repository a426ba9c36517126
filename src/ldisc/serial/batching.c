// SPDX-License-Identifier: GPL-2.0
/* Times on a wire, and what each kind of hardware adds to them. */
#include <uapi/linux/n_ring.h>

#include "batching.h"

/* Modbus over Serial Line, 2.5.1.1: 3.5 characters, but fixed at high speeds. */
#define MODBUS_FIXED_GAP_ABOVE_BAUD	19200
#define MODBUS_FIXED_GAP_US		1750

u32 nring_modbus_gap_us(const struct ktermios *termios)
{
	speed_t baud = termios->c_ispeed;
	u32 bits = tty_get_frame_size(termios->c_cflag);

	if (!baud || baud > MODBUS_FIXED_GAP_ABOVE_BAUD)
		return MODBUS_FIXED_GAP_US;
	return min_t(u32, DIV_ROUND_UP(7 * bits * (u32)USEC_PER_SEC, 2 * baud),
		     N_RING_FRAME_GAP_MAX_US);
}
