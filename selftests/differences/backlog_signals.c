// SPDX-License-Identifier: GPL-2.0
/* Signal keys and breaks that arrive while the ring is full. */
#include "differences.h"

static void send_key(struct port *port, char key)
{
	if (key)
		port_type(port, bytes_of(&key, 1));
	else
		port_send_break(port);
}

FIXTURE(backlog_signal) {
	struct port port;
	struct bytes backlog;
};

FIXTURE_VARIANT(backlog_signal) {
	enum port_kind kind;
	const char *stty;
	char key;		/* 0 is a break */
	int signal;
};

FIXTURE_VARIANT_ADD(backlog_signal, intr)	{ PORT_PTY, "", CINTR, SIGINT };
FIXTURE_VARIANT_ADD(backlog_signal, quit)	{ PORT_PTY, "", CQUIT, SIGQUIT };
FIXTURE_VARIANT_ADD(backlog_signal, susp)	{ PORT_PTY, "", CSUSP, SIGTSTP };
FIXTURE_VARIANT_ADD(backlog_signal, raw)	{ PORT_PTY, "raw isig", CINTR, SIGINT };
FIXTURE_VARIANT_ADD(backlog_signal, uart)	{ PORT_UART, "", CINTR, SIGINT };
FIXTURE_VARIANT_ADD(backlog_signal, brkint)	{ PORT_UART, "brkint", 0, SIGINT };
FIXTURE_VARIANT_ADD(backlog_signal, raw_brkint)	{ PORT_UART, "raw brkint", 0, SIGINT };

FIXTURE_SETUP(backlog_signal)
{
	port_open(PORT, variant->kind);
	for_backlog(PORT);
	port_stty(PORT, variant->stty);
	self->backlog = port_make_backlog(PORT);
}

FIXTURE_TEARDOWN(backlog_signal)
{
	port_close(PORT);
}

TEST_F(backlog_signal, comes_at_once_and_drops_what_came_before)
{
	TYPE(PORT, "half a line");
	send_key(PORT, variant->key);
	EXPECT_EQ(1, signal_take(variant->signal));
	EXPECT_EQ(0, port_readable(PORT));
	TYPE(PORT, "after\n");
	EXPECT_INPUT(PORT, BYTES("after\n"));
	EXPECT_EQ(0, signal_take(variant->signal));
	EXPECT_COUNTER(PORT, lookahead_keys, 1);
}

TEST_F(backlog_signal, keeps_everything_under_noflsh)
{
	port_stty(PORT, "noflsh");
	for (int i = 0; i < 3; i++) {
		TYPE(PORT, "a");
		send_key(PORT, variant->key);
		EXPECT_EQ(1, signal_take(variant->signal));
	}
	TYPE(PORT, "b\n");
	EXPECT_INPUT(PORT, join(self->backlog, BYTES("aaab\n")));
	EXPECT_EQ(0, signal_take(variant->signal));
}

PORT_FIXTURE(backlog_intr, for_backlog);
FIXTURE_VARIANT_ADD(backlog_intr, uart) { PORT_UART };

TEST_F(backlog_intr, keeps_what_follows_in_the_same_write)
{
	port_make_backlog(PORT);
	TYPE(PORT, "one\n" INTR "two\n" QUIT "three\nfour\n");
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_EQ(1, signal_take(SIGQUIT));
	EXPECT_INPUT(PORT, BYTES("three\nfour\n"));
}

TEST_F(backlog_intr, is_found_deep_in_the_flip_buffers)
{
	port_make_backlog(PORT);
	port_type(PORT, join(repeat(line_of(64), 80), BYTES(INTR "after\n")));
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

TEST_F(backlog_intr, works_again_behind_the_next_backlog)
{
	for (int i = 0; i < 2; i++) {
		port_make_backlog(PORT);
		TYPE(PORT, INTR);
		EXPECT_EQ(1, signal_take(SIGINT));
		EXPECT_INPUT(PORT, BYTES(""));
	}
}

TEST_F(backlog_intr, is_echoed_once)
{
	port_make_backlog(PORT);
	port_stty(PORT, "echo");
	TYPE(PORT, INTR);
	EXPECT_SCREEN(PORT, "^C");
	EXPECT_INPUT(PORT, BYTES(""));
	EXPECT_SCREEN(PORT, "");
}

TEST_F(backlog_intr, restarts_stopped_output)
{
	port_make_backlog(PORT);
	TYPE(PORT, XOFF);
	EXPECT_TRUE(output_is_stopped(PORT));
	TYPE(PORT, INTR);
	EXPECT_FALSE(output_is_stopped(PORT));
}

TEST_F(backlog_intr, does_not_undo_a_later_stop)
{
	port_stty(PORT, "noflsh");
	port_make_backlog(PORT);
	TYPE(PORT, INTR XOFF);
	EXPECT_EQ(1, signal_take(SIGINT));
	port_input(PORT);
	EXPECT_TRUE(output_is_stopped(PORT));
}

TEST_F(backlog_intr, lets_a_sender_held_by_ixoff_go_on)
{
	bool uart = variant->kind == PORT_UART;

	port_stty(PORT, "ixoff");
	port_make_backlog(PORT);
	EXPECT_TRUE(port_shows(PORT, bytes_of(XOFF, uart)));
	TYPE(PORT, INTR);
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_TRUE(port_shows(PORT, bytes_of(XON, uart)));
}

TEST_HARNESS_MAIN
