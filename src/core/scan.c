// SPDX-License-Identifier: GPL-2.0
#include "scan.h"

/* Wants the bytes whose entry in @table reaches @threshold. */
void nring_sieve_init(struct nring_sieve *sieve, const u8 table[256], u8 threshold)
{
	unsigned int gap = 0, widest_gap = 0, start = 0, i;
	bool high_wanted = false;

	/* The tightest range is what the widest gap leaves. Twice round, as it may wrap. */
	for (i = 0; i < 2 * 128 && widest_gap < 128; i++) {
		bool low = table[i % 128] >= threshold;
		bool high = table[i % 128 + 128] >= threshold;

		high_wanted |= high;
		gap = low || high ? 0 : gap + 1;
		if (gap > widest_gap) {
			widest_gap = gap;
			start = i + 1;
		}
	}
	sieve->rotate = NRING_EACH_BYTE(-start % 128);
	sieve->bound = NRING_EACH_BYTE(widest_gap);
	sieve->high_unwanted = high_wanted ? 0 : NRING_HIGH_BITS;
	sieve->empty = widest_gap == 128;
}
