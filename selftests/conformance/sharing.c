// SPDX-License-Identifier: GPL-2.0
/* Several readers and writers at once. */
#include "suite.h"

#define CALLS	4

PORT_TEST(each_reader_gets_a_whole_line)
{
	struct call *readers[CALLS];
	int seen = 0;

	port_stty(port, "-echo");
	for (int i = 0; i < CALLS; i++)
		readers[i] = call_read(port, 4096);
	for (int i = 0; i < CALLS; i++) {
		write_all(port->far, bytes_repeat('0' + i, 200));
		write_all(port->far, BYTES("\4"));
	}
	for (int i = 0; i < CALLS; i++) {
		ASSERT_EQ(200, call_result(readers[i]));
		EXPECT_TRUE(call_returns(readers[i], bytes_repeat(readers[i]->data[0], 200)));
		seen |= 1 << (readers[i]->data[0] - '0');
	}
	EXPECT_EQ((1 << CALLS) - 1, seen);
}

PORT_TEST(first_reader_gets_all_of_its_vmin)
{
	struct call *first, *second;

	port_stty(port, "raw min 3");
	first = call_read(port, 3);
	second = call_read(port, 3);
	TYPE(port, "ab");
	TYPE(port, "cd");
	EXPECT_RETURNS(first, "abc");
	EXPECT_TRUE(call_is_blocked(second));
	TYPE(port, "ef");
	EXPECT_RETURNS(second, "def");
}

PORT_TEST(nonblocking_read_does_not_wait_behind_a_reader)
{
	struct call *reader;

	port_stty(port, "raw min 3");
	reader = call_read(port, 64);
	TYPE(port, "a");
	EXPECT_NO_INPUT(port);
	TYPE(port, "bc");
	EXPECT_RETURNS(reader, "abc");
}

PORT_TEST(queued_readers_can_be_interrupted)
{
	struct call *first = call_read(port, 64);
	struct call *second = call_read(port, 64);
	struct call *third = call_read(port, 64);

	kill(second->pid, SIGUSR1);
	EXPECT_EQ(-EINTR, call_result(second));
	kill(first->pid, SIGUSR1);
	EXPECT_EQ(-EINTR, call_result(first));
	TYPE(port, "a\n");
	EXPECT_RETURNS(third, "a\n");
}

PORT_TEST(writes_are_not_interleaved)
{
	/* More than the tty core hands over at once. */
	const size_t len = 2500;
	struct call *writers[3];
	struct bytes screen;

	tcflow(port->fd, TCOOFF);
	for (size_t i = 0; i < ARRAY_SIZE(writers); i++)
		writers[i] = call_write(port, bytes_repeat('0' + i, len));
	tcflow(port->fd, TCOON);
	for (size_t i = 0; i < ARRAY_SIZE(writers); i++)
		EXPECT_EQ(len, call_result(writers[i]));
	screen = port_screen(port);
	ASSERT_EQ(ARRAY_SIZE(writers) * len, screen.len);
	for (const char *at = screen.data; at < screen.data + screen.len; at += len)
		EXPECT_TRUE(bytes_match("write", bytes_of(at, len), bytes_repeat(*at, len)));
}

PORT_TEST(sleeping_reader_holds_nobody_up)
{
	struct call *reader = call_read(port, 64);

	PRINT(port, "out");
	TYPE(port, "lost");
	EXPECT_EQ(0, port_readable(port));
	EXPECT_EQ(0, tcflush(port->fd, TCIFLUSH));
	port_stty(port, "-echo");
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(port, "a\n");
	EXPECT_RETURNS(reader, "a\n");
	EXPECT_SCREEN(port, "outlost");
}

PORT_TEST(sleeping_writer_holds_nobody_up)
{
	struct call *writer;

	tcflow(port->fd, TCOOFF);
	writer = call_write(port, bytes_text(6000));
	port_stty(port, "-echo");
	TYPE(port, "a\n");
	EXPECT_READ(port, "a\n");
	EXPECT_TRUE(call_is_blocked(writer));
}

TEST_HARNESS_MAIN
