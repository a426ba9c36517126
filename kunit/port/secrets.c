// SPDX-License-Identifier: GPL-2.0
/* Unechoed canonical input leaves no trace in the port's memory. */
#include "fake.h"

/* Every byte of a password is this one, which nothing else here holds. */
#define SECRET		'#'
#define PASSWORD	"########"

static size_t count_in(const u8 *memory, size_t size)
{
	size_t count = 0;

	while (size--)
		count += memory[size] == SECRET;
	return count;
}

static size_t traces(struct fake *fake)
{
	const struct nring_term *term = &fake_port(fake)->term;

	return count_in(term->ring.bytes, term->ring.size) +
	       count_in(term->echo.queue.bytes, term->echo.queue.size);
}

/* The password lies across the ring's wrap. */
static struct fake *type_password(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);

	fake_send(fake, bytes_letters(test, FAKE_RING - 3));
	fake_read_all(fake);
	fake_stty(fake, "icanon iexten isig brkint");
	SEND(fake, PASSWORD);
	KUNIT_ASSERT_EQ(test, traces(fake), strlen(PASSWORD));
	return fake;
}

static void wiped_as_it_is_read(struct kunit *test)
{
	struct fake *fake = type_password(test);

	SEND(fake, "\n");
	EXPECT_TEXT(test, fake_read(fake, 5), "#####");
	KUNIT_EXPECT_EQ(test, traces(fake), 3);
	EXPECT_TEXT(test, fake_read_all(fake), "###\n");
	KUNIT_EXPECT_EQ(test, traces(fake), 0);
}

static void wiped_though_read_in_another_mode_and_ring(struct kunit *test)
{
	struct fake *fake = type_password(test);

	fake_stty(fake, "echo -icanon");
	SEND(fake, "public");
	fake_configure(fake, 2 * FAKE_RING, 0);
	EXPECT_TEXT(test, fake_read_all(fake), PASSWORD "public");
	KUNIT_EXPECT_EQ(test, traces(fake), 0);
}

static const struct ending {
	const char *name;
	const char *stty;
	const char *keys;
	size_t left;
} endings[] = {
	{ "ERASE", "", DEL DEL, 6 },
	{ "ERASE once echo is back", "echo", DEL, 7 },
	{ "ERASE in the same piece", "", "###" DEL DEL DEL, 8 },
	{ "WERASE", "", CTRL_W, 0 },
	{ "KILL", "", "##" CTRL_U, 0 },
	{ "KILL once echo is back", "echo", CTRL_U, 0 },
	{ "INTR", "", "#\n#" CTRL_C, 0 },
	{ "INTR once echo is back", "echo", "public" CTRL_C, 0 },
};

KUNIT_ARRAY_PARAM_DESC(ending, endings, name);

static void wiped_by_a_key(struct kunit *test)
{
	const struct ending *row = test->param_value;
	struct fake *fake = type_password(test);

	fake_stty(fake, row->stty);
	fake_send(fake, bytes_repeat(test, row->keys, 1));
	KUNIT_EXPECT_EQ(test, traces(fake), row->left);
}

static void wiped_by_each_kind_of_flush(struct kunit *test)
{
	struct fake *fake = type_password(test);

	fake_tcsaflush(fake);
	KUNIT_EXPECT_EQ(test, traces(fake), 0);
	SEND(fake, PASSWORD "\n");
	fake_ioctl(fake, TCFLSH, TCIFLUSH);
	KUNIT_EXPECT_EQ(test, traces(fake), 0);
	SEND(fake, PASSWORD);
	fake_send_flagged(fake, 0, TTY_BREAK);
	KUNIT_EXPECT_EQ(test, traces(fake), 0);
}

static void a_full_ring_is_wiped(struct kunit *test)
{
	struct fake *fake = type_password(test);

	fake_send(fake, bytes_repeat(test, "#", FAKE_RING));
	SEND(fake, "\n");
	KUNIT_EXPECT_EQ(test, fake_read_all(fake).count, FAKE_RING);
	KUNIT_EXPECT_EQ(test, traces(fake), 0);
}

static void type_ahead_is_wiped_once_echo_goes_off(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);

	SEND(fake, PASSWORD);
	fake_stty(fake, "icanon");
	EXPECT_TEXT(test, fake_read_all(fake), PASSWORD);
	KUNIT_EXPECT_EQ(test, traces(fake), 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(wiped_as_it_is_read),
	KUNIT_CASE(wiped_though_read_in_another_mode_and_ring),
	KUNIT_CASE_PARAM(wiped_by_a_key, ending_gen_params),
	KUNIT_CASE(wiped_by_each_kind_of_flush),
	KUNIT_CASE(a_full_ring_is_wiped),
	KUNIT_CASE(type_ahead_is_wiped_once_echo_goes_off),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_port_secrets", .test_cases = cases };

kunit_test_suite(suite);
