/* SPDX-License-Identifier: GPL-2.0 */
/* The little of the kernel that the core uses, for one thread in user space. */
#ifndef FUZZ_SHIM_H
#define FUZZ_SHIM_H

#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* This file stands in for src/compat.h too. */
#define NRING_COMPAT_H

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

enum { TTY_NORMAL, TTY_BREAK, TTY_FRAME, TTY_PARITY, TTY_OVERRUN };

#define __DISABLED_CHAR		0
#define U64_MAX			UINT64_MAX
#define NSEC_PER_USEC		1000L
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define BITS_PER_BYTE		CHAR_BIT
#define BITS_PER_LONG		LONG_BIT
#define BIT_WORD(bit)		((bit) / BITS_PER_LONG)
#define BIT_MASK(bit)		(1UL << (bit) % BITS_PER_LONG)
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

#define fallthrough		__attribute__((__fallthrough__))
#define noinline		__attribute__((__noinline__))
#define likely(condition)	(!!(condition))
#define unlikely(condition)	(!!(condition))

#define READ_ONCE(place)		(place)
#define WRITE_ONCE(place, value)	((place) = (value))
#define smp_load_acquire(from)		(*(from))		/* one thread */
#define smp_store_release(to, value)	(*(to) = (value))	/* one thread */

#define min(a, b)		({ typeof(a) _x = (a); typeof(b) _y = (b); _x < _y ? _x : _y; })
#define max(a, b)		({ typeof(a) _p = (a); typeof(b) _q = (b); _p > _q ? _p : _q; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define swap(a, b)		({ typeof(a) was = (a); (a) = (b); (b) = was; })

#define barrier()		((void)0)

#define __ffs			__builtin_ctzl
#define __ffs64			__builtin_ctzll
#define hweight32		__builtin_popcount
#define hweight64		__builtin_popcountll
#define memzero_explicit	explicit_bzero
#define __inline_bsearch	bsearch

static inline void set_bit(unsigned long bit, unsigned long *map)
{
	map[BIT_WORD(bit)] |= BIT_MASK(bit);
}

static inline void clear_bit(unsigned long bit, unsigned long *map)
{
	map[BIT_WORD(bit)] &= ~BIT_MASK(bit);
}

static inline bool test_bit(unsigned long bit, const unsigned long *map)
{
	return map[BIT_WORD(bit)] & BIT_MASK(bit);
}

#define __set_bit	set_bit
#define __clear_bit	clear_bit

static inline u64 get_unaligned_le64(const void *from)
{
	u64 word;

	memcpy(&word, from, sizeof(word));
	return le64toh(word);
}

static inline void put_unaligned_le64(u64 word, void *to)
{
	word = htole64(word);
	memcpy(to, &word, sizeof(word));
}

/* Out of line, so that their branches do not count as the core's coverage. */
void bitmap_clear(unsigned long *map, size_t first, size_t count);
void *memchr_inv(const void *start, int value, size_t count);

/* The kernel's character classes are those of Latin-1. */
#define iscntrl	latin1_iscntrl
#define isalnum	latin1_isalnum
#define tolower	latin1_tolower
#define toupper	latin1_toupper

bool iscntrl(u8 byte);
bool isalnum(u8 byte);
u8 tolower(u8 byte);
u8 toupper(u8 byte);

#endif
