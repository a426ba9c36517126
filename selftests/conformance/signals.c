// SPDX-License-Identifier: GPL-2.0
/* The keys that send signals, and what they flush. */
#include "suite.h"

/* A row: after the line "ab\n" and an unfinished "c", @keys send @number alone, once. */
static void check_signal(struct __test_metadata *_metadata, struct port *port,
			 const char *settings, struct bytes keys, int number,
			 struct bytes reads, struct bytes screen)
{
	session_enter(port);
	port_stty(port, settings);
	TYPE(port, "ab\nc");
	port_screen(port);
	port_type(port, keys);
	EXPECT_EQ(number == SIGINT, signal_take(SIGINT));
	EXPECT_EQ(number == SIGQUIT, signal_take(SIGQUIT));
	EXPECT_EQ(number == SIGTSTP, signal_take(SIGTSTP));
	EXPECT_TRUE(port_reads_in_turn(port, reads));
	EXPECT_TRUE(port_shows(port, screen));
}

#define SIGNAL(name, settings, keys, number, reads, screen) \
	PORT_ROW(name, check_signal, settings, BYTES(keys), number, BYTES(reads), BYTES(screen))

SIGNAL(intr, "", "\3d\n", SIGINT, "d\n|", "^Cd\r\n")
SIGNAL(quit, "", "\34d\n", SIGQUIT, "d\n|", "^\\d\r\n")
SIGNAL(susp, "", "\32d\n", SIGTSTP, "d\n|", "^Zd\r\n")
SIGNAL(without_icanon, "-icanon", "\3d", SIGINT, "d|", "^Cd")
SIGNAL(without_echo, "-echo", "\3\n", SIGINT, "\n|", "")
SIGNAL(without_echoctl, "-echoctl", "\3", SIGINT, "", "\3")
SIGNAL(without_iexten, "-iexten", "\32", SIGTSTP, "", "^Z")
SIGNAL(noflsh, "noflsh", "\3d\n", SIGINT, "ab\n|cd\n|", "^Cd\r\n")
SIGNAL(no_isig, "-isig", "\3\34\32\n", 0, "ab\n|c\3\34\32\n|", "^C^\\^Z\r\n")
SIGNAL(extproc, "extproc", "\3", 0, "ab\nc\3|", "")
SIGNAL(quoted, "", "\26\3\n", 0, "ab\n|c\3\n|", "^\b^C\r\n")
SIGNAL(stripped, "istrip", "\203", SIGINT, "", "^C")
SIGNAL(moved, "quit q", "q\34\n", SIGQUIT, "\34\n|", "q^\\\r\n")
SIGNAL(disabled, "intr undef", "\0\3\n", 0, "ab\n|c\0\3\n|", "^@^C\r\n")
SIGNAL(intr_beats_quit, "quit ^C susp ^C", "\3", SIGINT, "", "^C")
SIGNAL(intr_beats_erase, "intr ^?", "\177", SIGINT, "", "^?")
SIGNAL(intr_beats_igncr, "intr ^M igncr", "\r", SIGINT, "", "^M")
SIGNAL(start_beats_intr, "intr ^Q", "\21\n", 0, "ab\n|c\n|", "\r\n")

KEYS(flushes_without_a_process_group, "-echo", "a\n\3b\n", "b\n|", "")

PORT_TEST(intr_drops_held_echo_and_restarts_output)
{
	TYPE(port, "\23");
	TYPE(port, "abc");
	TYPE(port, "\3");
	EXPECT_SCREEN(port, "^C");
}

PORT_TEST(noflsh_keeps_held_echo)
{
	port_stty(port, "noflsh");
	TYPE(port, "\23");
	TYPE(port, "abc");
	TYPE(port, "\3");
	EXPECT_SCREEN(port, "abc^C");
}

PORT_TEST(intr_does_not_undo_tcooff)
{
	tcflow(port->fd, TCOOFF);
	TYPE(port, "\3");
	EXPECT_SCREEN(port, "");
}

UART_TEST(intr_drops_queued_output)
{
	TYPE(port, "\23");
	PRINT(port, "queued");
	TYPE(port, "\3");
	EXPECT_SCREEN(port, "^C");
}

PORT_TEST(intr_ends_a_sleeping_reader)
{
	pid_t leader = session_fork(port);
	char byte;
	int status;

	if (!leader) {
		signal(SIGINT, SIG_DFL);
		_exit(read(port_reopen(port, 0), &byte, 1));
	}
	ASSERT_TRUE(wait_until_asleep(leader));
	write_all(port->far, BYTES("\3"));
	status = child_wait(leader);
	EXPECT_TRUE(WIFSIGNALED(status));
	EXPECT_EQ(SIGINT, WTERMSIG(status));
}

TEST_HARNESS_MAIN
