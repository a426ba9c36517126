// SPDX-License-Identifier: GPL-2.0
/* Corners of a full ring in which n_tty loses input, keeps stale input or stalls. */
#include <fcntl.h>
#include <poll.h>

#include "differences.h"

PORT_FIXTURE(full_ring, for_backlog);

TEST_F(full_ring, pushes_back_under_extproc)
{
	struct bytes text;

	port_stty(PORT, "extproc");
	text = bytes_text(port_ring_size(PORT) + 2000);
	port_type(PORT, text);
	EXPECT_INPUT(PORT, text);
	EXPECT_EQ(0, port_readable(PORT));
}

TEST_F(full_ring, does_not_count_an_eof_as_readable)
{
	set_ring_size(PORT, N_RING_SIZE_MIN);
	port_type(PORT, join(bytes_text(N_RING_SIZE_MIN - 1), BYTES(EOT)));
	EXPECT_EQ(N_RING_SIZE_MIN - 1, port_readable(PORT));
	EXPECT_INPUT(PORT, bytes_text(N_RING_SIZE_MIN - 1));
}

TEST_F(full_ring, never_keeps_half_of_a_doubled_0xff)
{
	set_ring_size(PORT, N_RING_SIZE_MIN);
	port_stty(PORT, "parmrk");
	port_type(PORT, join(bytes_text(N_RING_SIZE_MIN - 2), BYTES("\xff\n")));
	EXPECT_INPUT(PORT, line_of(N_RING_SIZE_MIN - 1));
	EXPECT_COUNTER(PORT, input_dropped, 1);
}

TEST_F(full_ring, lets_an_injected_intr_act)
{
	port_make_backlog(PORT);
	MUST(ioctl(PORT->fd, TIOCSTI, "x"));
	EXPECT_COUNTER(PORT, input_dropped, 1);
	MUST(ioctl(PORT->fd, TIOCSTI, INTR));
	EXPECT_EQ(1, signal_take(SIGINT));
	TYPE(PORT, "after\n");
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

PORT_FIXTURE_ON(full_uart, for_backlog, uart, PORT_UART);

TEST_F(full_uart, releases_the_sender_for_a_poller_with_a_large_vmin)
{
	size_t waiting;

	port_stty(PORT, "raw ixoff min 200");
	waiting = port_make_backlog(PORT).len;
	EXPECT_SCREEN(PORT, XOFF);
	for (char byte; waiting > 199; waiting--) {
		if (read(PORT->fd, &byte, 1) != 1)
			fatal("%zu bytes went missing", waiting);
	}
	EXPECT_FALSE(port_events(PORT) & POLLIN);
	EXPECT_SCREEN(PORT, XON);
}

TEST_F(full_uart, drops_its_backlog_at_a_hangup)
{
	int hung_up = PORT->fd;

	port_make_backlog(PORT);
	port_type(PORT, repeat(line_of(64), 200));
	MUST(ioctl(hung_up, TIOCVHANGUP));
	PORT->fd = port_reopen(PORT, O_NONBLOCK);
	close(hung_up);
	port_stty(PORT, "-echo clocal");
	TYPE(PORT, "after\n");
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

TEST_HARNESS_MAIN
