/* SPDX-License-Identifier: GPL-2.0 */
/* How many columns UTF-8 text takes on a terminal. */
#ifndef NRING_WIDTH_H
#define NRING_WIDTH_H

#include <linux/types.h>

#define NRING_UTF8_MAX		4
#define NRING_ZERO_WIDTH_JOINER	0x200d

/* What the text so far ends in, as far as an emoji sequence may go on from it. */
enum nring_sequence {
	NRING_AFTER_ASCII,
	NRING_AFTER_TEXT,
	NRING_AFTER_NARROW_EMOJI,
	NRING_AFTER_WIDE_EMOJI,
	NRING_AFTER_NARROW_JOINER,
	NRING_AFTER_WIDE_JOINER,
};

/* A width depends on at most so many bytes before it: an emoji and a joiner, twice. */
#define NRING_SEQUENCE_CONTEXT	(4 * NRING_UTF8_MAX)

/* A character in the making, and the &enum nring_sequence before it. */
struct nring_utf8 {
	u32 code;
	u8 length;
	u8 missing;
	u8 sequence;
};

/* For a byte that is not put through nring_utf8_step(). */
static inline void nring_utf8_reset(struct nring_utf8 *utf8)
{
	utf8->missing = 0;
	utf8->sequence = NRING_AFTER_ASCII;
}

static inline bool nring_utf8_continues(u8 byte)
{
	return (byte & 0xc0) == 0x80;
}

unsigned int nring_code_width(u32 code);
bool nring_code_is_emoji(u32 code);
bool nring_code_modifies(u32 code);
bool nring_code_joins(u32 code);
int nring_utf8_step(struct nring_utf8 *utf8, u8 byte);

#endif
