/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Keeping an open from raising DTR and RTS. The tty core raises them through the
 * port's dtr_rts(), so the port gets operations in which that only lowers. If the
 * core found another way, opens would raise the lines as they do on n_tty.
 */
#ifndef NRING_MODEM_LINES_H
#define NRING_MODEM_LINES_H

#include <linux/tty.h>

/* For a discipline's open() and close(). Restoring any other port does nothing. */
int nring_modem_lines_keep_low(struct tty_struct *tty);
void nring_modem_lines_restore(struct tty_struct *tty);
/* CRTSCTS has been set or cleared. Needs termios_rwsem. */
void nring_modem_lines_follow_crtscts(struct tty_struct *tty);

#endif
