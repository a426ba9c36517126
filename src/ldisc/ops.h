/* SPDX-License-Identifier: GPL-2.0 */
/* The discipline as the tty core sees it: by its own number, or by a rule as 0. */
#ifndef NRING_OPS_H
#define NRING_OPS_H

#include "port.h"

extern struct tty_ldisc_ops nring_ops;
extern struct tty_ldisc_ops nring_ops_by_rule;

int nring_ldisc_init(void);
void nring_ldisc_exit(void);

/* NULL unless @ldisc is n_ring. Good for as long as the caller's reference to it. */
static inline struct nring_port *nring_port_of(const struct tty_ldisc *ldisc)
{
	const struct tty_ldisc_ops *ops = ldisc ? READ_ONCE(ldisc->ops) : NULL;

	return ops == &nring_ops || ops == &nring_ops_by_rule ? ldisc->tty->disc_data : NULL;
}

#endif
