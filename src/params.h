/* SPDX-License-Identifier: GPL-2.0 */
/* The module's parameters. */
#ifndef NRING_PARAMS_H
#define NRING_PARAMS_H

#include <linux/log2.h>
#include <linux/types.h>
#include <uapi/linux/n_ring.h>

/* Fixed once the module is loaded. */
extern int nring_ldisc;
extern unsigned int nring_default_size;
extern bool nring_rules_on;
/* Written through sysfs. */
extern bool nring_privileged_only;
extern unsigned long nring_user_budget;

static inline bool nring_valid_size(unsigned long long size)
{
	return size >= N_RING_SIZE_MIN && size <= N_RING_SIZE_MAX && is_power_of_2(size);
}

#endif
