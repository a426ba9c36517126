// SPDX-License-Identifier: GPL-2.0
/* The input flags that change or drop bytes. */
#include "suite.h"

KEYS(icrnl, "", "a\rb\n", "a\n|b\n|", "a\r\nb\r\n")
KEYS(no_icrnl, "-icrnl", "a\rb\n", "a\rb\n|", "a^Mb\r\n")
KEYS(icrnl_raw, "raw icrnl", "a\rb", "a\nb|", "")
KEYS(igncr_beats_icrnl, "igncr", "a\rb\n", "ab\n|", "ab\r\n")
KEYS(igncr_raw, "raw igncr", "\ra\r\r", "a|", "")
KEYS(inlcr, "inlcr -icrnl", "a\nb\4", "a\rb|", "a^Mb")
KEYS(inlcr_and_icrnl_swap, "inlcr", "a\nb\r", "a\rb\n|", "a^Mb\r\n")
KEYS(inlcr_escapes_igncr, "raw inlcr igncr", "\r\n", "\r|", "")
KEYS(mapped_cr_can_end_a_line, "inlcr eol ^M", "a\n", "a\r|", "a^M")
KEYS(quoted_cr_is_not_mapped, "igncr", "\26\r\n", "\r\n|", "^\b^M\r\n")

KEYS(istrip, "istrip", "\341\n", "a\n|", "a\r\n")
KEYS(istrip_raw, "raw istrip", "\200\341\377", "\0a\177|", "")
KEYS(istrip_makes_keys, "istrip", "ab\377\215", "a\n|", "ab" RUB "\r\n")
KEYS(istrip_after_lnext, "istrip", "\26\341\n", "a\n|", "^\ba\r\n")

KEYS(iuclc, "iuclc", "@AZ[az\n", "@az[az\n|", "@az[az\r\n")
KEYS(iuclc_needs_iexten, "iuclc -iexten", "AZ\n", "AZ\n|", "AZ\r\n")
KEYS(iuclc_makes_keys, "iuclc erase x", "abX\n", "a\n|", "ab" RUB "\r\n")
KEYS(iuclc_latin1, "raw iuclc iexten", "\300\327\336\337", "\340\327\376\337|", "")
KEYS(iuclc_after_istrip, "raw iuclc iexten istrip", "\301", "a|", "")

KEYS(parmrk_doubles_0xff, "parmrk", "a\377\n", "a\377\377\n|", "a\377\r\n")
KEYS(parmrk_raw, "raw parmrk", "\377\0\377", "\377\377\0\377\377|", "")
KEYS(parmrk_quoted, "parmrk -echo", "\26\377\n", "\377\377\n|", "")
KEYS(parmrk_at_end_of_line, "parmrk -echo eol 0xff", "a\377", "a\377\377|", "")
KEYS(parmrk_after_istrip, "raw parmrk istrip", "\377", "\177|", "")
KEYS(error_flags_spare_good_bytes, "raw inpck ignpar ignbrk brkint", "\0\377a", "\0\377a|", "")

KEYS(extproc_passes_keys, "extproc", "a\177\3\25\23\r\26", "a\177\3\25\23\r\26|", "")
KEYS(extproc_still_translates, "extproc istrip iuclc", "\301B", "ab|", "")
KEYS(extproc_lone_eof, "extproc", "\4", "|", "")
KEYS(extproc_eof_among_data, "extproc", "a\4", "a\4|", "")
KEYS(extproc_eof_needs_icanon, "extproc -icanon", "\4", "\4|", "")

static struct bytes every_byte(void)
{
	static char bytes[256];

	for (size_t i = 0; i < sizeof(bytes); i++)
		bytes[i] = i;
	return bytes_of(bytes, sizeof(bytes));
}

PORT_TEST(raw_passes_every_byte)
{
	port_stty(port, "raw");
	port_type(port, every_byte());
	EXPECT_INPUT(port, every_byte());
	EXPECT_SCREEN(port, "");
}

PORT_TEST(disabled_characters_match_no_byte)
{
	port_stty(port, "raw isig ixon intr undef quit undef susp undef start undef stop undef");
	port_type(port, every_byte());
	EXPECT_INPUT(port, every_byte());
}

/* A scan by words must find a key at every offset. */
PORT_TEST(key_at_every_offset)
{
	port_stty(port, "raw icrnl");
	for (size_t offset = 0; offset < 20; offset++) {
		char keys[] = "aaaaaaaaaaaaaaaaaaaa";

		keys[offset] = '\r';
		port_type(port, bytes_of(keys, 20));
		keys[offset] = '\n';
		EXPECT_TRUE(port_reads(port, 64, bytes_of(keys, 20)));
	}
}

TEST_HARNESS_MAIN
