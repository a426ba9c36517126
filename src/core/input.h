/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Input on its way into the ring. What is too far ahead of the reader waits in the
 * backlog, or else in the flip buffers, and only its urgent keys act. For the producer.
 */
#ifndef NRING_INPUT_H
#define NRING_INPUT_H

#include "term.h"

enum nring_event nring_input(struct nring_term *term, struct nring_chunk *chunk);
enum nring_event nring_input_backlog(struct nring_term *term, struct nring_chunk *chunk);
enum nring_event nring_look(struct nring_term *term, struct nring_chunk *chunk);
void nring_input_silence(struct nring_term *term, u64 now_ns);

#endif
