/* SPDX-License-Identifier: GPL-2.0 */
/* How many columns UTF-8 text takes on a terminal. */
#ifndef NRING_WIDTH_H
#define NRING_WIDTH_H

#include <linux/types.h>

#define NRING_UTF8_MAX		4
#define NRING_ZERO_WIDTH_JOINER	0x200d

/* A character in the making. All zeroes between characters. */
struct nring_utf8 {
	u32 code;
	u8 length;
	u8 missing;
};

static inline bool nring_utf8_continues(u8 byte)
{
	return (byte & 0xc0) == 0x80;
}

unsigned int nring_code_width(u32 code);
bool nring_code_joins(u32 code);
int nring_utf8_step(struct nring_utf8 *utf8, u8 byte);

#endif
