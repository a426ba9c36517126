// SPDX-License-Identifier: GPL-2.0
/* The compiled modes, against working each byte's meaning out from the termios. */
#include <linux/prandom.h>

#include "fixture.h"

#define CHANGES	400

static void expect_table_is_right(struct kunit *test, const struct nring_modes *modes)
{
	const struct ktermios *termios = &modes->termios;
	unsigned int byte;

	for (byte = 0; byte <= U8_MAX; byte++) {
		struct nring_meaning want = nring_modes_classify(termios, byte);
		struct nring_meaning got = nring_modes_meaning(modes, byte);

		if (want.action == NRING_DATA && want.value == byte &&
		    !nring_modes_doubles(termios, byte) &&
		    (!modes->echoing || nring_echoes_as_text(termios, byte)))
			want.action = NRING_PLAIN;
		if (got.action != want.action ||
		    (got.action != NRING_IGNORE && got.value != want.value))
			KUNIT_FAIL_AND_ABORT(test, "%#x under iflag %#x, lflag %#x", byte,
					     termios->c_iflag, termios->c_lflag);
	}
}

static void a_table_follows_every_change(struct kunit *test)
{
	struct nring_modes *modes = must_alloc(test, sizeof(*modes));
	struct ktermios termios = tty_std_termios, earlier = termios;
	struct rnd_state random;
	unsigned int i;

	prandom_seed_state(&random, 1);
	for (i = 0; i < CHANGES; i++) {
		u32 choice = prandom_u32_state(&random);

		if (choice % 8 == 0)
			swap(termios, earlier);
		else if (choice % 8 == 1 || !stty_toggle(&termios, choice / 8 % 40))
			termios.c_cc[choice / 8 % NCCS] = choice >> 24;
		nring_modes_set(modes, &termios);
		nring_modes_compile(modes);
		expect_table_is_right(test, modes);
	}
}

/* A mark in each table shows whether it was compiled anew. */
static void a_shells_two_modes_are_compiled_once(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "");
	struct nring_table *tables = fixture->term.modes.tables;

	TYPE(fixture, "a");
	fixture_stty(fixture, "-icanon -echo -icrnl");
	TYPE(fixture, "a");
	tables[0].action['!'] = NRING_IGNORE;
	tables[1].action['!'] = NRING_IGNORE;
	fixture_stty(fixture, "istrip");
	fixture_stty(fixture, "-istrip icanon echo icrnl");
	TYPE(fixture, "b!");
	fixture_stty(fixture, "-icanon -echo -icrnl min=5");
	TYPE(fixture, "c!");
	EXPECT_TEXT(test, fixture_reads(fixture), "aabc|");
}

/* A filter that was left from the table's last use would miss the new key. */
static void filters_wait_for_input_that_can_use_them(struct kunit *test)
{
	struct fixture *fixture = fixture_open(test, SZ_4K, "-echo");
	const struct nring_modes *modes = &fixture->term.modes;

	TYPE(fixture, "key");
	KUNIT_EXPECT_FALSE(test, modes->table->has_filters);
	TYPE(fixture, " and a paste\n");
	KUNIT_EXPECT_TRUE(test, modes->table->has_filters);
	fixture_stty(fixture, "-isig");
	TYPE(fixture, "\n");
	fixture_stty(fixture, "eol=59");
	TYPE(fixture, "one long;and two more;");
	EXPECT_TEXT(test, fixture_reads(fixture), "key and a paste\n|\n|one long;|and two more;|");
}

static void growing_keeps_a_long_reprint_of_a_line_that_was_read(struct kunit *test)
{
	struct bytes line = bytes_letters(test, NRING_ECHO_COPY_MAX + 1);
	struct fixture *fixture = fixture_open(test, SZ_8K, "-echoctl -opost");

	fixture_type(fixture, line);
	fixture_screen(fixture);
	fixture->held = true;
	TYPE(fixture, CTRL_R "\n");
	fixture_reads(fixture);
	KUNIT_EXPECT_GT(test, nring_term_ring_needed(&fixture->term, 0), line.count);
	KUNIT_ASSERT_EQ(test, fixture_resize(fixture, SZ_16K), 0);
	EXPECT_BYTES(test, fixture_screen(fixture),
		     bytes_join(test, bytes_join(test, BYTES(CTRL_R "\n"), line), BYTES("\n")));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_table_follows_every_change),
	KUNIT_CASE(a_shells_two_modes_are_compiled_once),
	KUNIT_CASE(filters_wait_for_input_that_can_use_them),
	KUNIT_CASE(growing_keeps_a_long_reprint_of_a_line_that_was_read),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_tables", .test_cases = cases };

kunit_test_suite(suite);
