/* SPDX-License-Identifier: GPL-2.0 */
/* Times on a wire, and what each kind of hardware adds to them. */
#ifndef NRING_BATCHING_H
#define NRING_BATCHING_H

#include <linux/tty.h>

#include "../../compat.h"
#include "../../core/timing.h"
#include "../../ttycore/kind.h"

struct nring_port;

/**
 * struct nring_known_batching - what the port's hardware last said; under port->lock
 * @batching: with the port's settings applied
 * @expires_ns: when to ask again, since sysfs can change it unseen
 */
struct nring_known_batching {
	struct nring_batching batching;
	u64 expires_ns;
};

static inline bool nring_has_wire(const struct tty_struct *tty)
{
	return tty->driver->type == TTY_DRIVER_TYPE_SERIAL;
}

/* For work that must be on time. Anyone can open thousands of ptys, so theirs gets no priority. */
static inline struct workqueue_struct *nring_timed_wq(const struct tty_struct *tty)
{
	return nring_is_pty(tty) ? nring_compat_unbound_wq() : system_highpri_wq;
}

u32 nring_modbus_gap_us(const struct ktermios *termios);

/* These need port->lock. The first may sleep. */
struct nring_timing nring_batching_timing(struct nring_port *port);
void nring_batching_forget(struct nring_port *port);

#endif
