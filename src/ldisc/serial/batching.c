// SPDX-License-Identifier: GPL-2.0
/* Times on a wire, and what each kind of hardware adds to them. */
#include <uapi/linux/n_ring.h>

#include "../../ttycore/attributes.h"
#include "../port.h"
#include "batching.h"

/* Modbus over Serial Line, 2.5.1.1: 3.5 characters, but fixed at high speeds. */
#define MODBUS_FIXED_GAP_ABOVE_BAUD	19200
#define MODBUS_FIXED_GAP_US		1750

#define KNOWN_FOR_NS			(100 * NSEC_PER_MSEC)

u32 nring_modbus_gap_us(const struct ktermios *termios)
{
	speed_t baud = termios->c_ispeed;
	u32 bits = tty_get_frame_size(termios->c_cflag);

	if (!baud || baud > MODBUS_FIXED_GAP_ABOVE_BAUD)
		return MODBUS_FIXED_GAP_US;
	return min_t(u32, DIV_ROUND_UP(7 * bits * (u32)USEC_PER_SEC, 2 * baud),
		     N_RING_FRAME_GAP_MAX_US);
}

static void ask_hardware(struct nring_port *port, struct nring_known_batching *known, u64 now_ns)
{
	struct nring_hardware hardware = {};
	bool answered = !nring_has_wire(port->tty) || nring_attributes_read(port->tty, &hardware);

	/* Until it can answer, what it said before still holds. */
	if (answered || !known->batching.bytes)
		known->batching = nring_batching_of(&hardware, port->settings.rx_batch,
						    port->settings.rx_latency_us);
	if (answered)
		known->expires_ns = now_ns + KNOWN_FOR_NS;
}

/* A terminal that has no wire has no character time either, unless a batch is stated. */
struct nring_timing nring_batching_timing(struct nring_port *port)
{
	struct nring_known_batching *known = &port->batching;
	bool has_wire = nring_has_wire(port->tty) || port->settings.rx_batch;
	u64 now_ns = ktime_get_ns();

	if (now_ns >= known->expires_ns)
		ask_hardware(port, known, now_ns);
	return nring_timing_of(&known->batching, has_wire ? port->termios.c_ispeed : 0,
			       tty_get_frame_size(port->termios.c_cflag));
}

/* The settings may have changed, or the speed, by which a driver chooses its level. */
void nring_batching_forget(struct nring_port *port)
{
	port->batching.expires_ns = 0;
}
