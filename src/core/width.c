// SPDX-License-Identifier: GPL-2.0
/* Decoding UTF-8, and looking up a character's width. */
#include <linux/bsearch.h>
#include <linux/kernel.h>

#include "width.h"

#define EMOJI_PRESENTATION	0xfe0f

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

/* Whether @code is in the blocks that emoji sequences are made of. Flags are not. */
bool nring_code_is_emoji(u32 code)
{
	switch (code) {
	case 0xa9:
	case 0xae:
	case 0x203c ... 0x2bff:
	case EMOJI_PRESENTATION:
	case 0x1f000 ... 0x1f1e5:
	case 0x1f200 ... 0x1faff:
		return true;
	default:
		return false;
	}
}

/* Whether @code changes the emoji before it, as a skin tone does, with no joiner between. */
bool nring_code_modifies(u32 code)
{
	return code == EMOJI_PRESENTATION || (code >= 0x1f3fb && code <= 0x1f3ff);
}

/* The columns of the sequence that an emoji continues, or 0 if it begins one. */
static unsigned int columns_continued(enum nring_sequence before, u32 code)
{
	bool modifies = nring_code_modifies(code);

	switch (before) {
	case NRING_AFTER_ASCII:		/* a keycap's digit */
		return code == EMOJI_PRESENTATION;
	case NRING_AFTER_NARROW_EMOJI:
		return modifies ? 1 : 0;
	case NRING_AFTER_WIDE_EMOJI:
		return modifies ? 2 : 0;
	case NRING_AFTER_NARROW_JOINER:
		return 1;
	case NRING_AFTER_WIDE_JOINER:
		return 2;
	default:
		return 0;
	}
}

/* Most terminals draw a whole emoji sequence in two columns, so its parts add up to that. */
static unsigned int width_in_sequence(struct nring_utf8 *utf8)
{
	unsigned int width = nring_code_width(utf8->code);
	enum nring_sequence before = utf8->sequence;

	utf8->sequence = NRING_AFTER_TEXT;
	if (nring_code_is_emoji(utf8->code)) {
		unsigned int drawn = columns_continued(before, utf8->code);

		if (drawn)
			width = 2 - drawn;
		if (drawn + width)
			utf8->sequence = drawn + width == 2 ? NRING_AFTER_WIDE_EMOJI :
							      NRING_AFTER_NARROW_EMOJI;
	} else if (utf8->code == NRING_ZERO_WIDTH_JOINER) {
		if (before == NRING_AFTER_NARROW_EMOJI)
			utf8->sequence = NRING_AFTER_NARROW_JOINER;
		else if (before == NRING_AFTER_WIDE_EMOJI)
			utf8->sequence = NRING_AFTER_WIDE_JOINER;
	}
	return width;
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
		if (byte < 0x80 || utf8->missing)
			utf8->sequence = NRING_AFTER_ASCII;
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
	return (int)width_in_sequence(utf8) - 1;
}
