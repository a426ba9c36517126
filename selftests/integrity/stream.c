// SPDX-License-Identifier: GPL-2.0
#include <endian.h>
#include <string.h>

#include "stream.h"

/* A prime, so that the data never falls on the same slots of a ring twice. */
#define PERIOD		500009
#define FNV_PRIME	0x100000001b3ULL

static char pool[PERIOD + STREAM_SPAN_MAX];

unsigned int random_size(struct random *random, unsigned int limit)
{
	unsigned int bits = 32 - __builtin_clz(limit);

	return random_between(random, 1, limit >> random_below(random, bits));
}

void stream_generate(struct random *random, unsigned int line_max)
{
	for (size_t i = 0; i < PERIOD; i++) {
		pool[i] = random_next(random);
		if (line_max && ((unsigned char)pool[i] < ' ' || pool[i] == '\177'))
			pool[i] ^= 0x40;
	}
	if (line_max) {
		for (size_t i = 0; i < PERIOD; i += random_size(random, line_max))
			pool[i] = '\n';
	}
	memcpy(pool + PERIOD, pool, STREAM_SPAN_MAX);
}

struct bytes stream_at(uint64_t position, size_t length)
{
	return bytes_of(pool + position % PERIOD, length);
}

uint64_t stream_line_end(uint64_t position)
{
	const char *last = stream_at(position - 1, STREAM_SPAN_MAX).data;

	return position + ((const char *)memchr(last, '\n', STREAM_SPAN_MAX) - last);
}

uint64_t checksum_add(uint64_t sum, struct bytes bytes)
{
	size_t i = 0;

	/* FNV-1a, loading a word at a time: an emulator's loads are dear. */
	for (uint64_t word; i + sizeof(word) <= bytes.len; i += sizeof(word)) {
		memcpy(&word, bytes.data + i, sizeof(word));
		word = le64toh(word);
#pragma GCC unroll 8
		for (size_t byte = 0; byte < sizeof(word); byte++, word >>= 8)
			sum = (sum ^ (word & 0xff)) * FNV_PRIME;
	}
	for (; i < bytes.len; i++)
		sum = (sum ^ (unsigned char)bytes.data[i]) * FNV_PRIME;
	return sum;
}
