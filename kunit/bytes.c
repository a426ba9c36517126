// SPDX-License-Identifier: GPL-2.0
#include <linux/prandom.h>

#include "bytes.h"

#define SHOWN_MAX	48

/* Zeroed, and exactly as large as asked, so that KASAN sees an overrun. */
void *must_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size ?: 1, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	return memory;
}

struct bytes bytes_copy(struct kunit *test, const void *from, size_t count)
{
	return (struct bytes){ memcpy(must_alloc(test, count), from, count), count };
}

struct bytes bytes_repeat(struct kunit *test, const char *text, size_t times)
{
	size_t length = strlen(text), i;
	u8 *all = must_alloc(test, length * times);

	for (i = 0; i < times; i++)
		memcpy(all + i * length, text, length);
	return (struct bytes){ all, length * times };
}

struct bytes bytes_join(struct kunit *test, struct bytes first, struct bytes second)
{
	u8 *all = must_alloc(test, first.count + second.count);

	memcpy(all, first.at, first.count);
	memcpy(all + first.count, second.at, second.count);
	return (struct bytes){ all, first.count + second.count };
}

/* Letters with no period, so that a lost or repeated run shows. */
struct bytes bytes_letters(struct kunit *test, size_t count)
{
	u8 *all = must_alloc(test, count);
	struct rnd_state state;
	size_t i;

	prandom_seed_state(&state, count);
	for (i = 0; i < count; i++)
		all[i] = 'a' + prandom_u32_state(&state) % 26;
	return (struct bytes){ all, count };
}

bool bytes_expect(struct kunit *test, struct bytes got, struct bytes want, const char *file,
		  int line)
{
	size_t common = min(got.count, want.count), at = 0;

	while (at < common && got.at[at] == want.at[at])
		at++;
	if (at == got.count && at == want.count)
		return true;

	at -= min_t(size_t, at, SHOWN_MAX / 2);
	KUNIT_FAIL(test, "%s:%d: got %zu bytes, not %zu; from byte %zu, \"%*pE\", not \"%*pE\"",
		   kbasename(file), line, got.count, want.count, at,
		   (int)min_t(size_t, got.count - at, SHOWN_MAX), got.at + at,
		   (int)min_t(size_t, want.count - at, SHOWN_MAX), want.at + at);
	return false;
}
