/* SPDX-License-Identifier: GPL-2.0 */
/* What a port owes its user while its queues cannot grow. */
#ifndef SAFETY_STARVED_H
#define SAFETY_STARVED_H

#include "port.h"

/* Each says what differed when it fails. The port is sane and empty before and after. */

/* More than the ring holds, of raw bytes and then of n_tty's longest lines, arrives whole. */
bool pushes_back(struct port *port);
/* A line that n_tty would cut keeps no less than there, ends, and has its loss counted. */
bool keeps_the_start_of_a_long_line(struct port *port);
/* As much echo as n_tty holds for stopped output is shown afterwards. */
bool holds_echo(struct port *port);
/* Once there is memory again, a 30,000-byte line soon arrives whole. */
bool grows_again(struct port *port);

#endif
