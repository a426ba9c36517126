/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Making tcdrain(), TCSADRAIN, TIOCOUTQ and close() count paced output. The tty
 * core asks only the driver, so a paced tty gets a copy of the driver's operations
 * with two of ours in it.
 */
#ifndef NRING_DRAIN_H
#define NRING_DRAIN_H

#include "../port.h"

/* NULL without memory. */
const struct tty_operations *nring_drain_operations(struct tty_struct *tty);
/* The port must have its pacing by now, and keep it until nring_drain_end(). */
void nring_drain_begin(struct tty_struct *tty, const struct tty_operations *operations);
void nring_drain_end(struct tty_struct *tty);

/* Needs the tty lock or a reference to the discipline. */
bool nring_drain_wait(struct nring_port *port);

#endif
