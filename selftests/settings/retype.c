// SPDX-License-Identifier: GPL-2.0
/* Reprinting a half-typed line that a program's output has landed in. */
#include "settings.h"

#define RUB "\b \b"
/* What REPRINT shows before the line. */
#define FRESH_LINE "^R\r\n"

/* Types half a line, prints into it, and clears the screen. */
static void open_disturbed(struct port *port, struct bytes keys)
{
	port_open(port, PORT_PTY);
	SET(port, flags, N_RING_RETYPE);
	port_type(port, keys);
	PRINT(port, "[news]");
	port_screen(port);
}

TEST(without_it_erase_rubs_out_the_output)
{
	struct port port;

	port_open(&port, PORT_PTY);
	TYPE(&port, "abc");
	PRINT(&port, "[news]");
	TYPE(&port, "\177");
	EXPECT_SCREEN(&port, "abc[news]" RUB);
}

TEST(first_erase_reprints_and_the_next_does_not)
{
	struct port port;

	open_disturbed(&port, BYTES("abc"));
	TYPE(&port, "\177");
	EXPECT_SCREEN(&port, FRESH_LINE "abc" RUB);
	TYPE(&port, "\177");
	EXPECT_SCREEN(&port, RUB);

	PRINT(&port, "[more]");
	TYPE(&port, "\177z\n");
	EXPECT_SCREEN(&port, "[more]" FRESH_LINE "a" RUB "z\r\n");
	EXPECT_READ(&port, "z\n");
}

TEST(werase_reprints)
{
	struct port port;

	open_disturbed(&port, BYTES("one-two"));
	TYPE(&port, "\27\n");
	EXPECT_SCREEN(&port, FRESH_LINE "one-two" RUB RUB RUB "\r\n");
	EXPECT_READ(&port, "one-\n");
}

TEST(kill_reprints)
{
	struct port port;

	open_disturbed(&port, BYTES("ab"));
	TYPE(&port, "\25\n");
	EXPECT_SCREEN(&port, FRESH_LINE "ab" RUB RUB "\r\n");
	EXPECT_READ(&port, "\n");
}

TEST(typing_on_after_the_output_does_not_hide_it)
{
	struct port port;

	open_disturbed(&port, BYTES("ab"));
	TYPE(&port, "c\177\177");
	EXPECT_SCREEN(&port, "c" FRESH_LINE "abc" RUB RUB);
}

TEST(tab_is_erased_from_its_new_column)
{
	struct port port;

	port_open(&port, PORT_PTY);
	SET(&port, flags, N_RING_RETYPE);
	PRINT(&port, "prompt");
	TYPE(&port, "abc\t");
	PRINT(&port, "!");
	port_screen(&port);
	TYPE(&port, "\177");
	EXPECT_SCREEN(&port, FRESH_LINE "abc\t\b\b\b\b\b");
}

TEST(a_prompt_before_the_line_is_no_disturbance)
{
	struct port port;

	open_disturbed(&port, BYTES("old"));
	TYPE(&port, "\n");
	PRINT(&port, "$ ");
	TYPE(&port, "ab\177\177\177");
	EXPECT_SCREEN(&port, "\r\n$ ab" RUB RUB);
}

TEST(a_flushed_or_reprinted_line_is_no_longer_disturbed)
{
	struct port port;

	open_disturbed(&port, BYTES("old"));
	MUST(tcflush(port.fd, TCIFLUSH));
	TYPE(&port, "a\177");
	EXPECT_SCREEN(&port, "a" RUB);

	open_disturbed(&port, BYTES("ab"));
	TYPE(&port, "\22\177");
	EXPECT_SCREEN(&port, FRESH_LINE "ab" RUB);
}

TEST(a_password_is_never_reprinted)
{
	struct port port;

	port_open(&port, PORT_PTY);
	SET(&port, flags, N_RING_RETYPE);
	port_stty(&port, "-echo");
	TYPE(&port, "secret");
	PRINT(&port, "[news]");
	TYPE(&port, "\177\n");
	EXPECT_SCREEN(&port, "[news]");
	EXPECT_READ(&port, "secre\n");
}

TEST(unprocessed_output_disturbs_too)
{
	struct port port;

	port_open(&port, PORT_PTY);
	SET(&port, flags, N_RING_RETYPE);
	port_stty(&port, "-opost");
	TYPE(&port, "ab");
	PRINT(&port, "!");
	TYPE(&port, "\177");
	EXPECT_SCREEN(&port, "ab!^R\nab" RUB);
}

TEST(it_can_be_switched_off_in_mid_line)
{
	struct port port;

	open_disturbed(&port, BYTES("ab"));
	SET(&port, flags, 0);
	TYPE(&port, "\177");
	EXPECT_SCREEN(&port, RUB);
}

TEST_HARNESS_MAIN
