/* SPDX-License-Identifier: GPL-2.0 */
/* The data that the benchmark sends. Each call gives the same @size bytes. */
#ifndef BENCH_CORPUS_H
#define BENCH_CORPUS_H

#include "bytes.h"

/* Zeroed memory whose page faults have been taken, and how to give it back. */
char *buffer_new(size_t size);
void buffer_free(struct bytes buffer);

struct bytes corpus_lines_of(size_t size, size_t line_len);
struct bytes corpus_lines(size_t size);
struct bytes corpus_short_lines(size_t size);
struct bytes corpus_utf8(size_t size);
struct bytes corpus_coloured(size_t size);
struct bytes corpus_binary(size_t size);

/* What must come of @sent. */
struct bytes unchanged(struct bytes sent);
struct bytes with_crlf(struct bytes sent);
struct bytes without_flow_keys(struct bytes sent);

#endif
