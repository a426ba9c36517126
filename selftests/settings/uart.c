// SPDX-License-Identifier: GPL-2.0
/* Settings and counters that need a UART. The wire runs on the host's clock. */
#include "settings.h"

#define RELEASE_FRAMES	32

TEST(breaks_are_counted_as_data_or_as_signal)
{
	struct port port;

	port_open(&port, PORT_UART);
	/* The 8250 driver reports a break as one only under PARMRK or BRKINT. */
	port_stty(&port, "raw parmrk");
	port_send_break(&port);
	port_stty(&port, "-parmrk brkint");
	port_send_break(&port);
	EXPECT_EQ(2, port_counters(&port).breaks);
	port_close(&port);
}

TEST(break_marks_its_frame_and_no_other)
{
	struct port port;

	port_open(&port, PORT_UART);
	port_stty(&port, "raw parmrk");
	SET(&port, frame_gap_us, GAP_US);
	port_send_break(&port);
	EXPECT_TRUE(call_returns(call_read(&port, 10), BYTES("\377\0\0")));
	/* On the host's clock, timers are late enough to make any frame uncertain. */
	EXPECT_EQ(N_RING_FRAME_ERRORS, frame_info(&port).flags & ~N_RING_FRAME_UNCERTAIN);

	TYPE(&port, "x");
	EXPECT_TRUE(call_returns(call_read(&port, 10), BYTES("x")));
	EXPECT_EQ(0, frame_info(&port).flags & ~N_RING_FRAME_UNCERTAIN);
	port_close(&port);
}

TEST(throttles_counts_each_xoff_and_growing_sends_xon)
{
	struct port port;

	port_open(&port, PORT_UART);
	port_stty(&port, "raw ixoff");
	SET(&port, ring_size, 4096);
	port_type(&port, bytes_text(4090));
	EXPECT_SCREEN(&port, "\23");
	port_input(&port);
	EXPECT_SCREEN(&port, "\21");
	EXPECT_EQ(1, port_counters(&port).throttles);

	port_type(&port, bytes_text(4090));
	EXPECT_SCREEN(&port, "\23");
	SET(&port, ring_size, 65536);
	EXPECT_SCREEN(&port, "\21");
	EXPECT_EQ(2, port_counters(&port).throttles);
	port_close(&port);
}

TEST(sender_is_held_back_at_the_limit_of_frames)
{
	struct port port;

	port_open(&port, PORT_UART);
	port_stty(&port, "raw ixoff");
	SET(&port, frame_gap_us, N_RING_FRAME_GAP_MIN_US);
	for (unsigned int i = 0; i < N_RING_FRAMES_MAX; i++) {
		write_all(port.far, BYTES("x"));
		ASSERT_TRUE(EVENTUALLY(port_counters(&port).frames > i));
	}
	EXPECT_SCREEN(&port, "\23");

	/* Let go any sooner, it would be stopped again by its next frame. */
	for (unsigned int left = N_RING_FRAMES_MAX; left > RELEASE_FRAMES + 1; left--)
		ASSERT_TRUE(port_reads(&port, 10, BYTES("x")));
	EXPECT_SCREEN(&port, "");
	EXPECT_READ(&port, "x");
	EXPECT_SCREEN(&port, "\21");
	port_close(&port);
}

TEST(hangup_brings_back_the_discipline_with_default_settings)
{
	struct port port;

	port_open(&port, PORT_UART);
	SET(&port, frame_gap_us, GAP_US);
	TYPE(&port, "x");
	MUST(ioctl(port.fd, TIOCVHANGUP));
	port.fd = port_reopen(&port, 0);

	ASSERT_EQ(ldisc_under_test(), get_ldisc(port.fd));
	EXPECT_EQ(0, port_settings(&port).frame_gap_us);
	EXPECT_EQ(0, port_counters(&port).bytes_in);
	port_close(&port);
}

TEST_HARNESS_MAIN
