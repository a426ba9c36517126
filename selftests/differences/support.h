/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_DIFFERENCES_SUPPORT_H
#define SELFTESTS_DIFFERENCES_SUPPORT_H

#include "port.h"

bool on_n_ring(void);
/* Does nothing on n_tty. */
void set_ring_size(struct port *port, size_t size);

/* Ways to prepare a port. */
void as_opened(struct port *port);
void without_echo(struct port *port);
/* No echo, our controlling terminal, and on a UART a ring that is quick to fill. */
void for_backlog(struct port *port);

struct bytes join(struct bytes first, struct bytes second);
struct bytes repeat(struct bytes piece, size_t count);
/* @len bytes, of which the last is a newline. */
struct bytes line_of(size_t len);
size_t count_of(char byte, struct bytes bytes);

/* Tries to print a mark. It takes what was on the screen. */
bool output_is_stopped(struct port *port);

#endif
