/* SPDX-License-Identifier: GPL-2.0 */
/* Setting a port's termios from the words that stty(1) takes. */
#ifndef RINGCTL_STTY_H
#define RINGCTL_STTY_H

#include "port/port.h"

bool stty_takes_character(const char *word, size_t length);
enum status stty_apply(const struct port *port, char *const *words);
bool stty_was_undone(const struct port *port);

#endif
