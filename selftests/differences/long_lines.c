// SPDX-License-Identifier: GPL-2.0
/* Lines longer than n_tty's 4,096 bytes, and lines longer than the ring. */
#include <fcntl.h>

#include "differences.h"
#include "system.h"

#define RING_SIZE	65536
#define EXCESS		100

static bool reads_whole(struct port *port, struct bytes line)
{
	return port_reads(port, 2 * line.len, line);
}

PORT_FIXTURE(long_line, without_echo);

TEST_F(long_line, of_60000_bytes_comes_in_one_read)
{
	port_type(PORT, line_of(60000));
	EXPECT_EQ(60000, port_readable(PORT));
	EXPECT_TRUE(reads_whole(PORT, line_of(60000)));
	EXPECT_COUNTER(PORT, input_dropped, 0);
}

TEST(long_line_crosses_a_uart)
{
	struct port port;

	port_open(&port, PORT_UART);
	without_echo(&port);
	port_type(&port, line_of(60000));
	EXPECT_TRUE(reads_whole(&port, line_of(60000)));
	port_close(&port);
}

TEST_F(long_line, may_fill_a_ring_of_any_size)
{
	for (size_t size = 8192; size <= 1 << 20; size *= 4) {
		set_ring_size(PORT, size);
		port_type(PORT, line_of(size));
		EXPECT_TRUE(reads_whole(PORT, line_of(size)));
	}
	EXPECT_COUNTER(PORT, input_dropped, 0);
}

TEST_F(long_line, may_wrap_round_the_ring)
{
	for (int i = 0; i < 4; i++) {
		port_type(PORT, line_of(40001));
		EXPECT_TRUE(reads_whole(PORT, line_of(40001)));
	}
}

TEST_F(long_line, waits_for_unread_lines_to_make_room)
{
	port_type(PORT, line_of(3000));
	set_ring_size(PORT, 8192);
	port_type(PORT, line_of(8000));
	EXPECT_TRUE(reads_whole(PORT, line_of(3000)));
	EXPECT_TRUE(reads_whole(PORT, line_of(8000)));
}

TEST_F(long_line, reaches_a_reader_that_is_asleep)
{
	struct call *reader = call_read(PORT, RING_SIZE);

	port_type(PORT, line_of(60000));
	EXPECT_TRUE(call_returns(reader, line_of(60000)));
}

TEST_F(long_line, may_end_in_eof_or_eol)
{
	port_stty(PORT, "eol ;");
	port_type(PORT, join(bytes_text(60000), BYTES(EOT)));
	EXPECT_TRUE(reads_whole(PORT, bytes_text(60000)));
	port_type(PORT, join(bytes_text(60000), BYTES(";")));
	EXPECT_TRUE(reads_whole(PORT, join(bytes_text(60000), BYTES(";"))));
}

TEST_F(long_line, may_be_edited)
{
	port_type(PORT, join(bytes_text(60000), BYTES("x" ERASE " word" WERASE ERASE "\n")));
	EXPECT_TRUE(reads_whole(PORT, line_of(60001)));
}

static void with_a_full_line(struct port *port)
{
	set_ring_size(port, N_RING_SIZE_MIN);
	port_stty(port, "-echo imaxbel");
	port_type(port, bytes_text(N_RING_SIZE_MIN - 1));
}

PORT_FIXTURE(overlong_line, with_a_full_line);
FIXTURE_VARIANT_ADD(overlong_line, uart) { PORT_UART };

TEST_F(overlong_line, rings_the_bell)
{
	port_stty(PORT, "echo");
	TYPE(PORT, "x");
	EXPECT_SCREEN(PORT, "\a");
	TYPE(PORT, "\n");
	EXPECT_SCREEN(PORT, "\r\n");
	EXPECT_TRUE(reads_whole(PORT, line_of(N_RING_SIZE_MIN)));
}

TEST_F(overlong_line, rings_the_bell_without_echo)
{
	TYPE(PORT, "x");
	EXPECT_SCREEN(PORT, "\a");
}

TEST_F(overlong_line, counts_what_it_loses)
{
	port_type(PORT, join(bytes_repeat('x', EXCESS), BYTES("\nnext\n")));
	EXPECT_LT(0, count_of('\a', port_screen(PORT)));
	EXPECT_TRUE(reads_whole(PORT, line_of(N_RING_SIZE_MIN)));
	EXPECT_READ(PORT, "next\n");
	EXPECT_COUNTER(PORT, input_dropped, EXCESS);
}

TEST_F(overlong_line, same_silence_without_imaxbel)
{
	port_stty(PORT, "-imaxbel");
	port_type(PORT, join(bytes_repeat('x', EXCESS), BYTES("\n")));
	EXPECT_SCREEN(PORT, "");
	EXPECT_TRUE(reads_whole(PORT, line_of(N_RING_SIZE_MIN)));
	EXPECT_COUNTER(PORT, input_dropped, EXCESS);
}

/* Overfills a line on each of @count new ports, and counts the messages. */
static int messages_from_ports(int count)
{
	int log = kernel_log_open();
	char record[8192];
	int messages = 0;
	ssize_t len;

	while (count--) {
		struct port port;

		port_open(&port, PORT_PTY);
		with_a_full_line(&port);
		for (int i = 0; i < 3; i++)
			port_type(&port, bytes_text(EXCESS));
		port_close(&port);
	}
	while ((len = read(log, record, sizeof(record))) > 0)
		messages += memmem(record, len, "n_ring", 6) && memmem(record, len, "pts", 3);
	close(log);
	return messages;
}

TEST(overlong_line_is_logged_once_at_a_limited_rate)
{
	int messages = messages_from_ports(1);
	int64_t seconds;

	/* Other tests may have used the allowance up. */
	if (!messages && on_n_ring())
		EVENTUALLY(messages = messages_from_ports(1));
	EXPECT_EQ(1, messages);

	seconds = -now_ns();
	messages = messages_from_ports(50);
	seconds = (seconds + now_ns()) / (1000 * NS_PER_MS);
	/* The kernel's usual limit is ten in five seconds. */
	EXPECT_GE(10 * (2 + seconds / 5), messages);
}

TEST_HARNESS_MAIN
