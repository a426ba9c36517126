// SPDX-License-Identifier: GPL-2.0
/* A key means behind a backlog what it would mean in front of one. */
#include "differences.h"
#include "random.h"

#define SEEDS		150
#define RANDOM_KEYS	6

struct outcome {
	bool stopped;
	int interrupts;
	struct bytes input;
};

/* The keys must have acted before anything is read, and must not act again. */
static void expect_outcome(struct __test_metadata *_metadata, struct port *port,
			   struct bytes backlog, struct outcome want)
{
	EXPECT_EQ(want.stopped, output_is_stopped(port));
	EXPECT_EQ(want.interrupts, signal_take(SIGINT));
	EXPECT_INPUT(port, join(backlog, want.input));
	EXPECT_EQ(want.stopped, output_is_stopped(port));
	EXPECT_EQ(0, signal_take(SIGINT));
}

static void for_lookahead(struct port *port)
{
	for_backlog(port);
	port_stty(port, "noflsh");
}

PORT_FIXTURE(lookahead, for_lookahead);
ALSO_ON_UART(lookahead);

#define STOPS		true, 0
#define INTERRUPTS	false, 1
#define NO_ACTION	false, 0

#define MEANING(name, stty, keys, action, input)				\
TEST_F(lookahead, name)								\
{										\
	struct bytes backlog;							\
										\
	port_stty(PORT, stty);							\
	backlog = port_make_backlog(PORT);					\
	TYPE(PORT, keys "\n");							\
	expect_outcome(_metadata, PORT, backlog,				\
		       (struct outcome){ action, LITERAL(input "\n") });	\
}

MEANING(quoted_stop, "", LNEXT XOFF, NO_ACTION, XOFF)
MEANING(quoted_start, "", XOFF LNEXT XON, STOPS, XON)
MEANING(quoted_by_a_moved_lnext, "lnext ^A", "\001" XOFF, NO_ACTION, XOFF)
MEANING(quoted_by_a_stripped_lnext, "istrip", "\x96" XOFF, NO_ACTION, XOFF)
MEANING(quoted_by_return, "lnext ^M -icrnl", "\r" XOFF, NO_ACTION, XOFF)
MEANING(intr_after_a_quoted_lnext, "", LNEXT LNEXT INTR, INTERRUPTS, LNEXT)
MEANING(intr_after_a_quoted_intr, "", LNEXT INTR INTR, INTERRUPTS, INTR)
MEANING(lnext_without_iexten, "-iexten", LNEXT INTR, INTERRUPTS, LNEXT)
MEANING(lnext_without_icanon, "-icanon", LNEXT INTR, INTERRUPTS, LNEXT)
MEANING(lnext_that_is_also_erase, "erase ^V", "x" LNEXT INTR, INTERRUPTS, "")
MEANING(stripped_stop, "istrip", "\x93", STOPS, "")
MEANING(stripped_intr, "istrip", "\x83", INTERRUPTS, "")
MEANING(stop_stripped_of_its_meaning, "istrip stop 0x93 intr ^S", "\x93", INTERRUPTS, "")
MEANING(lowered_stop, "iuclc stop 0xe0", "\xc0", STOPS, "")
MEANING(lowered_intr, "iuclc intr 0xe0", "\xc0", INTERRUPTS, "")
MEANING(any_key_under_ixany, "ixany", XOFF "x", NO_ACTION, "x")
MEANING(quoted_stop_under_ixany, "ixany", XOFF LNEXT XOFF, NO_ACTION, XOFF)
MEANING(stop_under_extproc, "extproc", XOFF INTR, NO_ACTION, XOFF INTR)
MEANING(moved_intr, "intr ^A", INTR "\001", INTERRUPTS, INTR)
MEANING(intr_on_return, "intr ^M", "\r", INTERRUPTS, "")
MEANING(same_plain_stop, "", XOFF, STOPS, "")
MEANING(same_stop_and_start, "", XOFF XON, NO_ACTION, "")
MEANING(same_moved_stop, "stop ^A", "\001" XOFF, STOPS, XOFF)
MEANING(same_stop_that_is_also_intr, "intr ^S", XOFF, STOPS, "")
MEANING(nul_with_keys_disabled, "stop undef intr undef", "\0" XOFF, NO_ACTION, "\0" XOFF)
MEANING(same_keys_without_flags, "-ixon -isig", XOFF INTR, NO_ACTION, XOFF INTR)
MEANING(same_quoted_intr, "", LNEXT INTR, NO_ACTION, INTR)

TEST_F(lookahead, quote_and_key_arrive_apart)
{
	struct bytes backlog = port_make_backlog(PORT);

	TYPE(PORT, LNEXT);
	TYPE(PORT, XOFF "\n");
	expect_outcome(_metadata, PORT, backlog, (struct outcome){ NO_ACTION, LITERAL(XOFF "\n") });
}

/* The ring fills before, between and after the two. */
TEST_F(lookahead, quote_is_the_last_byte_that_fits)
{
	set_ring_size(PORT, N_RING_SIZE_MIN);
	for (size_t room = 0; room <= 4; room++) {
		struct bytes lines = join(line_of(64), line_of(N_RING_SIZE_MIN - 64 - room));

		port_type(PORT, join(lines, BYTES(LNEXT XOFF LNEXT INTR "\n")));
		expect_outcome(_metadata, PORT, lines,
			       (struct outcome){ NO_ACTION, LITERAL(XOFF INTR "\n") });
	}
}

TEST_F(lookahead, quote_outlasts_the_backlog)
{
	struct bytes backlog = port_make_backlog(PORT);

	TYPE(PORT, LNEXT XOFF LNEXT);
	EXPECT_INPUT(PORT, backlog);
	TYPE(PORT, XOFF "\n");
	expect_outcome(_metadata, PORT, BYTES(""),
		       (struct outcome){ NO_ACTION, LITERAL(XOFF XOFF "\n") });
}

static void random_settings(struct port *port, struct random *random)
{
	static const char *const words[] = {
		"-icanon", "-iexten", "-isig", "-ixon", "istrip", "iuclc", "ixany", "extproc",
		"igncr", "-icrnl", "parmrk", "lnext ^M", "lnext ^S", "lnext ^C", "start ^S",
		"intr ^Q", "intr 0xe0", "stop 0xe0", "erase ^V", "kill ^V", "eol ^V", "quit ^C",
	};

	port_stty(port, "sane -echo noflsh");
	for (int i = 0; i < 3; i++)
		port_stty(port, words[random_below(random, ARRAY_SIZE(words))]);
}

static void type_random_keys(struct port *port, struct random *random)
{
	static const char keys[] = XOFF XOFF XON INTR LNEXT LNEXT ERASE "\x93\x83\x96\xc0\xff\rx";

	for (int i = 0; i < RANDOM_KEYS; i++)
		write_all(port->far, bytes_of(keys + random_below(random, sizeof(keys) - 1), 1));
	TYPE(port, "x\n");
}

/* Real signals merge when they come together, so only their coming is compared. */
static struct outcome play(struct port *port, int seed, struct bytes *backlog)
{
	struct random random = { seed };
	struct outcome outcome;

	port_stty(port, "sane -echo -ixon");
	random_settings(port, &random);
	if (backlog) {
		*backlog = repeat(BYTES("0123456789-0123456789-0123456789\n"), 140);
		port_type(port, *backlog);
	}
	type_random_keys(port, &random);
	outcome.stopped = output_is_stopped(port);
	outcome.interrupts = !!signal_take(SIGINT);
	outcome.input = join(port_input(port), BYTES(""));
	return outcome;
}

TEST(lookahead_agrees_with_the_normal_path_on_random_keys)
{
	struct outcome ahead, behind;
	struct bytes backlog;
	struct port port;
	bool agree = true;

	port_open(&port, PORT_PTY);
	session_enter(&port);
	set_ring_size(&port, N_RING_SIZE_MIN);
	for (int seed = 0; seed < SEEDS && agree; seed++) {
		ahead = play(&port, seed, NULL);
		behind = play(&port, seed, &backlog);
		agree = ahead.stopped == behind.stopped && ahead.interrupts == behind.interrupts &&
			!signal_take(SIGINT) && output_is_stopped(&port) == ahead.stopped &&
			bytes_match("input", behind.input, join(backlog, ahead.input));
		EXPECT_TRUE(agree)
			TH_LOG("seed %d", seed);
	}
}

TEST_HARNESS_MAIN
