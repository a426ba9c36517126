// SPDX-License-Identifier: GPL-2.0
/* What keys give the reader and the screen, however they reach the core. */
#include "fixture.h"

/* @reads has a '|' after each read. */
struct typing {
	const char *name;
	const char *stty;
	struct bytes keys, reads, screen;
	const char *events;
};

#define KEYS(name, stty, keys, reads, screen, events) \
	{ name, stty, LITERAL(keys), LITERAL(reads), LITERAL(screen), events }
#define ROW(name, stty, keys, reads, screen)	KEYS(name, stty, keys, reads, screen, "")
#define BACK_5	"\b\b\b\b\b"

static const struct typing typings[] = {
	ROW("a line a read", "", "one\ntwo\rthr", "one\n|two\n|", "one\r\ntwo\r\nthr"),
	ROW("EOF ends a line", "", "ab" CTRL_D CTRL_D "c\n", "ab||c\n|", "abc\r\n"),
	ROW("NUL is data", "", "a\0" CTRL_D "\0\n", "a\0|\0\n|", "a^@^@\r\n"),
	ROW("EOL and EOL2", "eol=0x3b eol2=1", "a;b\001", "a;|b\001|", "a;b^A"),
	ROW("EOL2 needs IEXTEN", "eol2=0x3b -iexten", "a;\n", "a;\n|", "a;\r\n"),
	ROW("ECHONL", "-echo echonl", "ab\n", "ab\n|", "\r\n"),
	ROW("no echo", "-echo", "ab" DEL "c d" CTRL_W "e\n", "ac e\n|", ""),

	ROW("ERASE", "", "ab" DEL "c\n", "ac\n|", "ab" RUB "c\r\n"),
	ROW("ERASE stops at the line's start", "", "a\nb" DEL DEL "\n", "a\n|\n|",
	    "a\r\nb" RUB "\r\n"),
	ROW("ERASE of ^A", "", "\001" DEL, "", "^A" RUB RUB),
	ROW("ERASE of an unshown ^A", "-echoctl", "\001" DEL, "", "\001"),
	ROW("ERASE without ECHOE", "-echoe", "ab" DEL "\n", "a\n|", "ab^?\r\n"),
	ROW("ERASE moved", "erase=0x23", "ab#" DEL "\n", "a" DEL "\n|", "ab" RUB "^?\r\n"),
	ROW("ERASE disabled", "erase=0", "a\0\n", "a\0\n|", "a^@\r\n"),
	ROW("ECHOPRT", "echoprt", "abc" DEL DEL "d\n", "ad\n|", "abc\\cb/d\r\n"),
	ROW("ECHOPRT to the start", "echoprt iutf8", "a" WIDE CTRL_U, "", "a" WIDE "\\" WIDE "a/"),
	ROW("WERASE", "", "a b_1  " CTRL_W CTRL_D, "a |", "a b_1  " RUB RUB RUB RUB RUB),
	ROW("WERASE stops at punctuation", "-echo", "a/b." CTRL_W "\n", "a/\n|", ""),
	ROW("WERASE twice", "-echo", "a b c" CTRL_W CTRL_W CTRL_D, "a |", ""),
	ROW("WERASE needs IEXTEN", "-iexten", "a" CTRL_W "\n", "a" CTRL_W "\n|", "a^W\r\n"),
	ROW("WERASE wins over KILL", "-echo -iexten kill=0x17", "a b" CTRL_W CTRL_D, "a |", ""),
	ROW("KILL", "", "a\nbc" CTRL_U "d\n", "a\n|d\n|", "a\r\nbc" RUB RUB "d\r\n"),
	ROW("KILL without ECHOKE", "-echoke", "ab" CTRL_U "c\n", "c\n|", "ab^U\r\nc\r\n"),
	ROW("KILL without ECHOK", "-echok", "ab" CTRL_U "c\n", "c\n|", "ab^Uc\r\n"),
	ROW("KILL of nothing", "-echoke", CTRL_U, "", ""),
	ROW("REPRINT", "", "a\nb\001" CTRL_R "\n", "a\n|b\001\n|", "a\r\nb^A^R\r\nb^A\r\n"),
	ROW("REPRINT needs ECHO", "-echo", "a" CTRL_R "\n", "a" CTRL_R "\n|", ""),
	ROW("LNEXT", "", CTRL_V DEL CTRL_V CTRL_V "\n", DEL CTRL_V "\n|", "^\b^?^\b^V\r\n"),
	ROW("LNEXT quotes line ends", "-echo", CTRL_V "\r" CTRL_V "\n\n", "\r\n\n|", ""),
	ROW("LNEXT quotes urgent keys", "-echo", CTRL_V CTRL_S CTRL_V CTRL_C "\n",
	    CTRL_S CTRL_C "\n|", ""),
	KEYS("a quoted LNEXT quotes nothing", "-echo", CTRL_V CTRL_V CTRL_S "\n", CTRL_V "\n|", "",
	     "S"),

	ROW("a tab", "", "abc\t" DEL, "", "abc\t" BACK_5),
	ROW("a tab after a tab", "", "a\tbcd\t" DEL, "", "a\tbcd\t" BACK_5),
	ROW("a tab after ^A", "xtabs", "a\001\t" DEL, "", "a^A     " BACK_5),
	ROW("a tab after a wide character", "iutf8", WIDE "e" ACUTE "\t" DEL, "",
	    WIDE "e" ACUTE "\t" BACK_5),
	ROW("a wide character", "iutf8", "a" WIDE DEL "\n", "a\n|", "a" WIDE RUB RUB "\r\n"),
	ROW("a combining mark", "iutf8", "e" ACUTE DEL "\n", "e\n|", "e" ACUTE "\r\n"),
	ROW("KILL of mixed widths", "iutf8", EMOJI "e" ACUTE CTRL_U, "",
	    EMOJI "e" ACUTE RUB RUB RUB),
	ROW("half a character", "iutf8", "\xe6\x97" DEL "\n", "\n|", "\xe6\x97" RUB "\r\n"),
	ROW("no first byte to erase", "iutf8", "\x97" DEL "\n", "\x97\n|", "\x97\r\n"),
	ROW("bytes without IUTF8", "", WIDE DEL "\n", "\xe6\x97\n|", WIDE RUB "\r\n"),

	ROW("raw", RAW, "a\r" DEL CTRL_C CTRL_S "\xff", "a\r" DEL CTRL_C CTRL_S "\xff|", ""),
	ROW("echo outside canonical mode", "-icanon", "a\r\n" DEL, "a\n\n" DEL "|", "a\r\n^J^?"),
	ROW("IGNCR", "igncr", "a\r\n", "a\n|", "a\r\n"),
	ROW("INLCR with ICRNL", "inlcr", "a\n\r", "a\r\n|", "a^M\r\n"),
	ROW("ISTRIP makes keys", "istrip", "\xe1\xe2\xff\x8a", "a\n|", "ab" RUB "\r\n"),
	ROW("IUCLC", "iuclc -echo", "aB" CTRL_V "C\n", "abc\n|", ""),
	ROW("PARMRK doubles 0xff", "parmrk", "\xff\n", "\xff\xff\n|", "\xff\r\n"),
	ROW("PARMRK doubles an EOL", "parmrk eol=0xff", "a\xff", "a\xff\xff|", "a\xff"),
	ROW("EXTPROC", "extproc", "a" DEL CTRL_C "\r", "a" DEL CTRL_C "\r|", ""),
	ROW("EXTPROC's EOF", "extproc", CTRL_D, "|", ""),

	KEYS("STOP and START", "", "a" CTRL_S "b" CTRL_Q "\n", "ab\n|", "ab\r\n", "SQ"),
	KEYS("START wins over STOP", "start=0x13", CTRL_S, "", "", "Q"),
	KEYS("IXANY", "ixany", CTRL_S CTRL_S "ab\n", "ab\n|", "ab\r\n", "SSQ"),
	KEYS("a signal flushes", "-echo", "a\nb" CTRL_C "c\n", "c\n|", "", "C"),
	KEYS("a signal's key is echoed", "", CTRL_Z "a", "", "^Za", "Z"),
	KEYS("NOFLSH", "noflsh", CTRL_C CTRL_BACKSLASH CTRL_Z "a\n", "a\n|", "^C^\\^Za\r\n",
	     "C\\Z"),
	KEYS("DISCARD and back", "", "a" CTRL_O CTRL_O CTRL_O "\n", "a\n|", "a^O^O\r\n", "OO"),
	ROW("DISCARD outside canonical mode", "-icanon", CTRL_O, CTRL_O "|", "^O"),
};

KUNIT_ARRAY_PARAM_DESC(typing, typings, name);

static void play(struct kunit *test, const struct typing *row, size_t piece, bool look_first)
{
	struct fixture *fixture = fixture_open(test, SZ_128, row->stty);
	size_t at;
	bool ok;

	fixture->room = NRING_EXPANSION_MAX;
	for (at = 0; look_first && at < row->keys.count; at += piece)
		fixture_look(fixture, bytes_first(bytes_from(row->keys, at), piece));
	for (at = 0; at < row->keys.count; at += piece)
		fixture_type(fixture, bytes_first(bytes_from(row->keys, at), piece));

	ok = EXPECT_BYTES(test, fixture_reads(fixture), row->reads);
	ok &= EXPECT_BYTES(test, fixture_screen(fixture), row->screen);
	KUNIT_EXPECT_TRUE_MSG(test, ok && !strcmp(fixture->events, row->events),
			      "in pieces of %zu%s; events \"%s\"", piece,
			      look_first ? ", looked at first" : "", fixture->events);
}

static void whole_bytewise_and_looked_at(struct kunit *test)
{
	const struct typing *row = test->param_value;

	play(test, row, row->keys.count, false);
	play(test, row, row->keys.count, true);
	play(test, row, 1, false);
	play(test, row, 1, true);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(whole_bytewise_and_looked_at, typing_gen_params),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_typing", .test_cases = cases };

kunit_test_suite(suite);
