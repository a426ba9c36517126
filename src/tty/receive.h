/* SPDX-License-Identifier: GPL-2.0 */
/* Input from the flip buffers and from TIOCSTI. */
#ifndef NRING_RECEIVE_H
#define NRING_RECEIVE_H

#include "port.h"

NRING_COUNT_T nring_receive_buf2(struct tty_struct *tty, const u8 *bytes,
				 const NRING_FLAG_T *flags, NRING_COUNT_T count);
void nring_receive_buf(struct tty_struct *tty, const u8 *bytes, const NRING_FLAG_T *flags,
		       NRING_COUNT_T count);
void nring_lookahead_buf(struct tty_struct *tty, const u8 *bytes, const u8 *flags,
			 NRING_LOOKAHEAD_COUNT_T count);
void nring_flush_buffer(struct tty_struct *tty);

#endif
