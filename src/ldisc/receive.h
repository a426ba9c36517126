/* SPDX-License-Identifier: GPL-2.0 */
/* The tty core's three ways of giving us input. */
#ifndef NRING_RECEIVE_H
#define NRING_RECEIVE_H

#include "port.h"

nring_count_t nring_receive_buf2(struct tty_struct *tty, const u8 *bytes,
				 const nring_flag_t *flags, nring_count_t count);
void nring_lookahead_buf(struct tty_struct *tty, const u8 *bytes, const u8 *flags,
			 nring_lookahead_count_t count);
void nring_receive_buf(struct tty_struct *tty, const u8 *bytes, const nring_flag_t *flags,
		       nring_count_t count);

#endif
