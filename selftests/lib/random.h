/* SPDX-License-Identifier: GPL-2.0 */
/* Seeded random numbers, the same with every C library and word size. */
#ifndef SELFTESTS_RANDOM_H
#define SELFTESTS_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

/* Set @state to the seed. Neighbouring seeds give unrelated numbers. */
struct random {
	uint64_t state;
};

/* The SplitMix64 algorithm. */
static inline uint64_t random_next(struct random *random)
{
	uint64_t mixed = random->state += 0x9e3779b97f4a7c15ULL;

	mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9ULL;
	mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebULL;
	return mixed ^ mixed >> 31;
}

static inline unsigned int random_below(struct random *random, unsigned int limit)
{
	return random_next(random) % limit;
}

/* Both ends are included. */
static inline unsigned int random_between(struct random *random, unsigned int low,
					  unsigned int high)
{
	return low + random_below(random, high - low + 1);
}

static inline bool random_percent(struct random *random, unsigned int percent)
{
	return random_below(random, 100) < percent;
}

#endif
