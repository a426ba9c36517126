/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The benchmark's small calls. Each makes its call @count times and returns the
 * nanoseconds that they took together. A wrong result is fatal().
 */
#ifndef BENCH_CALLS_H
#define BENCH_CALLS_H

#include <stdint.h>

#include "port.h"

/* tcsetattr() among a shell's termios; "typing" adds a key and its read in each. */
int64_t two_modes(struct port *port, size_t count);
int64_t two_modes_typing(struct port *port, size_t count);
int64_t three_modes(struct port *port, size_t count);
int64_t three_modes_typing(struct port *port, size_t count);

/* Typing the line that is flushed is not counted. */
int64_t flush_a_line(struct port *port, size_t count);
/* From n_null, which keeps no state. The way back is not counted. */
int64_t attach(struct port *port, size_t count);
int64_t read_nothing(struct port *port, size_t count);
int64_t poll_nothing(struct port *port, size_t count);
/* Each key's echo is read before the next is typed, and each line at its end. */
int64_t echo_keys(struct port *port, size_t count);
/* New ptys, which start on whatever the rules say. */
int64_t open_and_close_pairs(struct port *port, size_t count);

#endif
