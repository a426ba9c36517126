/* SPDX-License-Identifier: GPL-2.0 */
/* The limit on how far all of one user's ports may grow. */
#ifndef NRING_BUDGET_H
#define NRING_BUDGET_H

#include <linux/uidgid.h>

/**
 * struct nring_budget - one port's share; its owner makes one call at a time
 * @user: the opener; fixed
 * @exempt: the opener had CAP_SYS_RESOURCE; fixed
 * @charged: in KiB
 */
struct nring_budget {
	kuid_t user;
	bool exempt;
	unsigned int charged;
};

void nring_budget_init(struct nring_budget *budget);
int nring_budget_charge(struct nring_budget *budget, size_t bytes);

#endif
