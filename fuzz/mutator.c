// SPDX-License-Identifier: GPL-2.0
/*
 * Any bytes are a valid script, and random ones make varied steps. libFuzzer's
 * own mutations mostly repeat bytes, so two in three are left to these.
 */
#include "mutator.h"

#define FRESH_MAX	96
#define INSERTED_MAX	12

static size_t insert_random(u8 *data, size_t size, size_t count, unsigned int *seed)
{
	size_t at = rand_r(seed) % (size + 1);

	memmove(data + at + count, data + at, size - at);
	for (size_t i = 0; i < count; i++)
		data[at + i] = rand_r(seed);
	return size + count;
}

size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed)
{
	size_t count = rand_r(&seed);

	switch (rand_r(&seed) % 3) {
	case 0:
		return insert_random(data, 0, min(1 + count % FRESH_MAX, max_size), &seed);
	case 1:
		return insert_random(data, size, min(1 + count % INSERTED_MAX, max_size - size), &seed);
	default:
		return LLVMFuzzerMutate(data, size, max_size);
	}
}
