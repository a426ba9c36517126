// SPDX-License-Identifier: GPL-2.0
/* Canonical mode: what ends a line, and the keys that edit one. */
#include "suite.h"

KEYS(one_line_a_read, "", "ab\n\ncd\nef", "ab\n|\n|cd\n|", "ab\r\n\r\ncd\r\nef")
KEYS(nul_is_data, "", "\0a\0\n", "\0a\0\n|", "^@a^@\r\n")
KEYS(eof_alone, "", "\4", "|", "")
KEYS(eof_ends_a_line_unseen, "", "ab\4cd\n", "ab|cd\n|", "abcd\r\n")
KEYS(eof_twice, "", "ab\4\4\4c\n", "ab|||c\n|", "abc\r\n")
KEYS(eof_after_nul, "", "a\0\4", "a\0|", "a^@")
KEYS(eol, "eol ;", "a;b\n", "a;|b\n|", "a;b\r\n")
KEYS(eol2, "eol2 ^A", "a\1b\n", "a\1|b\n|", "a^Ab\r\n")
KEYS(eol2_needs_iexten, "eol2 ; -iexten", "a;b\n", "a;b\n|", "a;b\r\n")

KEYS(erase, "", "abc\177\177d\n", "ad\n|", "abc" RUB RUB "d\r\n")
KEYS(erase_on_empty_line, "", "\177a\n", "a\n|", "a\r\n")
KEYS(erase_stops_at_newline, "", "a\nb\177\177\n", "a\n|\n|", "a\r\nb" RUB "\r\n")
KEYS(erase_stops_at_eof, "", "a\4\177\n", "a|\n|", "a\r\n")
KEYS(erase_utf8, "iutf8", "a\303\251\342\202\254\177\177\n", "a\n|",
	"a\303\251\342\202\254" RUB RUB "\r\n")
KEYS(erase_bytes_without_iutf8, "", "\303\251\177\n", "\303\n|", "\303\251" RUB "\r\n")
KEYS(erase_spares_headless_utf8, "iutf8", "\251\177\n", "\251\n|", "\251\r\n")

KEYS(kill_line, "", "a\nbc\25d\n", "a\n|d\n|", "a\r\nbc" RUB RUB "d\r\n")
KEYS(kill_on_empty_line, "-echoke", "\25\n", "\n|", "\r\n")
KEYS(kill_utf8, "iutf8", "\303\251a\25\n", "\n|", "\303\251a" RUB RUB "\r\n")

KEYS(werase, "", "a bc\27\4", "a |", "a bc" RUB RUB)
KEYS(werase_skips_blanks, "", "a b  \27\4", "a |", "a b  " RUB RUB RUB)
KEYS(werase_stops_at_punctuation, "-echo", "a/b_9..\27\n", "a/\n|", "")
KEYS(werase_stops_at_newline, "-echo", "a\n b\27\27\27\n", "a\n|\n|", "")
KEYS(werase_utf8, "-echo iutf8", "a b\303\251c\27\4", "a |", "")
KEYS(werase_needs_iexten, "-iexten", "a\27\n", "a\27\n|", "a^W\r\n")

KEYS(reprint, "", "a\nb\1\22c\n", "a\n|b\1c\n|", "a\r\nb^A^R\r\nb^Ac\r\n")
KEYS(reprint_on_empty_line, "", "\22", "", "^R\r\n")
KEYS(reprint_needs_echo, "-echo", "a\22\n", "a\22\n|", "")
KEYS(reprint_needs_iexten, "-iexten", "a\22\n", "a\22\n|", "a^R\r\n")

KEYS(lnext_quotes_every_key, "-echo", "\26\3\26\34\26\32\26\177\26\25\26\4\26\23\26\21\26\26\n",
	"\3\34\32\177\25\4\23\21\26\n|", "")
KEYS(lnext_quotes_newline, "", "a\26\nb\n", "a\nb\n|", "a^\b^Jb\r\n")
KEYS(lnext_quotes_one_key, "", "\26a\177\n", "\n|", "^\ba" RUB "\r\n")
KEYS(lnext_without_echoctl, "-echoctl", "\26\1\n", "\1\n|", "\1\r\n")
KEYS(lnext_needs_iexten, "-iexten", "\26\177\n", "\n|", "^V" RUB RUB "\r\n")
KEYS(no_editing_without_icanon, "-icanon -echo", "a\177\25\27\22\26\4\17",
	"a\177\25\27\22\26\4\17|", "")

KEYS(moved_keys, "-echo erase 1 kill 2 werase 3 lnext 4 eof 5", "x2a b3cd141\177\25\0045",
	"a c1\177\25\4|", "")
KEYS(moved_reprint, "rprnt 0xfe", "a\376", "", "a\376\r\na")
KEYS(disabled_keys, "-echo erase undef kill undef werase undef lnext undef eof undef",
	"a\0\177\25\27\26\4\n", "a\0\177\25\27\26\4\n|", "")
KEYS(erase_beats_kill, "-echo kill ^?", "ab\177\n", "a\n|", "")
KEYS(werase_beats_kill, "-echo kill ^W", "a b\27\4", "a |", "")
KEYS(erase_beats_newline, "-echo erase ^J", "ab\n\4", "a|", "")
KEYS(newline_beats_eof, "-echo eof ^J", "a\n", "a\n|", "")
KEYS(eof_beats_eol, "-echo eol ^D", "a\4", "a|", "")

PORT_TEST(lnext_waits_for_its_key)
{
	TYPE(port, "\26");
	EXPECT_SCREEN(port, "^\b");
	TYPE(port, "\177\n");
	EXPECT_READ(port, "\177\n");
}

PORT_TEST(longest_portable_line)
{
	struct bytes line = bytes_text(N_TTY_RING_SIZE);

	((char *)line.data)[line.len - 1] = '\n';
	port_stty(port, "-echo");
	port_type(port, line);
	EXPECT_TRUE(port_reads(port, 2 * line.len, line));
}

PORT_TEST(overlong_line_can_be_edited_and_ended)
{
	size_t size = port_ring_size(port);
	struct bytes line = bytes_text(size + 100);

	port_stty(port, "-echo");
	port_type(port, line);
	EXPECT_NO_INPUT(port);
	TYPE(port, "\177\177!\n");
	memcpy((char *)line.data + size - 3, "!\n", 2);
	EXPECT_TRUE(port_reads(port, 2 * size, bytes_of(line.data, size - 1)));
	EXPECT_NO_INPUT(port);
}

PTY_TEST(overlong_line_can_be_ended_by_eof)
{
	size_t size = port_ring_size(port);
	struct bytes line = bytes_text(size + 100);

	port_stty(port, "-echo");
	port_type(port, line);
	TYPE(port, "\4");
	EXPECT_TRUE(port_reads(port, 2 * size, bytes_of(line.data, size - 1)));
	EXPECT_NO_INPUT(port);
}

PTY_TEST(overlong_line_can_be_killed)
{
	port_stty(port, "-echo");
	port_type(port, bytes_text(port_ring_size(port) + 100));
	TYPE(port, "\25a\n");
	EXPECT_READ(port, "a\n");
}

TEST_HARNESS_MAIN
