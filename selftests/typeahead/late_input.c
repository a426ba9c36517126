// SPDX-License-Identifier: GPL-2.0
/* What waits more than 4 KiB ahead of the reader gets the termios of its turn. */
#include "../conformance/suite.h"
#include "typist.h"

#define LINE_EDITOR	"-icanon -echo -icrnl"

PTY_TEST(program_can_print_before_it_reads_100_kib)
{
	struct bytes lines = comment_lines(100 * KIB);
	pid_t typist = type_in_one_write(port, framed("", lines, EOT));

	ASSERT_EQ(9, write(port->fd, "starting\n", 9));
	EXPECT_TRUE(bytes_match("input", read_to_eof(port), lines));
	EXPECT_EQ(0, child_wait(typist));
}

PTY_TEST(eof_reaches_a_line_editor_that_starts_late)
{
	struct bytes keys = framed("", comment_lines(6 * KIB), EOT);

	port_type(port, keys);
	port_stty(port, LINE_EDITOR);
	EXPECT_INPUT(port, keys);
}

PTY_TEST(eof_pasted_at_a_line_editor_reaches_its_command)
{
	struct bytes lines = comment_lines(5 * KIB);

	port_stty(port, LINE_EDITOR);
	port_type(port, framed("cat >f\n", lines, EOT));
	EXPECT_SIZED_READ(port, 7, "cat >f\n");
	port_settle(port);
	port_stty(port, "sane");
	EXPECT_INPUT(port, lines);
}

PTY_TEST(password_behind_a_script_is_not_echoed)
{
	struct bytes script = framed("", comment_lines(6 * KIB), "read p\nsesame\n");

	port_type(port, framed("stty -echo\n", script, ""));
	EXPECT_READ(port, "stty -echo\n");
	port_stty(port, "-echo");
	EXPECT_INPUT(port, script);
	EXPECT_EQ(0, occurrences(port_screen(port), "sesame"));
}

PTY_TEST(text_behind_a_password_is_echoed)
{
	port_stty(port, "-echo");
	port_type(port, framed("", comment_lines(6 * KIB), "visible\n"));
	port_stty(port, "echo");
	port_input(port);
	EXPECT_EQ(1, occurrences(port_screen(port), "visible\r\n"));
}

PTY_TEST(echo_keeps_pace_with_the_reader)
{
	struct bytes lines = comment_lines(8 * KIB);

	port_stty(port, "-onlcr");
	port_type(port, lines);
	EXPECT_TRUE(port_shows(port, bytes_of(lines.data, N_TTY_RING_SIZE - 1)));
	EXPECT_TRUE(port_reads(port, LINE, bytes_of(lines.data, LINE)));
	EXPECT_EQ(N_TTY_RING_SIZE - LINE, port_readable(port));
	EXPECT_TRUE(port_shows(port, bytes_of(lines.data + N_TTY_RING_SIZE - 1, LINE)));
}

/* A row: @keys, typed behind 5 KiB under the settings @before, read as @want under @after. */
static void check_late(BODY_ARGS, const char *before, const char *keys, const char *after,
		       const char *want)
{
	struct bytes lines = comment_lines(5 * KIB);

	port_stty(port, before);
	port_type(port, framed("", lines, keys));
	port_stty(port, after);
	EXPECT_INPUT(port, framed("", lines, want));
}

#define LATE(name, ...) \
	static void name##_body(BODY_ARGS) { check_late(_metadata, port, __VA_ARGS__); } \
	REGISTER(name, pty, PORT_PTY)

LATE(lnext_is_data_once_raw, "sane", "\026\001", "raw", "\026\001")
LATE(quoted_intr_is_data_once_raw, "sane", "\026\003", "raw", "\026\003")
LATE(editing_keys_are_data_once_raw, "sane", "ab\177\027\025\022\r", "raw", "ab\177\027\025\022\r")
LATE(lnext_quotes_once_cooked, "raw", "\026\177\n", "sane", "\177\n")
LATE(editing_keys_act_once_cooked, "raw", "no\025abx\177\r", "sane", "ab\n")
LATE(new_erase_key_acts, "sane", "a\177bx\b\n", "erase ^H", "a\177b\n")
LATE(high_bit_is_kept, "raw istrip", "\351", "-istrip", "\351")
LATE(high_bit_is_stripped, "raw", "\351", "istrip", "i")
LATE(cr_is_no_longer_ignored, "igncr", "a\r", "-igncr", "a\n")
LATE(parmrk_doubles_0xff, "raw", "\377", "parmrk", "\377\377")

PTY_TEST(long_paste_is_echoed_whole)
{
	struct bytes lines = comment_lines(200 * KIB);
	pid_t reader = fork_tied();

	if (!reader) {
		int fd = port_reopen(port, 0);
		char line[LINE];

		while (MUST(read(fd, line, sizeof(line))))
			;
		_exit(write(fd, "end\n", 4) != 4);
	}
	port_stty(port, "-onlcr");
	EXPECT_TRUE(bytes_match("screen", paste_until(port, framed("", lines, EOT), "end\n"),
				framed("", lines, "end\n")));
	EXPECT_EQ(0, child_wait(reader));
}

PTY_TEST(discard_key_is_data)
{
	TYPE(port, "bold\017\n\017");
	EXPECT_READ(port, "bold\017\n");
	PRINT(port, "output");
	EXPECT_SCREEN(port, "bold^O\r\n^Ooutput");
}

TEST_HARNESS_MAIN
