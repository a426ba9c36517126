// SPDX-License-Identifier: GPL-2.0
/* The compiled rules, against working each byte's meaning out from the termios. */
#include <linux/prandom.h>

#include "desk.h"

#define CHANGES	400

static void expect_table_is_right(struct kunit *test, const struct nring_rules *rules)
{
	const struct ktermios *termios = &rules->termios;
	unsigned int byte;

	for (byte = 0; byte <= U8_MAX; byte++) {
		struct nring_meaning want = nring_rules_classify(termios, termios, byte);
		struct nring_meaning got = nring_rules_meaning(rules, byte);

		if (want.action == NRING_DATA && want.value == byte &&
		    !nring_rules_doubles(termios, byte) &&
		    (!rules->echoing || nring_echoes_as_text(termios, byte)))
			want.action = NRING_PLAIN;
		if (got.action != want.action || (got.action != NRING_IGNORE && got.value != want.value))
			KUNIT_FAIL_AND_ABORT(test, "%#x under iflag %#x, lflag %#x", byte,
					     termios->c_iflag, termios->c_lflag);
	}
}

static void a_table_follows_every_change(struct kunit *test)
{
	struct nring_rules *rules = must_alloc(test, sizeof(*rules));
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
		nring_rules_set(rules, &termios);
		nring_rules_compile(rules);
		expect_table_is_right(test, rules);
	}
}

/* A mark in each table shows whether it was compiled anew. */
static void a_shells_two_modes_are_compiled_once(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "");
	struct nring_table *tables = desk->term.rules.tables;

	TYPE(desk, "a");
	desk_stty(desk, "-icanon -echo -icrnl");
	TYPE(desk, "a");
	tables[0].action['!'] = NRING_IGNORE;
	tables[1].action['!'] = NRING_IGNORE;
	desk_stty(desk, "istrip");
	desk_stty(desk, "-istrip icanon echo icrnl");
	TYPE(desk, "b!");
	desk_stty(desk, "-icanon -echo -icrnl min=5");
	TYPE(desk, "c!");
	EXPECT_TEXT(test, desk_reads(desk), "aabc|");
}

/* A sieve that was left from the table's last use would miss the new key. */
static void sieves_wait_for_input_that_can_use_them(struct kunit *test)
{
	struct desk *desk = desk_open(test, SZ_4K, "-echo");
	const struct nring_rules *rules = &desk->term.rules;

	TYPE(desk, "key");
	KUNIT_EXPECT_FALSE(test, rules->table->has_sieves);
	TYPE(desk, " and a paste\n");
	KUNIT_EXPECT_TRUE(test, rules->table->has_sieves);
	desk_stty(desk, "-isig");
	TYPE(desk, "\n");
	desk_stty(desk, "eol=59");
	TYPE(desk, "one long;and two more;");
	EXPECT_TEXT(test, desk_reads(desk), "key and a paste\n|\n|one long;|and two more;|");
}

static void growing_keeps_a_long_reprint_of_a_line_that_was_read(struct kunit *test)
{
	struct bytes line = bytes_letters(test, NRING_ECHO_COPY_MAX + 1);
	struct desk *desk = desk_open(test, SZ_8K, "-echoctl -opost");

	desk_type(desk, line);
	desk_screen(desk);
	desk->held = true;
	TYPE(desk, CTRL_R "\n");
	desk_reads(desk);
	KUNIT_EXPECT_GT(test, nring_term_ring_needed(&desk->term, 0), line.count);
	KUNIT_ASSERT_EQ(test, desk_resize(desk, SZ_16K), 0);
	EXPECT_BYTES(test, desk_screen(desk),
		     bytes_join(test, bytes_join(test, BYTES(CTRL_R "\n"), line), BYTES("\n")));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_table_follows_every_change),
	KUNIT_CASE(a_shells_two_modes_are_compiled_once),
	KUNIT_CASE(sieves_wait_for_input_that_can_use_them),
	KUNIT_CASE(growing_keeps_a_long_reprint_of_a_line_that_was_read),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_tables", .test_cases = cases };

kunit_test_suite(suite);
