/* SPDX-License-Identifier: GPL-2.0 */
/* The rules that say which terminals start on n_ring. */
#ifndef NRING_RULEBOOK_H
#define NRING_RULEBOOK_H

#include <linux/termios.h>
#include <linux/types.h>
#include <uapi/linux/n_ring_control.h>

#define NRING_FORMAT_BITS	(CSIZE | PARENB | PARODD | CMSPAR | CSTOPB)

/* Never changed once it is published. @of_scope has the rule that wins for each class. */
struct nring_rulebook {
	const struct n_ring_rule *of_scope[N_RING_SCOPE_ALL + 1];
	unsigned int count;
	struct n_ring_rule rules[];
};

/* What a rule has for one terminal, with the defaults filled in. */
struct nring_match {
	bool by_class;
	u32 flags;
	u32 speed;
	u32 format;
	u32 flow;
	struct n_ring_settings settings;
};

struct nring_rulebook *nring_rulebook_alloc(unsigned int count);
int nring_rulebook_check(struct nring_rulebook *book);
bool nring_rulebook_find(const struct nring_rulebook *book, u32 scope, const char *name,
			 struct nring_match *match);

#endif
