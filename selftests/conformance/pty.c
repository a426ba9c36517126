// SPDX-License-Identifier: GPL-2.0
/* What only ptys have: the discipline on the master, packet mode, an end closing. */
#include <linux/tty.h>

#include "suite.h"

#define NO_PACKET	(-1)

static void set_packet_mode(int master, int on)
{
	MUST(ioctl(master, TIOCPKT, &on));
}

/* The first byte of the next packet. */
static int packet_status(struct port *port, int master)
{
	unsigned char packet[64];

	port_settle(port);
	return read(master, packet, sizeof(packet)) > 0 ? packet[0] : NO_PACKET;
}

/* The slave's discipline raises these, and the master's delivers them. */
static void check_statuses(struct __test_metadata *_metadata, struct port *port, int master,
			   int slave)
{
	fd_stty(slave, "sane -echo");
	set_packet_mode(master, true);
	EXPECT_EQ(NO_PACKET, packet_status(port, master));
	tcflush(slave, TCIFLUSH);
	EXPECT_EQ(TIOCPKT_FLUSHREAD, packet_status(port, master));
	tcflush(slave, TCOFLUSH);
	EXPECT_EQ(TIOCPKT_FLUSHWRITE, packet_status(port, master));
	write_all(master, BYTES("\3"));
	EXPECT_EQ(TIOCPKT_FLUSHREAD | TIOCPKT_FLUSHWRITE, packet_status(port, master));
	write_all(master, BYTES("\23"));
	EXPECT_EQ(TIOCPKT_STOP, packet_status(port, master));
	write_all(master, BYTES("\21"));
	EXPECT_EQ(TIOCPKT_START, packet_status(port, master));
	fd_stty(slave, "-ixon");
	EXPECT_EQ(TIOCPKT_NOSTOP, packet_status(port, master));
	fd_stty(slave, "extproc");
	EXPECT_EQ(TIOCPKT_IOCTL, packet_status(port, master));
	EXPECT_EQ(NO_PACKET, packet_status(port, master));
}

PTY_TEST(packet_statuses)
{
	check_statuses(_metadata, port, port->far, port->fd);
}

MASTER_TEST(packet_statuses_delivered)
{
	check_statuses(_metadata, port, port->fd, port->far);
}

PTY_TEST(detaching_reports_a_flush)
{
	set_packet_mode(port->far, true);
	set_ldisc(port->fd, N_NULL);
	EXPECT_EQ(TIOCPKT_FLUSHREAD, packet_status(port, port->far));
}

MASTER_TEST(packet_data_has_one_header)
{
	struct bytes packet = bytes_text(201);

	*(char *)packet.data = TIOCPKT_DATA;
	set_packet_mode(port->fd, true);
	port_type(port, bytes_of(packet.data + 1, 200));
	EXPECT_TRUE(port_reads(port, 4096, packet));
	TYPE(port, "abc");
	EXPECT_SIZED_READ(port, 1, "\0");
	EXPECT_SIZED_READ(port, 2, "\0a");
	set_packet_mode(port->fd, false);
	EXPECT_READ(port, "bc");
}

MASTER_TEST(packet_status_comes_first_and_alone)
{
	set_packet_mode(port->fd, true);
	TYPE(port, "a");
	EXPECT_EQ(POLLIN | POLLOUT, port_events(port));
	tcflush(port->far, TCIFLUSH);
	EXPECT_EQ(POLLIN | POLLOUT | POLLPRI, port_events(port));
	EXPECT_READ(port, "\1");
	EXPECT_READ(port, "\0a");
}

MASTER_TEST(packet_status_wakes_a_reader)
{
	struct call *reader;

	set_packet_mode(port->fd, true);
	reader = call_read(port, 64);
	tcflush(port->far, TCIFLUSH);
	EXPECT_RETURNS(reader, "\1");
}

MASTER_TEST(master_is_raw_whatever_the_slave_is)
{
	port_stty(port, "sane");
	PRINT(port, "ab\177\r");
	EXPECT_SCREEN(port, "a\n");
	TYPE(port, "\3\23\377\n");
	EXPECT_READ(port, "ab" RUB "\r\n\3\23\377\r\n");
}

PTY_TEST(both_ends)
{
	set_ldisc(port->far, ldisc_under_test());
	TYPE(port, "x");
	EXPECT_SCREEN(port, "x");
	TYPE(port, "\3ab\177\r");
	EXPECT_READ(port, "a\n");
	PRINT(port, "c\n");
	EXPECT_SCREEN(port, "^Cab" RUB "\r\nc\r\n");
}

/* A child asleep in a write to the far end. It exits with 0 if all was taken. */
static pid_t start_far_writer(struct port *port, struct bytes text)
{
	pid_t writer = fork_tied();

	if (!writer) {
		MUST(fcntl(port->far, F_SETFL, 0));
		_exit(write(port->far, text.data, text.len) != text.len);
	}
	if (!wait_until_asleep(writer))
		fatal("%zu bytes did not fill the pty", text.len);
	return writer;
}

/* Only the reading end's discipline can wake a writer that found the pty full. */
static void check_writer_is_woken(struct __test_metadata *_metadata, struct port *port)
{
	struct bytes text = bytes_text(port_ring_size(port) + 100000);
	char *got = malloc(text.len);
	pid_t writer = start_far_writer(port, text);
	ssize_t len;

	for (size_t at = 0; at < text.len; at += len) {
		EVENTUALLY((len = read(port->fd, got + at, text.len - at)) > 0);
		ASSERT_GT(len, 0);
	}
	EXPECT_EQ(0, child_wait(writer));
	EXPECT_TRUE(bytes_match("input", bytes_of(got, text.len), text));
}

PTY_TEST(reading_wakes_the_master)
{
	port_stty(port, "raw");
	check_writer_is_woken(_metadata, port);
}

MASTER_TEST(reading_wakes_the_slave)
{
	check_writer_is_woken(_metadata, port);
}

static void check_flushed_writer(struct __test_metadata *_metadata, struct port *port)
{
	struct bytes text = bytes_text(port_ring_size(port) + 30000);
	pid_t writer;
	int status = -1;

	port_stty(port, "raw");
	writer = start_far_writer(port, text);
	port_settle(port);
	EXPECT_EQ(0, tcflush(port->far, TCOFLUSH));
	EXPECT_TRUE(EVENTUALLY((port_input(port), waitpid(writer, &status, WNOHANG) == writer)));
	EXPECT_EQ(0, status);
}

PTY_TEST(writer_goes_on_after_its_backlog_is_flushed)
{
	check_flushed_writer(_metadata, port);
}

MASTER_TEST(slave_goes_on_after_its_backlog_is_flushed)
{
	check_flushed_writer(_metadata, port);
}

PTY_TEST(endless_line_never_blocks_the_master)
{
	struct bytes line = bytes_text(port_ring_size(port) + 100000);

	port_stty(port, "-echo");
	fcntl(port->far, F_SETFL, 0);
	EXPECT_EQ(line.len, write(port->far, line.data, line.len));
}

static void close_far_end(struct port *port)
{
	close(port->far);
	port->far = -1;
}

MASTER_TEST(output_outlives_the_slave)
{
	char byte;

	write_all(port->far, BYTES("last words"));
	close_far_end(port);
	EXPECT_EQ(POLLIN | POLLOUT | POLLHUP, port_events(port));
	EXPECT_READ(port, "last words");
	EXPECT_ERROR(EIO, read(port->fd, &byte, 1));

	port->far = MUST(open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK));
	EXPECT_EQ(POLLOUT, port_events(port));
	EXPECT_NO_INPUT(port);
	TYPE(port, "again");
	EXPECT_READ(port, "again");
}

MASTER_TEST(backlog_outlives_the_slave)
{
	struct bytes backlog = port_make_backlog(port);

	close_far_end(port);
	EXPECT_INPUT(port, backlog);
}

MASTER_TEST(slave_closing_wakes_a_reader)
{
	struct call *reader = call_read(port, 64);

	close_far_end(port);
	EXPECT_EQ(-EIO, call_result(reader));
}

PTY_TEST(master_closing_hangs_the_slave_up)
{
	session_enter(port);
	TYPE(port, "unread\n");
	close_far_end(port);
	EXPECT_EQ(1, signal_take(SIGHUP));
	EXPECT_READ(port, "");
	EXPECT_ERROR(EIO, write(port->fd, "a", 1));
	EXPECT_TRUE(port_events(port) & POLLHUP);
}

PTY_TEST(master_closing_wakes_sleepers)
{
	struct call *reader = call_read(port, 64), *writer;

	tcflow(port->fd, TCOOFF);
	writer = call_write(port, BYTES("a"));
	close_far_end(port);
	EXPECT_EQ(-EIO, call_result(reader));
	EXPECT_EQ(-EIO, call_result(writer));
}

TEST_HARNESS_MAIN
