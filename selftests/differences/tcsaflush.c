// SPDX-License-Identifier: GPL-2.0
/* TCSAFLUSH discards the backlog along with the ring. */
#include "differences.h"

static void tcsaflush(int fd)
{
	struct termios termios;

	MUST(tcgetattr(fd, &termios));
	MUST(tcsetattr(fd, TCSAFLUSH, &termios));
}

static bool only_new_input_is_read(struct port *port)
{
	TYPE(port, "password\n");
	return bytes_match("input", port_input(port), BYTES("password\n"));
}

PORT_FIXTURE(tcsaflush, for_backlog);
FIXTURE_VARIANT_ADD(tcsaflush, uart) { PORT_UART };

TEST_F(tcsaflush, discards_the_backlog)
{
	port_make_backlog(PORT);
	tcsaflush(PORT->fd);
	EXPECT_EQ(0, port_readable(PORT));
	EXPECT_TRUE(only_new_input_is_read(PORT));
}

TEST_F(tcsaflush, discards_a_raw_backlog)
{
	port_stty(PORT, "raw");
	port_make_backlog(PORT);
	tcsaflush(PORT->fd);
	EXPECT_TRUE(only_new_input_is_read(PORT));
}

TEST_F(tcsaflush, discards_the_backlog_through_termio)
{
	struct termio termio;

	port_make_backlog(PORT);
	MUST(ioctl(PORT->fd, TCGETA, &termio));
	MUST(ioctl(PORT->fd, TCSETAF, &termio));
	EXPECT_TRUE(only_new_input_is_read(PORT));
}

TEST_F(tcsaflush, forgets_a_quote_and_repeats_no_key)
{
	port_stty(PORT, "noflsh");
	port_make_backlog(PORT);
	TYPE(PORT, INTR LNEXT);
	signal_take(SIGINT);
	tcsaflush(PORT->fd);
	TYPE(PORT, XOFF);
	EXPECT_TRUE(output_is_stopped(PORT));
	EXPECT_EQ(0, signal_take(SIGINT));
	EXPECT_TRUE(only_new_input_is_read(PORT));
}

TEST_F(tcsaflush, same_backlog_after_tcsadrain)
{
	struct bytes backlog = port_make_backlog(PORT);
	struct termios termios;

	MUST(tcgetattr(PORT->fd, &termios));
	MUST(tcsetattr(PORT->fd, TCSADRAIN, &termios));
	EXPECT_INPUT(PORT, backlog);
}

PORT_FIXTURE(tcsaflush_on_pty, for_backlog);

TEST_F(tcsaflush_on_pty, through_the_master)
{
	port_make_backlog(PORT);
	tcsaflush(PORT->far);
	EXPECT_TRUE(only_new_input_is_read(PORT));
}

TEST_F(tcsaflush_on_pty, empties_full_flip_buffers)
{
	struct bytes line = line_of(64);

	port_make_backlog(PORT);
	while (write(PORT->far, line.data, line.len) > 0)
		;
	tcsaflush(PORT->fd);
	port_settle(PORT);
	EXPECT_TRUE(only_new_input_is_read(PORT));
}

TEST_F(tcsaflush_on_pty, keeps_input_that_follows_at_once)
{
	port_make_backlog(PORT);
	tcsaflush(PORT->fd);
	EXPECT_TRUE(only_new_input_is_read(PORT));
}

TEST_HARNESS_MAIN
