/* SPDX-License-Identifier: GPL-2.0 */
/* A port's memory, all charged to the caller's cgroup. */
#ifndef NRING_STORAGE_H
#define NRING_STORAGE_H

#include <linux/log2.h>

#include "../core/term.h"

#define NRING_GFP	(GFP_KERNEL_ACCOUNT | __GFP_NOWARN)

static inline bool nring_valid_size(unsigned long long size)
{
	return size >= N_RING_SIZE_MIN && size <= N_RING_SIZE_MAX && is_power_of_2(size);
}

int nring_storage_alloc(struct nring_storage *storage, size_t ring_size);
void nring_storage_free(struct nring_storage *storage);

#endif
