// SPDX-License-Identifier: GPL-2.0
/* Building a filter from a table. */
#include "scan.h"

#define LOW_VALUES	128U

/* The top bit of each of eight entries that reaches @threshold. No entry has its own set. */
static u64 reaching(const u8 *entries, u8 threshold)
{
	return (get_unaligned_le64(entries) + NRING_EACH_BYTE(LOW_VALUES - threshold)) &
	       NRING_HIGH_BITS;
}

/* Wants the bytes whose entry in @table reaches @threshold. */
void nring_filter_init(struct nring_filter *filter, const u8 table[256], u8 threshold)
{
	unsigned int first = LOW_VALUES, last = 0, widest_gap = 0, start = 0, at;
	u64 high_wanted = 0;

	/* The tightest range is what the widest gap leaves. */
	for (at = 0; at < LOW_VALUES; at += sizeof(u64)) {
		u64 high = reaching(table + LOW_VALUES + at, threshold);
		u64 wanted = high | reaching(table + at, threshold);

		high_wanted |= high;
		for (; wanted; wanted &= wanted - 1) {
			unsigned int value = at + __ffs64(wanted) / BITS_PER_BYTE;

			if (first == LOW_VALUES) {
				first = value;
			} else if (value - last - 1 > widest_gap) {
				widest_gap = value - last - 1;
				start = value;
			}
			last = value;
		}
	}
	filter->empty = first == LOW_VALUES;
	/* The gap may wrap. */
	if (!filter->empty && first + LOW_VALUES - last - 1 >= widest_gap) {
		widest_gap = first + LOW_VALUES - last - 1;
		start = first;
	}
	filter->rotate = NRING_EACH_BYTE(-start % LOW_VALUES);
	filter->bound = NRING_EACH_BYTE(widest_gap);
	filter->high_unwanted = high_wanted ? 0 : NRING_HIGH_BITS;
}
