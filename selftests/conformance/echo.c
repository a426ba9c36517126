// SPDX-License-Identifier: GPL-2.0
/* The echo flags, and the column that erasing a tab depends on. */
#include "suite.h"

KEYS(no_echo, "-echo", "ab\177\1\t\25c\n", "c\n|", "")
KEYS(echonl, "-echo echonl", "a\177b\n", "b\n|", "\r\n")
KEYS(echonl_needs_icanon, "-echo echonl -icanon", "a\n", "a\n|", "")
KEYS(echonl_is_not_for_eol, "-echo echonl eol ;", "a;", "a;|", "")
KEYS(echo_without_icanon, "-icanon", "a\177\4\r", "a\177\4\n|", "a^?^D\r\n")
KEYS(echo_obeys_output_flags, "olcuc xtabs -onlcr", "a\t.\n", "a\t.\n|", "A       .\n")
KEYS(echo_without_opost, "-opost olcuc", "a\n", "a\n|", "a\n")

KEYS(echoctl, "", "\1\33\b\t\200\377", "", "^A^[^H\t\200\377")
KEYS(no_echoctl, "-echoctl", "\1\33", "", "\1\33")
KEYS(erase_control_character, "", "\1\177", "", "^A" RUB RUB)
KEYS(erase_unseen_control_character, "-echoctl", "\1\177\n", "\n|", "\1\r\n")
KEYS(no_echoe, "-echoe", "ab\177\n", "a\n|", "ab^?\r\n")
KEYS(werase_rubs_without_echoe, "-echoe", "ab\27", "", "ab" RUB RUB)

KEYS(echok, "-echoke", "ab\25c\n", "c\n|", "ab^U\r\nc\r\n")
KEYS(no_echok, "-echoke -echok", "ab\25c\n", "c\n|", "ab^Uc\r\n")
KEYS(echoke_needs_echoe, "-echoe", "ab\25", "", "ab^U\r\n")
KEYS(echoke_needs_echok, "-echok", "ab\25", "", "ab^U")

KEYS(echoprt, "echoprt", "abc\177\177d\n", "ad\n|", "abc\\cb/d\r\n")
KEYS(echoprt_closes_on_empty_line, "echoprt", "a\177", "", "a\\a/")
KEYS(echoprt_kill, "echoprt", "a\1\25", "", "a^A\\^Aa/")
KEYS(echoprt_werase, "echoprt", "a bc\27d", "", "a bc\\cb/d")
KEYS(echoprt_utf8, "echoprt iutf8", "a\303\251\177b", "", "a\303\251\\\303\251/b")
KEYS(echoprt_closes_for_reprint, "echoprt", "ab\177\22", "", "ab\\b/^R\r\na")

KEYS(erase_tab, "", "\t\177", "", "\t\b\b\b\b\b\b\b\b")
KEYS(erase_tab_after_text, "", "abcde\t\177", "", "abcde\t\b\b\b")
KEYS(erase_tab_after_tab, "", "a\tbcdefg\t\177", "", "a\tbcdefg\t\b\b")
KEYS(erase_tab_after_control, "", "\1\2\1\t\177", "", "^A^B^A\t\b\b")
KEYS(erase_tab_after_unseen_control, "-echoctl", "abcde\1\t\177", "", "abcde\1\t\b\b\b")
KEYS(erase_tab_after_utf8, "iutf8", "abcd\303\251\t\177", "", "abcd\303\251\t\b\b\b")
KEYS(erase_expanded_tab, "xtabs", "abcde\t\177", "", "abcde   \b\b\b")
KEYS(kill_over_tabs, "", "abcdef\t\25", "", "abcdef\t\b\b" RUB RUB RUB RUB RUB RUB)

PORT_TEST(erase_tab_after_prompt)
{
	PRINT(port, "x\n12345");
	TYPE(port, "a\t\177");
	EXPECT_SCREEN(port, "x\r\n12345a\t\b\b");
}

PORT_TEST(erase_tab_after_reprint)
{
	PRINT(port, "$ ");
	TYPE(port, "abcde\t\22\177");
	EXPECT_SCREEN(port, "$ abcde\t^R\r\nabcde\t\b\b\b");
}

PORT_TEST(echo_moves_the_output_column)
{
	port_stty(port, "xtabs");
	TYPE(port, "ab\1c\177");
	PRINT(port, "\t|");
	EXPECT_SCREEN(port, "ab^Ac" RUB "    |");
}

PORT_TEST(paste_is_echoed_whole)
{
	struct bytes paste = bytes_text(3000);

	port_type(port, paste);
	EXPECT_TRUE(port_shows(port, paste));
}

TEST_HARNESS_MAIN
