/* SPDX-License-Identifier: GPL-2.0 */
/* Endless test data that both ends of a transfer can look up by position. */
#ifndef INTEGRITY_STREAM_H
#define INTEGRITY_STREAM_H

#include "bytes.h"
#include "random.h"

/* The most that stream_at() may be asked for. */
#define STREAM_SPAN_MAX	65536

/* Lines of up to @line_max bytes and no editing keys or, with 0, any bytes at all. */
void stream_generate(struct random *random, unsigned int line_max);
struct bytes stream_at(uint64_t position, size_t length);
/* The first position from @position on that follows a newline. */
uint64_t stream_line_end(uint64_t position);

/* However the bytes are cut up, the sum comes out the same. */
uint64_t checksum_add(uint64_t sum, struct bytes bytes);
/* From 1 to @limit, with small sizes as likely as large ones. */
unsigned int random_size(struct random *random, unsigned int limit);

#endif
