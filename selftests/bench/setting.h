/* SPDX-License-Identifier: GPL-2.0 */
/* The ways in which a measured port meets n_ring. */
#ifndef BENCH_SETTING_H
#define BENCH_SETTING_H

#include "port.h"

enum setting {
	STOCK,		/* on n_tty, with no rules: what the others are compared with */
	ATTACHED,	/* put on the discipline under test by TIOCSETD */
	BORN,		/* a pty with both ends on n_ring, by a rule */
	UNNAMED,	/* on n_tty, while there are rules for other terminals */
	WATCHED,	/* attached, while another process reads its events */
};

/* As bench_open(). One port at a time; closing checks that the setting held. */
void setting_open(struct port *port, enum setting setting, enum port_kind kind, const char *stty);
void setting_close(struct port *port, enum setting setting);

#endif
