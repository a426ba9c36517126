// SPDX-License-Identifier: GPL-2.0
/* Keeping the record of what lookahead has seen. */
#include <linux/string.h>

#include "lookahead.h"

/* Adds @count bytes to be skipped, for which nring_lookahead_may_skip() has found room. */
void nring_lookahead_skip(struct nring_lookahead *ahead, size_t count)
{
	if (!count)
		return;
	if (ahead->trailing || !ahead->skips)
		ahead->skip[ahead->skips++] = (struct nring_skip){ .after = ahead->trailing };
	ahead->skip[ahead->skips - 1].count += count;
	ahead->seen += count;
	ahead->trailing = 0;
}

/* All that has been seen is to be skipped. */
void nring_lookahead_flush(struct nring_lookahead *ahead)
{
	size_t seen = ahead->seen;

	nring_lookahead_forget(ahead);
	nring_lookahead_skip(ahead, seen);
	ahead->must_skip = seen;
}

/* @count bytes have been received, which were all to be kept or all to be skipped. */
void nring_lookahead_received(struct nring_lookahead *ahead, size_t count)
{
	struct nring_skip *first = ahead->skip;

	ahead->seen -= count;
	if (!ahead->skips) {
		ahead->trailing -= count;
	} else if (first->after) {
		first->after -= count;
	} else if (first->count > count) {
		first->count -= count;
	} else {
		memmove(first, first + 1, --ahead->skips * sizeof(*first));
		ahead->must_skip = ahead->must_skip && ahead->skips;
	}
}
