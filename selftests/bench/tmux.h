/* SPDX-License-Identifier: GPL-2.0 */
/* The benchmark's real program. */
#ifndef BENCH_TMUX_H
#define BENCH_TMUX_H

#include <stdint.h>

#include "port.h"

/* Runs tmux on the port, and times a cat of @size bytes in its pane until the end is drawn. */
int64_t cat_in_tmux(struct port *port, size_t size);

#endif
