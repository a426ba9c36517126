// SPDX-License-Identifier: GPL-2.0
/* Once the slave has closed, a read returns all that is left: libuv stops at a short one. */
#include "suite.h"

#define BUFFER	(64 * KIB)

static void close_slave(struct port *port)
{
	close(port->far);
	port->far = -1;
}

/* Checks the reads of @size bytes that bring @left. Only n_tty may cut one short. */
static void check_reads(BODY_ARGS, struct bytes left, size_t size, bool packets)
{
	static char data[BUFFER];

	while (left.len) {
		struct pollfd master = { .fd = port->fd, .events = POLLIN };
		ssize_t len;

		ASSERT_EQ(1, poll(&master, 1, 0));
		EXPECT_EQ(POLLIN | POLLHUP, master.revents);
		len = read(port->fd, data, size) - packets;
		ASSERT_GT(len, 0);
		if (ldisc_under_test() != N_TTY)
			ASSERT_EQ(MIN(left.len, size - packets), len);
		if (packets)
			EXPECT_EQ(TIOCPKT_DATA, data[0]);
		ASSERT_TRUE(bytes_match("read", bytes_of(data + packets, len),
					bytes_of(left.data, MIN(len, left.len))));
		left = bytes_of(left.data + len, left.len - len);
	}
	EXPECT_EQ(POLLOUT | POLLHUP, port_events(port));
	EXPECT_ERROR(EIO, read(port->fd, data, size));
}

/* A row: the slave prints up to @len bytes and closes. */
static void check_ending(BODY_ARGS, size_t len, size_t size, int packets)
{
	struct bytes text = bytes_text(len);

	MUST(ioctl(port->fd, TIOCPKT, &packets));
	text.len = write_until_full(port, port->far, text, KIB);
	close_slave(port);
	check_reads(_metadata, port, text, size, packets);
}

#define ENDING(name, ...) \
	static void name##_body(BODY_ARGS) { check_ending(_metadata, port, __VA_ARGS__); } \
	REGISTER(name, master, PORT_PTY_MASTER)

ENDING(one_byte, 1, BUFFER, false)
ENDING(just_over_n_ttys_ring, N_TTY_RING_SIZE, BUFFER, false)
ENDING(five_thousand_bytes, 5000, BUFFER, false)
ENDING(all_that_fits, MORE_THAN_FITS, BUFFER, false)
ENDING(through_a_smaller_buffer, MORE_THAN_FITS, 6000, false)
ENDING(five_thousand_bytes_in_a_packet, 5000, BUFFER, true)
ENDING(all_that_fits_in_a_packet, MORE_THAN_FITS, BUFFER, true)
ENDING(through_smaller_packets, MORE_THAN_FITS, 6000, true)

MASTER_TEST(from_a_slave_on_n_tty)
{
	set_ldisc(port->far, N_TTY);
	check_ending(_metadata, port, MORE_THAN_FITS, BUFFER, false);
}

/* One of the two has the master fill up between a CR and its NL. */
MASTER_TEST(with_the_last_newline_whole)
{
	static char data[BUFFER];

	for (size_t shift = 0; shift < 2; shift++) {
		struct port pty;
		size_t lines = 0;

		port_open(&pty, PORT_PTY_MASTER);
		fd_stty(pty.far, "opost onlcr");
		write_all(pty.far, bytes_text(shift));
		while (write(pty.far, "\n", 1) == 1)
			lines++;
		close_slave(&pty);
		if (ldisc_under_test() != N_TTY)
			EXPECT_EQ(shift + 2 * lines, read(pty.fd, data, sizeof(data)));
	}
}

MASTER_TEST(with_no_pause_before_the_close)
{
	struct bytes text = bytes_text(10000);

	write_all(port->far, text);
	close_slave(port);
	check_reads(_metadata, port, text, BUFFER, false);
}

/* tcflow() sends its key through the driver, whatever the discipline does with the rest. */
MASTER_TEST(with_a_flow_key_among_it)
{
	struct bytes text = bytes_text(10000);

	((char *)text.data)[5000] = CSTOP;
	write_all(port->far, bytes_of(text.data, 5000));
	MUST(tcflow(port->far, TCIOFF));
	write_all(port->far, bytes_of(text.data + 5001, 4999));
	close_slave(port);
	check_reads(_metadata, port, text, BUFFER, false);
}

TEST_HARNESS_MAIN
