/* SPDX-License-Identifier: GPL-2.0 */
/* What one call costs, by the size of the ring and by what waits in it. */
#ifndef BENCH_QUEUED_H
#define BENCH_QUEUED_H

#include <stdint.h>

#include "port.h"

void flush_input(struct port *port);
/* ICANON off, and on again. */
void switch_modes(struct port *port);
void count_input(struct port *port);

/* Nanoseconds, in a ring that has grown to @ring_size and holds @waiting bytes of secret lines. */
int64_t time_call(void (*call)(struct port *), size_t ring_size, size_t waiting);

#endif
