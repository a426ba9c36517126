// SPDX-License-Identifier: GPL-2.0
/* The ring, with indices that overflow. */
#include <linux/bitmap.h>

#include "fixture.h"

#define SIZE	256

static const struct start {
	const char *name;
	unsigned long index;
} starts[] = {
	{ "from zero", 0 },
	{ "across the wrap", SIZE - 5 },
	{ "across the sign bit", LONG_MAX - 4 },
	{ "across overflow", ULONG_MAX - 4 },
};

KUNIT_ARRAY_PARAM_DESC(start, starts, name);

static struct nring_ring new_ring(struct kunit *test)
{
	const struct start *start = test->param_value;

	return fixture_ring(test, SIZE, start->index);
}

static void publish(struct nring_ring *ring, struct bytes bytes)
{
	nring_ring_append(ring, bytes.at, bytes.count);
	nring_ring_publish(ring, ring->head);
}

static struct bytes take(struct kunit *test, struct nring_ring *ring, size_t count)
{
	u8 *to = must_alloc(test, count);

	nring_ring_take(ring, to, count);
	return (struct bytes){ to, count };
}

static void fills_to_the_last_byte(struct kunit *test)
{
	struct bytes text = bytes_letters(test, SIZE);
	struct nring_ring ring = new_ring(test);

	KUNIT_EXPECT_EQ(test, nring_ring_free(&ring), SIZE);
	nring_ring_append(&ring, text.at, SIZE - 1);
	nring_ring_put(&ring, text.at[SIZE - 1]);
	KUNIT_EXPECT_EQ(test, nring_ring_free(&ring), 0);
	KUNIT_EXPECT_EQ(test, nring_ring_readable(&ring), 0);

	nring_ring_publish(&ring, ring.head);
	KUNIT_EXPECT_EQ(test, nring_ring_readable(&ring), SIZE);
	KUNIT_EXPECT_TRUE(test, nring_ring_before(ring.read_tail, ring.head));
	KUNIT_EXPECT_FALSE(test, nring_ring_before(ring.head, ring.read_tail));
	KUNIT_EXPECT_FALSE(test, nring_ring_before(ring.head, ring.head));
	EXPECT_BYTES(test, take(test, &ring, SIZE), text);
	KUNIT_EXPECT_EQ(test, nring_ring_used(&ring), 0);
}

static void keeps_order_over_many_laps(struct kunit *test)
{
	struct nring_ring ring = new_ring(test);
	size_t count;

	for (count = 1; count <= SIZE; count += 5) {
		struct bytes text = bytes_letters(test, count);

		publish(&ring, text);
		EXPECT_BYTES(test, take(test, &ring, count / 3), bytes_first(text, count / 3));
		EXPECT_BYTES(test, take(test, &ring, count - count / 3),
			     bytes_from(text, count / 3));
	}
}

static void finds_a_mark_at_any_distance(struct kunit *test)
{
	struct nring_ring ring = new_ring(test);
	unsigned long tail = ring.read_tail;
	size_t distance;

	for (distance = 0; distance < SIZE; distance++) {
		nring_ring_mark(&ring, tail + distance);
		KUNIT_ASSERT_EQ(test, nring_ring_to_mark(&ring, tail, SIZE), distance);
		KUNIT_ASSERT_EQ(test, nring_ring_to_mark(&ring, tail, distance / 2), distance / 2);
		/* Seen from just past it, the mark is a whole lap away. */
		KUNIT_ASSERT_EQ(test, nring_ring_to_mark(&ring, tail + distance + 1, SIZE),
				SIZE - 1);
		nring_ring_unmark(&ring, tail + distance);
	}
	KUNIT_EXPECT_EQ(test, nring_ring_to_mark(&ring, tail, SIZE), SIZE);
}

static void truncating_spares_what_is_published(struct kunit *test)
{
	struct nring_ring ring = new_ring(test);

	publish(&ring, BYTES("ab"));
	nring_ring_append(&ring, "cdefghij", 8);
	nring_ring_truncate(&ring, ring.canon_head + 1);
	publish(&ring, BYTES("XYZ"));
	EXPECT_TEXT(test, take(test, &ring, nring_ring_readable(&ring)), "abcXYZ");
}

static void flush_leaves_no_byte_or_mark(struct kunit *test)
{
	struct nring_ring ring = new_ring(test);

	publish(&ring, bytes_letters(test, 100));
	nring_ring_mark(&ring, ring.read_tail);
	nring_ring_mark(&ring, ring.head - 1);
	nring_ring_put(&ring, 'x');
	nring_ring_flush(&ring);
	KUNIT_EXPECT_EQ(test, nring_ring_used(&ring), 0);
	KUNIT_EXPECT_EQ(test, nring_ring_readable(&ring), 0);
	KUNIT_EXPECT_TRUE(test, bitmap_empty(ring.marks, SIZE));
}

static void secrets_are_wiped_as_they_leave(struct kunit *test)
{
	struct nring_ring ring = new_ring(test);

	publish(&ring, BYTES("0123456789abcdef"));
	nring_ring_append(&ring, "ghij", 4);
	nring_ring_keep_secret(&ring);
	nring_ring_truncate(&ring, ring.canon_head);
	EXPECT_TEXT(test, take(test, &ring, 10), "0123456789");
	EXPECT_TEXT(test, take(test, &ring, 2), "ab");
	KUNIT_EXPECT_NULL(test, memchr(ring.bytes, '9', SIZE));
	nring_ring_flush(&ring);
	KUNIT_EXPECT_NULL(test, memchr_inv(ring.bytes, 0, SIZE));
}

static void moves_keep_bytes_marks_and_indices(struct kunit *test)
{
	static const size_t sizes[] = { 4 * SIZE, SIZE / 2, SIZE }, marks[] = { 0, 4, 5, 64, 127 };
	struct bytes text = bytes_letters(test, SIZE / 2);
	struct nring_ring ring = new_ring(test);
	unsigned long tail = ring.read_tail;
	size_t i, mark;

	nring_ring_append(&ring, text.at, text.count);
	nring_ring_publish(&ring, tail + 65);
	for (mark = 0; mark < ARRAY_SIZE(marks); mark++)
		nring_ring_mark(&ring, tail + marks[mark]);

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct nring_ring spare = fixture_ring(test, sizes[i], 0), before = ring;

		nring_ring_move(&ring, &spare);
		KUNIT_EXPECT_PTR_EQ(test, spare.bytes, before.bytes);
		KUNIT_EXPECT_EQ(test, spare.size, before.size);
		KUNIT_EXPECT_EQ(test, ring.size, sizes[i]);
		KUNIT_EXPECT_EQ(test, nring_ring_readable(&ring), 65);
		KUNIT_EXPECT_EQ(test, bitmap_weight(ring.marks, ring.size), ARRAY_SIZE(marks));
		for (mark = 0; mark < ARRAY_SIZE(marks); mark++)
			KUNIT_EXPECT_EQ(test, nring_ring_to_mark(&ring, tail + marks[mark], 1), 0);
	}
	nring_ring_publish(&ring, ring.head);
	EXPECT_BYTES(test, take(test, &ring, text.count), text);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(fills_to_the_last_byte, start_gen_params),
	KUNIT_CASE_PARAM(keeps_order_over_many_laps, start_gen_params),
	KUNIT_CASE_PARAM(finds_a_mark_at_any_distance, start_gen_params),
	KUNIT_CASE_PARAM(truncating_spares_what_is_published, start_gen_params),
	KUNIT_CASE_PARAM(flush_leaves_no_byte_or_mark, start_gen_params),
	KUNIT_CASE_PARAM(secrets_are_wiped_as_they_leave, start_gen_params),
	KUNIT_CASE_PARAM(moves_keep_bytes_marks_and_indices, start_gen_params),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_ring", .test_cases = cases };

kunit_test_suite(suite);
