/* SPDX-License-Identifier: GPL-2.0 */
/* read(), and telling those who wait that there is input. */
#ifndef NRING_READ_H
#define NRING_READ_H

#include "port.h"

ssize_t nring_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t room,
		   void **cookie, unsigned long offset);
bool nring_read_ready(struct nring_port *port);
void nring_read_settle(struct nring_port *port);
void nring_read_announce(struct nring_port *port);
enum hrtimer_restart nring_read_timer_expired(struct hrtimer *timer);

#endif
