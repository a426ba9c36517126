/* SPDX-License-Identifier: GPL-2.0 */
/* A port's beginning, its hangup and its end. */
#ifndef NRING_ATTACH_H
#define NRING_ATTACH_H

#include "port.h"

int nring_attach(struct tty_struct *tty);
int nring_attach_by_rule(struct tty_struct *tty, const struct n_ring_settings *settings,
			 bool modbus_gap);
void nring_hangup(struct tty_struct *tty);
void nring_close(struct tty_struct *tty);

#endif
