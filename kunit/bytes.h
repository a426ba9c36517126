/* SPDX-License-Identifier: GPL-2.0 */
/* Strings that may hold NULs. Those made here last until the test ends. */
#ifndef NRING_KUNIT_BYTES_H
#define NRING_KUNIT_BYTES_H

#include <kunit/test.h>

struct bytes {
	const u8 *at;
	size_t count;
};

#define LITERAL(text)	{ (const u8 *)text, sizeof(text) - 1 }
#define BYTES(text)	((struct bytes)LITERAL(text))

#define CTRL_C		"\003"
#define CTRL_D		"\004"
#define CTRL_O		"\017"
#define CTRL_Q		"\021"
#define CTRL_R		"\022"
#define CTRL_S		"\023"
#define CTRL_U		"\025"
#define CTRL_V		"\026"
#define CTRL_W		"\027"
#define CTRL_Z		"\032"
#define CTRL_BACKSLASH	"\034"
#define DEL		"\177"
#define RUB		"\b \b"
#define WIDE		"\u65e5"
#define ACUTE		"\u0301"
#define EMOJI		"\U0001f600"

void *must_alloc(struct kunit *test, size_t size);
struct bytes bytes_copy(struct kunit *test, const void *from, size_t count);
struct bytes bytes_repeat(struct kunit *test, const char *text, size_t times);
struct bytes bytes_join(struct kunit *test, struct bytes first, struct bytes second);
struct bytes bytes_letters(struct kunit *test, size_t count);
bool bytes_expect(struct kunit *test, struct bytes got, struct bytes want, const char *file,
		  int line);

static inline struct bytes bytes_from(struct bytes bytes, size_t offset)
{
	return (struct bytes){ bytes.at + offset, bytes.count - offset };
}

static inline struct bytes bytes_first(struct bytes bytes, size_t count)
{
	return (struct bytes){ bytes.at, count };
}

#define EXPECT_BYTES(test, got, want)	bytes_expect(test, got, want, __FILE__, __LINE__)
#define EXPECT_TEXT(test, got, text)	EXPECT_BYTES(test, got, BYTES(text))

#endif
