// SPDX-License-Identifier: GPL-2.0
#include "shim.h"

#define CASE_DISTANCE	('a' - 'A')

void bitmap_clear(unsigned long *map, size_t first, size_t count)
{
	while (count--)
		clear_bit(first++, map);
}

void *memchr_inv(const void *start, int value, size_t count)
{
	const u8 *byte = start;

	if (!count || (*byte == value && !memcmp(byte, byte + 1, count - 1)))
		return NULL;
	while (*byte == value)
		byte++;
	return (void *)byte;
}

static bool is_upper(u8 byte)
{
	return (byte >= 'A' && byte <= 'Z') || (byte >= 0xc0 && byte < 0xdf && byte != 0xd7);
}

static bool is_lower(u8 byte)
{
	return (byte >= 'a' && byte <= 'z') || (byte >= 0xdf && byte != 0xf7);
}

bool iscntrl(u8 byte)
{
	return byte < ' ' || byte == 0x7f;
}

bool isalnum(u8 byte)
{
	return is_upper(byte) || is_lower(byte) || (byte >= '0' && byte <= '9');
}

u8 tolower(u8 byte)
{
	return is_upper(byte) ? byte + CASE_DISTANCE : byte;
}

u8 toupper(u8 byte)
{
	return is_lower(byte) ? byte - CASE_DISTANCE : byte;
}
