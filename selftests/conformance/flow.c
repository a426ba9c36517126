// SPDX-License-Identifier: GPL-2.0
/* Stopping and starting output: IXON, IXANY and tcflow(). */
#include "suite.h"

/* A stopped pty refuses the byte. A stopped UART queues it, and it is taken back. */
static bool output_flows(struct port *port)
{
	bool flows = write(port->fd, "x", 1) == 1 && bytes_equal(port_screen(port), BYTES("x"));

	tcflush(port->fd, TCOFLUSH);
	return flows;
}

/* A row: whether an "x", written after @first and @second are typed, comes out. */
static void check_flow(struct __test_metadata *_metadata, struct port *port,
		       const char *settings, struct bytes first, struct bytes second,
		       bool comes_out, struct bytes reads)
{
	port_stty(port, "-echo -icanon");
	port_stty(port, settings);
	port_type(port, first);
	port_type(port, second);
	EXPECT_EQ(comes_out, output_flows(port));
	EXPECT_TRUE(port_reads_in_turn(port, reads));
}

#define FLOW(name, settings, first, second, comes_out, reads) \
	PORT_ROW(name, check_flow, settings, BYTES(first), BYTES(second), comes_out, BYTES(reads))

FLOW(stop, "", "a\23", "b", false, "ab|")
FLOW(start, "", "\23", "\21", true, "")
FLOW(one_start_undoes_two_stops, "", "\23\23", "\21", true, "")
FLOW(start_is_not_saved_up, "", "\21\21", "\23", false, "")
FLOW(no_ixon, "-ixon", "\21", "\23", true, "\21\23|")
FLOW(moved, "start a stop b", "b", "\21", false, "\21|")
FLOW(moved_start, "start a stop b", "b", "a\23", true, "\23|")
FLOW(disabled, "stop undef", "\0", "\23", true, "\0\23|")
FLOW(start_beats_stop, "stop ^Q", "\21", "", true, "")
FLOW(stripped, "istrip", "\223", "", false, "")
FLOW(quoted, "icanon", "\26\23", "\n", true, "\23\n|")
FLOW(extproc, "extproc", "\23", "", true, "\23|")
FLOW(ixany, "ixany", "\23", "a", true, "a|")
FLOW(ixany_by_ignored_key, "ixany igncr", "\23", "\r", true, "")
FLOW(ixany_not_by_stop, "ixany", "\23", "\23", false, "")
FLOW(signal_key_starts, "", "\23", "\32", true, "")

PORT_TEST(echo_is_held_until_start)
{
	TYPE(port, "\23");
	TYPE(port, "ab\177\tc\n");
	EXPECT_SCREEN(port, "");
	EXPECT_READ(port, "a\tc\n");
	TYPE(port, "\21");
	EXPECT_SCREEN(port, "ab" RUB "\tc\r\n");
}

PORT_TEST(held_echo_comes_before_later_output)
{
	tcflow(port->fd, TCOOFF);
	TYPE(port, "echo");
	tcflow(port->fd, TCOON);
	PRINT(port, "output");
	EXPECT_SCREEN(port, "echooutput");
}

PORT_TEST(start_wakes_a_writer)
{
	struct bytes text = bytes_text(6000);
	struct call *writer;

	TYPE(port, "\23");
	writer = call_write(port, text);
	EXPECT_TRUE(call_is_blocked(writer));
	TYPE(port, "\21");
	EXPECT_EQ(text.len, call_result(writer));
	EXPECT_TRUE(port_shows(port, text));
}

PORT_TEST(clearing_ixon_starts_output)
{
	TYPE(port, "\23");
	TYPE(port, "a");
	port_stty(port, "-ixon");
	EXPECT_SCREEN(port, "a");
	EXPECT_TRUE(output_flows(port));
}

PORT_TEST(only_tcoon_undoes_tcooff)
{
	port_stty(port, "ixany -echo");
	EXPECT_EQ(0, tcflow(port->fd, TCOOFF));
	TYPE(port, "\21a");
	port_stty(port, "-ixon");
	EXPECT_FALSE(output_flows(port));
	EXPECT_EQ(0, tcflow(port->fd, TCOON));
	EXPECT_TRUE(output_flows(port));
}

PORT_TEST(tcioff_and_tcion_send_the_keys)
{
	port_stty(port, "start a");
	EXPECT_EQ(0, tcflow(port->fd, TCIOFF));
	EXPECT_SCREEN(port, "\23");
	EXPECT_EQ(0, tcflow(port->fd, TCION));
	EXPECT_SCREEN(port, "a");
	port_stty(port, "stop undef");
	EXPECT_EQ(0, tcflow(port->fd, TCIOFF));
	EXPECT_SCREEN(port, "");
	EXPECT_ERROR(EINVAL, tcflow(port->fd, 4));
}

PORT_TEST(flow_keys_act_behind_a_backlog)
{
	struct bytes backlog;

	port_stty(port, "-echo");
	backlog = port_make_backlog(port);
	TYPE(port, "\23");
	EXPECT_FALSE(output_flows(port));
	TYPE(port, "\21");
	EXPECT_TRUE(output_flows(port));
	EXPECT_INPUT(port, backlog);
}

PORT_TEST(stop_behind_a_backlog_acts_once)
{
	struct bytes backlog;

	port_stty(port, "-echo");
	backlog = port_make_backlog(port);
	TYPE(port, "\23");
	tcflow(port->fd, TCOOFF);
	tcflow(port->fd, TCOON);
	EXPECT_INPUT(port, backlog);
	EXPECT_TRUE(output_flows(port));
	TYPE(port, "\23");
	EXPECT_FALSE(output_flows(port));
}

TEST_HARNESS_MAIN
