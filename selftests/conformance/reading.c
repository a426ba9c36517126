// SPDX-License-Identifier: GPL-2.0
/* How read() cuts up what is waiting. The tty core asks for 64 bytes at a time. */
#include <sys/mman.h>
#include <sys/uio.h>

#include "suite.h"

static const size_t sizes[] = { 1, 63, 64, 65, 127, 128, 129 };

/* Reads @want in pieces of @size. */
static bool reads_in_pieces(struct port *port, size_t size, struct bytes want)
{
	for (size_t at = 0; at < want.len; at += size) {
		size_t len = want.len - at < size ? want.len - at : size;

		if (!port_reads(port, size, bytes_of(want.data + at, len))) {
			ksft_print_msg("%zu bytes, read %zu at a time\n", want.len, size);
			return false;
		}
	}
	return true;
}

/* Every length of record, ended by @end if not NUL, against every size of buffer. */
static bool reads_records(struct port *port, char end, bool end_is_read)
{
	for (size_t i = 0; i < ARRAY_SIZE(sizes) * ARRAY_SIZE(sizes); i++) {
		size_t len = sizes[i / ARRAY_SIZE(sizes)], size = sizes[i % ARRAY_SIZE(sizes)];
		struct bytes record = bytes_text(len + !end_is_read);

		((char *)record.data)[record.len - 1] = end;
		port_type(port, record);
		if (!reads_in_pieces(port, size, bytes_of(record.data, len)) ||
		    !port_reads_nothing(port))
			return false;
	}
	return true;
}

PORT_TEST(lines_around_64_bytes)
{
	port_stty(port, "-echo");
	EXPECT_TRUE(reads_records(port, '\n', true));
}

/* The EOF after a line that just fills the buffer must not read as end of file. */
PORT_TEST(lines_ended_by_eof_around_64_bytes)
{
	port_stty(port, "-echo");
	EXPECT_TRUE(reads_records(port, '\4', false));
}

PORT_TEST(raw_bytes_around_64)
{
	port_stty(port, "raw");
	EXPECT_TRUE(reads_records(port, '\n', true));
}

PORT_TEST(line_of_64_bytes_is_not_joined_to_the_next)
{
	struct bytes line = bytes_repeat('a', 64);

	((char *)line.data)[63] = '\n';
	port_type(port, line);
	port_type(port, bytes_of(line.data, 63));
	TYPE(port, "a\4b\n");
	EXPECT_TRUE(port_reads(port, 4096, line));
	EXPECT_TRUE(port_reads(port, 4096, bytes_repeat('a', 64)));
	EXPECT_READ(port, "b\n");
}

PORT_TEST(raw_read_takes_all_that_waits)
{
	struct bytes text = bytes_text(4000);

	port_stty(port, "raw");
	port_type(port, text);
	EXPECT_TRUE(port_reads(port, 8192, text));
}

PORT_TEST(partly_read_line_cannot_be_erased)
{
	TYPE(port, "abc\n");
	EXPECT_SIZED_READ(port, 2, "ab");
	TYPE(port, "\177\25d\n");
	EXPECT_READ(port, "c\n");
	EXPECT_READ(port, "d\n");
}

PORT_TEST(empty_read_takes_nothing)
{
	EXPECT_EQ(0, call_result(call_read(port, 0)));
	TYPE(port, "\4a\n");
	EXPECT_SIZED_READ(port, 0, "");
	EXPECT_READ(port, "");
	EXPECT_READ(port, "a\n");
}

PORT_TEST(readv_takes_one_line)
{
	char first[2], second[8];
	struct iovec vector[] = { { first, sizeof(first) }, { second, sizeof(second) } };

	TYPE(port, "abc\nd\n");
	EXPECT_EQ(4, readv(port->fd, vector, 2));
	EXPECT_TRUE(bytes_match("second buffer", bytes_of(second, 2), BYTES("c\n")));
}

PORT_TEST(fault_leaves_the_port_working)
{
	char *page = mmap(NULL, 8192, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	ASSERT_EQ(0, mprotect(page + 4096, 4096, PROT_NONE));
	port_type(port, bytes_text(300));
	TYPE(port, "\n");
	EXPECT_ERROR(EFAULT, read(port->fd, page + 4096, 1000));
	EXPECT_EQ(64, read(port->fd, page + 4096 - 64, 1000));
	tcflush(port->fd, TCIFLUSH);
	TYPE(port, "a\n");
	EXPECT_READ(port, "a\n");
}

PORT_TEST(reader_sleeps_until_the_line_ends)
{
	struct call *reader = call_read(port, 2);

	TYPE(port, "abc");
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(port, "\n");
	EXPECT_RETURNS(reader, "ab");
}

PORT_TEST(signal_interrupts_or_restarts_a_reader)
{
	struct call *reader = call_read(port, 64);

	TYPE(port, "a");
	kill(reader->pid, SIGUSR1);
	EXPECT_EQ(-EINTR, call_result(reader));
	reader = call_read(port, 64);
	kill(reader->pid, SIGUSR2);
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(port, "\n");
	EXPECT_RETURNS(reader, "a\n");
}

PORT_TEST(backlog_arrives_whole)
{
	struct bytes backlog;

	port_stty(port, "raw");
	backlog = port_make_backlog(port);
	EXPECT_EQ(port_ring_size(port) - 1, port_readable(port));
	EXPECT_INPUT(port, backlog);
}

/* No settling here: the call itself must wait for the flip worker. */
PTY_TEST(next_call_sees_what_the_master_wrote)
{
	struct pollfd pollfd = { .fd = port->fd, .events = POLLIN };
	char line[8];

	port_stty(port, "-echo");
	for (int i = 0; i < 200; i++) {
		ASSERT_EQ(2, write(port->far, "a\n", 2));
		ASSERT_TRUE(i % 2 || poll(&pollfd, 1, 0) == 1);
		ASSERT_EQ(2, read(port->fd, line, sizeof(line)));
	}
}

TEST_HARNESS_MAIN
