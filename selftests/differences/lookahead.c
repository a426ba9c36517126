// SPDX-License-Identifier: GPL-2.0
/* A key means behind a backlog what it would mean in front of one. */
#include "differences.h"
#include "random.h"

#define SEEDS		150
#define RANDOM_KEYS	6

enum action { NO_ACTION, STOPS, INTERRUPTS };

/* The keys must have acted before anything is read, and must not act again. */
static void expect_outcome(struct __test_metadata *_metadata, struct port *port,
			   enum action action, struct bytes input)
{
	EXPECT_EQ(action == STOPS, output_is_stopped(port));
	EXPECT_EQ(action == INTERRUPTS, signal_take(SIGINT));
	EXPECT_INPUT(port, input);
	EXPECT_EQ(action == STOPS, output_is_stopped(port));
	EXPECT_EQ(0, signal_take(SIGINT));
}

static void for_lookahead(struct port *port)
{
	for_backlog(port);
	port_stty(port, "noflsh");
}

/* Keys behind a backlog under these settings, what they do, and what is left to read. */
FIXTURE(meaning) {
	struct port port;
};

FIXTURE_VARIANT(meaning) {
	const char *stty;
	struct bytes keys;
	enum action action;
	struct bytes input;
};

FIXTURE_VARIANT_ADD(meaning, quoted_stop) {
	"", LITERAL(LNEXT XOFF), NO_ACTION, LITERAL(XOFF)
};

FIXTURE_VARIANT_ADD(meaning, quoted_start) {
	"", LITERAL(XOFF LNEXT XON), STOPS, LITERAL(XON)
};

FIXTURE_VARIANT_ADD(meaning, quoted_by_a_moved_lnext) {
	"lnext ^A", LITERAL("\001" XOFF), NO_ACTION, LITERAL(XOFF)
};

FIXTURE_VARIANT_ADD(meaning, quoted_by_a_stripped_lnext) {
	"istrip", LITERAL("\x96" XOFF), NO_ACTION, LITERAL(XOFF)
};

FIXTURE_VARIANT_ADD(meaning, quoted_by_return) {
	"lnext ^M -icrnl", LITERAL("\r" XOFF), NO_ACTION, LITERAL(XOFF)
};

FIXTURE_VARIANT_ADD(meaning, intr_after_a_quoted_lnext) {
	"", LITERAL(LNEXT LNEXT INTR), INTERRUPTS, LITERAL(LNEXT)
};

FIXTURE_VARIANT_ADD(meaning, intr_after_a_quoted_intr) {
	"", LITERAL(LNEXT INTR INTR), INTERRUPTS, LITERAL(INTR)
};

FIXTURE_VARIANT_ADD(meaning, lnext_without_iexten) {
	"-iexten", LITERAL(LNEXT INTR), INTERRUPTS, LITERAL(LNEXT)
};

FIXTURE_VARIANT_ADD(meaning, lnext_without_icanon) {
	"-icanon", LITERAL(LNEXT INTR), INTERRUPTS, LITERAL(LNEXT)
};

FIXTURE_VARIANT_ADD(meaning, lnext_that_is_also_erase) {
	"erase ^V", LITERAL("x" LNEXT INTR), INTERRUPTS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, stripped_stop) {
	"istrip", LITERAL("\x93"), STOPS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, stripped_intr) {
	"istrip", LITERAL("\x83"), INTERRUPTS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, stop_stripped_of_its_meaning) {
	"istrip stop 0x93 intr ^S", LITERAL("\x93"), INTERRUPTS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, lowered_stop) {
	"iuclc stop 0xe0", LITERAL("\xc0"), STOPS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, lowered_intr) {
	"iuclc intr 0xe0", LITERAL("\xc0"), INTERRUPTS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, any_key_under_ixany) {
	"ixany", LITERAL(XOFF "x"), NO_ACTION, LITERAL("x")
};

FIXTURE_VARIANT_ADD(meaning, quoted_stop_under_ixany) {
	"ixany", LITERAL(XOFF LNEXT XOFF), NO_ACTION, LITERAL(XOFF)
};

FIXTURE_VARIANT_ADD(meaning, stop_under_extproc) {
	"extproc", LITERAL(XOFF INTR), NO_ACTION, LITERAL(XOFF INTR)
};

FIXTURE_VARIANT_ADD(meaning, moved_intr) {
	"intr ^A", LITERAL(INTR "\001"), INTERRUPTS, LITERAL(INTR)
};

FIXTURE_VARIANT_ADD(meaning, intr_on_return) {
	"intr ^M", LITERAL("\r"), INTERRUPTS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, same_plain_stop) {
	"", LITERAL(XOFF), STOPS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, same_stop_and_start) {
	"", LITERAL(XOFF XON), NO_ACTION, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, same_moved_stop) {
	"stop ^A", LITERAL("\001" XOFF), STOPS, LITERAL(XOFF)
};

FIXTURE_VARIANT_ADD(meaning, same_stop_that_is_also_intr) {
	"intr ^S", LITERAL(XOFF), STOPS, LITERAL("")
};

FIXTURE_VARIANT_ADD(meaning, nul_with_keys_disabled) {
	"stop undef intr undef", LITERAL("\0" XOFF), NO_ACTION, LITERAL("\0" XOFF)
};

FIXTURE_VARIANT_ADD(meaning, same_keys_without_flags) {
	"-ixon -isig", LITERAL(XOFF INTR), NO_ACTION, LITERAL(XOFF INTR)
};

FIXTURE_VARIANT_ADD(meaning, same_quoted_intr) {
	"", LITERAL(LNEXT INTR), NO_ACTION, LITERAL(INTR)
};

FIXTURE_SETUP(meaning)
{
}

FIXTURE_TEARDOWN(meaning)
{
	port_close(PORT);
}

static void expect_meaning(struct __test_metadata *_metadata, struct port *port,
			   enum port_kind kind, const FIXTURE_VARIANT(meaning) * variant)
{
	struct bytes backlog;

	port_open(port, kind);
	for_lookahead(port);
	port_stty(port, variant->stty);
	backlog = port_make_backlog(port);
	port_type(port, join(variant->keys, BYTES("\n")));
	expect_outcome(_metadata, port, variant->action,
		       join(backlog, join(variant->input, BYTES("\n"))));
}

TEST_F(meaning, on_a_pty)
{
	expect_meaning(_metadata, PORT, PORT_PTY, variant);
}

TEST_F(meaning, on_a_uart)
{
	expect_meaning(_metadata, PORT, PORT_UART, variant);
}

PORT_FIXTURE(lookahead, for_lookahead);
FIXTURE_VARIANT_ADD(lookahead, uart) { PORT_UART };

TEST_F(lookahead, quote_and_key_arrive_apart)
{
	struct bytes backlog = port_make_backlog(PORT);

	TYPE(PORT, LNEXT);
	TYPE(PORT, XOFF "\n");
	expect_outcome(_metadata, PORT, NO_ACTION, join(backlog, BYTES(XOFF "\n")));
}

/* The ring fills before, between and after the two. */
TEST_F(lookahead, quote_is_the_last_byte_that_fits)
{
	set_ring_size(PORT, N_RING_SIZE_MIN);
	for (size_t room = 0; room <= 4; room++) {
		struct bytes lines = join(line_of(64), line_of(N_RING_SIZE_MIN - 64 - room));

		port_type(PORT, join(lines, BYTES(LNEXT XOFF LNEXT INTR "\n")));
		expect_outcome(_metadata, PORT, NO_ACTION, join(lines, BYTES(XOFF INTR "\n")));
	}
}

TEST_F(lookahead, quote_outlasts_the_backlog)
{
	struct bytes backlog = port_make_backlog(PORT);

	TYPE(PORT, LNEXT XOFF LNEXT);
	EXPECT_INPUT(PORT, backlog);
	TYPE(PORT, XOFF "\n");
	expect_outcome(_metadata, PORT, NO_ACTION, BYTES(XOFF XOFF "\n"));
}

struct outcome {
	bool stopped;
	int interrupts;
	struct bytes input;
};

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
