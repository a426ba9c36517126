/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Interpreting input under the termios in force, no further ahead of the reader
 * than the window. For the producer.
 */
#ifndef NRING_INTERPRET_H
#define NRING_INTERPRET_H

#include "term.h"

enum nring_event nring_interpret(struct nring_term *term, struct nring_chunk *chunk, size_t limit,
				 bool seen);
enum nring_event nring_interpret_key(struct nring_term *term, struct nring_chunk *chunk,
				     struct nring_meaning meaning, bool seen);

#endif
