/* SPDX-License-Identifier: GPL-2.0 */
/* Byte strings that may hold NULs, and how to show them. */
#ifndef SELFTESTS_BYTES_H
#define SELFTESTS_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

struct bytes {
	const char *data;
	size_t len;
};

/* A string literal without its closing NUL: as an initialiser, and as a value. */
#define LITERAL(text)	{ "" text, sizeof(text) - 1 }
#define BYTES(text)	((struct bytes)LITERAL(text))

static inline struct bytes bytes_of(const void *data, size_t len)
{
	return (struct bytes){ data, len };
}

/* @len copies of @byte, in memory that lasts until the process ends. */
struct bytes bytes_repeat(char byte, size_t len);
/* Likewise, @len bytes of letters and digits in which a slip shows. */
struct bytes bytes_text(size_t len);

bool bytes_equal(struct bytes a, struct bytes b);
/* Prints a C string literal, in which \{N} stands for N more of the last byte. */
void bytes_print(FILE *out, struct bytes bytes);
/* Like bytes_equal(), but shows a difference as a TAP comment about @what. */
bool bytes_match(const char *what, struct bytes got, struct bytes want);

#endif
