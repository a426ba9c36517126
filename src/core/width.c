// SPDX-License-Identifier: GPL-2.0
/* Decoding UTF-8, and looking up a character's width. */
#include <linux/bsearch.h>
#include <linux/kernel.h>

#include "width.h"

struct width_range {
	u32 first;
	u32 last : 24;
	u32 width : 8;
};

static const struct width_range width_ranges[] = {
#include "width_table.h"
};

static int compare_to_range(const void *key, const void *element)
{
	const struct width_range *range = element;
	u32 code = *(const u32 *)key;

	return code < range->first ? -1 : code > range->last;
}

unsigned int nring_code_width(u32 code)
{
	const struct width_range *range;

	if (code < width_ranges[0].first)
		return 1;
	range = __inline_bsearch(&code, width_ranges, ARRAY_SIZE(width_ranges), sizeof(*range),
				 compare_to_range);
	return range ? range->width : 1;
}

/* Whether some terminals draw @code as one glyph with its neighbour, and others apart. */
bool nring_code_joins(u32 code)
{
	switch (code) {
	case NRING_ZERO_WIDTH_JOINER:
	case 0x20e3:			/* the keycap */
	case 0xfe0e ... 0xfe0f:		/* text or emoji presentation */
	case 0x1f1e6 ... 0x1f1ff:	/* the halves of a flag */
	case 0x1f3fb ... 0x1f3ff:	/* skin tones */
	case 0xe0020 ... 0xe007f:	/* tags */
		return true;
	default:
		return false;
	}
}

/*
 * The columns that @byte, which is no control character, adds. A character
 * counts as one at its first byte and is put right at its last, so a malformed
 * one takes one column.
 */
int nring_utf8_step(struct nring_utf8 *utf8, u8 byte)
{
	static const u32 least_code[NRING_UTF8_MAX + 1] = { 0, 0, 0x80, 0x800, 0x10000 };

	if (!nring_utf8_continues(byte)) {
		utf8->length = byte < 0xc0 || byte >= 0xf8 ? 1 :
			       byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
		utf8->missing = utf8->length - 1;
		utf8->code = byte & (0x7f >> utf8->length);
		return 1;
	}
	if (!utf8->missing)
		return 0;

	utf8->code = (utf8->code << 6) | (byte & 0x3f);
	if (--utf8->missing || utf8->code < least_code[utf8->length])
		return 0;
	return (int)nring_code_width(utf8->code) - 1;
}
