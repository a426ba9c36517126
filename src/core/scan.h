/* SPDX-License-Identifier: GPL-2.0 */
/* Finding the next byte that needs attention, eight bytes at a time. */
#ifndef NRING_SCAN_H
#define NRING_SCAN_H

#include <linux/bitops.h>
#include <linux/types.h>

#include "../compat.h"

#define NRING_EACH_BYTE(value)	(0x0101010101010101ULL * (value))
#define NRING_LOW_BITS		NRING_EACH_BYTE(0x7f)
#define NRING_HIGH_BITS		NRING_EACH_BYTE(0x80)

/**
 * struct nring_filter - a cheap test that every wanted byte passes, and few others
 * @rotate: moves the range that holds their low seven bits so it starts at 0
 * @bound: carries a rotated byte into its top bit if it lies past that range
 * @high_unwanted: top bits, if no wanted byte has its own set
 * @empty: no byte is wanted
 *
 * The range wraps at 128, which puts DEL beside the other control characters.
 */
struct nring_filter {
	u64 rotate;
	u64 bound;
	u64 high_unwanted;
	bool empty;
};

/* Passes every byte: right for any table, but slow. */
#define NRING_OPEN_FILTER	((struct nring_filter){})
/* Fewer bytes than this never meet the filter. */
#define NRING_FILTER_MIN		sizeof(u64)

void nring_filter_init(struct nring_filter *filter, const u8 table[256], u8 threshold);

/* How many bytes come before the first whose entry in @table reaches @threshold. */
static __always_inline size_t nring_scan(const struct nring_filter *filter, const u8 table[256],
					 u8 threshold, const u8 *bytes, size_t count)
{
	const u8 *words_end = bytes + (count & ~(sizeof(u64) - 1));
	size_t at = words_end - bytes;
	u64 rotate = filter->rotate, bound = filter->bound;
	long back;

	if (filter->empty)
		return count;

	/* Counting up to zero saves a comparison for each word. */
	for (back = -at; back; back += sizeof(u64)) {
		const u8 *word = words_end + back;
		u64 low = get_unaligned_le64(word) & NRING_LOW_BITS;
		u64 passed = ~(((low + rotate) & NRING_LOW_BITS) + bound) & NRING_HIGH_BITS;

		if (likely(!passed))
			continue;
		/* Loading the word again is cheaper than keeping each one. */
		barrier();
		passed &= ~(get_unaligned_le64(word) & filter->high_unwanted);
		for (; passed; passed &= passed - 1) {
			const u8 *candidate = word + __ffs64(passed) / BITS_PER_BYTE;

			if (table[*candidate] >= threshold)
				return candidate - bytes;
		}
	}
	while (at < count && table[bytes[at]] < threshold)
		at++;
	return at;
}

#endif
