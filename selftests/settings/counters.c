// SPDX-License-Identifier: GPL-2.0
/* The counters that a pty can move. Those that need a wire are in uart.c. */
#include "settings.h"

TEST(all_start_at_zero_and_again_on_attaching)
{
	static const struct n_ring_counters zero = { .ring_allocated = N_RING_SIZE_MIN };
	struct n_ring_counters counters;
	struct port port;

	port_open(&port, PORT_PTY);
	TYPE(&port, "line\n");
	set_ldisc(port.fd, N_TTY);
	set_ldisc(port.fd, ldisc_under_test());
	counters = port_counters(&port);
	EXPECT_EQ(0, memcmp(&zero, &counters, sizeof(zero)));
}

TEST(a_short_session_moves_just_its_own)
{
	const struct n_ring_counters want = {
		.bytes_in = 11, .bytes_out = 16, .lines = 3, .high_water = 7,
		.ring_allocated = N_RING_SIZE_MIN,
	};
	struct n_ring_counters counters;
	struct port port;

	port_open(&port, PORT_PTY);
	TYPE(&port, "abx\177\n\23\21cd\4\n");
	PRINT(&port, "ok\n");
	EXPECT_SCREEN(&port, "abx\b \b\r\ncd\r\nok\r\n");
	/* Nothing here starts them again. */
	MUST(tcflush(port.fd, TCIOFLUSH));
	SET(&port, ring_size, 4096);
	port_stty(&port, "raw");

	counters = port_counters(&port);
	EXPECT_TRUE(bytes_match("counters", bytes_of(&counters, sizeof(counters)),
				bytes_of(&want, sizeof(want))));
}

TEST(bytes_in_counts_tiocsti)
{
	struct port port;

	port_open(&port, PORT_PTY);
	MUST(ioctl(port.fd, TIOCSTI, "x"));
	EXPECT_EQ(1, port_counters(&port).bytes_in);
}

TEST(bytes_in_counts_a_backlog_once)
{
	struct bytes typed;
	struct port port;

	port_open(&port, PORT_PTY);
	typed = port_make_backlog(&port);
	port_input(&port);
	EXPECT_EQ(typed.len, port_counters(&port).bytes_in);
	EXPECT_EQ(typed.len / 64, port_counters(&port).lines);
	EXPECT_EQ(0, port_counters(&port).input_dropped);
}

TEST(bytes_out_counts_only_what_the_driver_took)
{
	struct bytes text = bytes_text(200000);
	struct port port;
	size_t written;

	port_open(&port, PORT_PTY);
	port_stty(&port, "raw");
	written = MUST(write(port.fd, text.data, text.len));
	ASSERT_LT(written, text.len);
	EXPECT_EQ(written, port_counters(&port).bytes_out);
}

TEST(high_water_is_the_most_ever_held)
{
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "raw");
	port_type(&port, bytes_text(700));
	port_type(&port, bytes_text(300));
	port_input(&port);
	port_type(&port, bytes_text(999));
	EXPECT_EQ(1000, port_counters(&port).high_water);
	TYPE(&port, "ab");
	EXPECT_EQ(1001, port_counters(&port).high_water);
	EXPECT_EQ(0, port_counters(&port).lines);
}

TEST(high_water_sees_a_line_that_was_then_killed)
{
	struct port port;

	port_open(&port, PORT_PTY);
	TYPE(&port, "0123456789\25");
	EXPECT_EQ(10, port_counters(&port).high_water);
}

TEST(input_dropped_is_what_an_overlong_line_lost)
{
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "-echo");
	SET(&port, ring_size, 4096);
	port_type(&port, bytes_text(5000));
	TYPE(&port, "\n");
	EXPECT_EQ(4096, port_input(&port).len);
	EXPECT_EQ(5001 - 4096, port_counters(&port).input_dropped);
}

TEST(echo_dropped_is_what_never_showed)
{
	enum { LINES = 100, LENGTH = 1000 };
	struct port port;
	size_t shown;

	port_open(&port, PORT_PTY);
	port_stty(&port, "-icanon");
	SET(&port, ring_size, 4096);
	TYPE(&port, "\23");
	for (int i = 0; i < LINES; i++) {
		port_type(&port, bytes_text(LENGTH));
		port_input(&port);
	}
	TYPE(&port, "\21");
	shown = port_screen(&port).len;
	EXPECT_LT(shown, LINES * LENGTH);
	EXPECT_EQ(LINES * LENGTH - shown, port_counters(&port).echo_dropped);
}

TEST(lookahead_keys_counts_only_keys_behind_a_backlog)
{
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "noflsh");
	TYPE(&port, "\23\21\3");
	EXPECT_EQ(0, port_counters(&port).lookahead_keys);

	port_make_backlog(&port);
	TYPE(&port, "\23\21\3\26\23");
	EXPECT_EQ(3, port_counters(&port).lookahead_keys);
	port_input(&port);
	EXPECT_EQ(3, port_counters(&port).lookahead_keys);
}

TEST_HARNESS_MAIN
