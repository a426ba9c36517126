// SPDX-License-Identifier: GPL-2.0
/* Changing termios with input waiting, and with a reader asleep. */
#include <sched.h>

#include "suite.h"

/* A row: @before is typed under @first, and @after under @second. */
static void check_switch(struct __test_metadata *_metadata, struct port *port,
			 const char *first, struct bytes before, const char *second,
			 struct bytes after, struct bytes reads)
{
	port_stty(port, first);
	port_type(port, before);
	port_stty(port, second);
	port_type(port, after);
	EXPECT_TRUE(port_reads_in_turn(port, reads));
}

#define SWITCH(name, first, before, second, after, reads) \
	PORT_ROW(name, check_switch, first, BYTES(before), second, BYTES(after), BYTES(reads))

SWITCH(lines_become_bytes, "", "a\nb\nc", "-icanon", "d", "a\nb\ncd|")
SWITCH(erased_bytes_stay_erased, "", "ab\177", "-icanon", "", "a|")
SWITCH(bytes_become_one_line, "-icanon", "a\nb", "icanon", "c\n", "a\nb|c\n|")
SWITCH(bytes_cannot_be_erased, "-icanon", "ab", "icanon", "\177\25\n", "ab|\n|")
SWITCH(keys_stay_data, "raw", "\3\177\4\r", "sane", "", "\3\177\4\r|")
SWITCH(nothing_becomes_no_line, "-icanon", "", "icanon", "", "")
SWITCH(switch_cancels_lnext, "", "\26", "-icanon", "\r", "\n|")
SWITCH(other_changes_keep_lnext, "", "\26", "-echo", "\177\n", "\177\n|")
SWITCH(other_changes_keep_lines, "", "a\nbc", "-echo erase x", "x\n", "a\n|b\n|")
SWITCH(new_eol_is_for_new_input, "", "a;b", "eol ;", ";", "a;b;|")
SWITCH(into_extproc, "", "a\nb", "extproc", "c", "a\nbc|")
SWITCH(out_of_extproc, "extproc", "a\nb", "-extproc", "c\n", "a\nb|c\n|")

PORT_TEST(there_and_back_joins_the_lines)
{
	TYPE(port, "ab\ncd\ne");
	EXPECT_SIZED_READ(port, 1, "a");
	port_stty(port, "-icanon");
	EXPECT_EQ(6, port_readable(port));
	port_stty(port, "icanon");
	EXPECT_EQ(6, port_readable(port));
	EXPECT_READ(port, "b\ncd\ne");
}

PORT_TEST(reader_gets_the_unfinished_line)
{
	struct call *reader = call_read(port, 64);

	TYPE(port, "ab");
	EXPECT_TRUE(call_is_blocked(reader));
	port_stty(port, "-icanon");
	EXPECT_RETURNS(reader, "ab");
}

PORT_TEST(reader_of_lines_gets_the_next_byte)
{
	struct call *reader = call_read(port, 64);

	port_stty(port, "-icanon");
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(port, "a");
	EXPECT_RETURNS(reader, "a");
}

PORT_TEST(reader_of_bytes_waits_for_a_line)
{
	struct call *reader;

	port_stty(port, "-icanon");
	reader = call_read(port, 64);
	port_stty(port, "icanon");
	TYPE(port, "ab\177");
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(port, "\n");
	EXPECT_RETURNS(reader, "a\n");
}

/* It still wants a byte, so it passes over a whole ring of EOFs without returning. */
PTY_TEST(reader_of_bytes_gets_past_a_backlog_of_eofs)
{
	struct sched_param no_priority = {};
	struct call *reader;

	if (get_ldisc(port->fd) != N_TTY)
		port_resize_ring(port, N_TTY_RING_SIZE);
	port_stty(port, "-icanon -echo");
	reader = call_read(port, 64);
	/* So that the ring fills before it runs. */
	ASSERT_EQ(0, sched_setscheduler(reader->pid, SCHED_IDLE, &no_priority));
	port_stty(port, "icanon");
	EXPECT_TRUE(call_is_blocked(reader));
	write_all(port->far, bytes_repeat('\4', 6000));
	write_all(port->far, BYTES("a\n"));
	EXPECT_RETURNS(reader, "a\n");
}

PORT_TEST(backlog_survives_a_switch)
{
	struct bytes backlog;

	port_stty(port, "-echo");
	backlog = port_make_backlog(port);
	port_stty(port, "-icanon");
	port_stty(port, "icanon");
	EXPECT_INPUT(port, backlog);
}

PORT_TEST(only_tcsaflush_discards_input)
{
	struct termios termios;

	tcgetattr(port->fd, &termios);
	TYPE(port, "a\nb");
	EXPECT_EQ(0, tcsetattr(port->fd, TCSADRAIN, &termios));
	EXPECT_EQ(2, port_readable(port));
	EXPECT_EQ(0, tcsetattr(port->fd, TCSAFLUSH, &termios));
	TYPE(port, "c\n");
	EXPECT_READ(port, "c\n");
}

PTY_TEST(master_changes_the_slaves_mode)
{
	TYPE(port, "a");
	fd_stty(port->far, "-icanon");
	EXPECT_READ(port, "a");
}

TEST_HARNESS_MAIN
