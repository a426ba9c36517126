/* SPDX-License-Identifier: GPL-2.0 */
/* While echo piles up, a slave's input waits, so that a terminal sees all of a paste. */
#ifndef NRING_PTY_ECHO_WAIT_H
#define NRING_PTY_ECHO_WAIT_H

#include <linux/types.h>

struct nring_port;

/**
 * struct nring_pty_echo_wait - under port->lock
 * @sent: the bytes that the master had taken when it last took any
 * @last_tick: when the last of @idle_ticks was counted, in jiffies
 * @idle_ticks: the refill ticks since then
 */
struct nring_pty_echo_wait {
	unsigned long sent;
	unsigned long last_tick;
	u8 idle_ticks;
};

/* These need port->lock. */
bool nring_pty_echo_wait_goes_on(struct nring_port *port);
void nring_pty_echo_wait_give_up(struct nring_port *port);

#endif
