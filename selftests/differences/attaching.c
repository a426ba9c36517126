// SPDX-License-Identifier: GPL-2.0
/* What follows from being a module, and not the default discipline. */
#include <fcntl.h>

#include <linux/tty.h>

#include "differences.h"

PORT_FIXTURE(c_line, as_opened);

TEST_F(c_line, shows_our_number)
{
	struct termios termios;

	MUST(tcgetattr(PORT->fd, &termios));
	EXPECT_EQ(N_RING_DEFAULT_LDISC, termios.c_line);
}

PORT_FIXTURE_ON(c_line_of_a_uart, as_opened, uart, PORT_UART);

TEST_F(c_line_of_a_uart, does_not_decide_what_follows_a_hangup)
{
	struct termios termios;
	int again;

	MUST(tcgetattr(PORT->fd, &termios));
	termios.c_line = N_TTY;
	MUST(tcsetattr(PORT->fd, TCSANOW, &termios));
	MUST(ioctl(PORT->fd, TIOCVHANGUP));
	again = port_reopen(PORT, O_NONBLOCK);
	EXPECT_EQ(N_RING_DEFAULT_LDISC, get_ldisc(again));
	close(again);
}

PORT_FIXTURE(holder, as_opened);

TEST_F(holder, alone_gets_no_echo)
{
	int user = PORT->fd;

	PORT->fd = MUST(open(PORT->path, O_ACCMODE | O_NOCTTY));
	TYPE(PORT, "a");
	EXPECT_SCREEN(PORT, "a");
	close(user);
	TYPE(PORT, "b\n");
	EXPECT_SCREEN(PORT, "");
	PORT->fd = port_reopen(PORT, O_NONBLOCK);
	TYPE(PORT, "c");
	EXPECT_SCREEN(PORT, "c");
	EXPECT_READ(PORT, "ab\n");
}

PORT_FIXTURE(leaving, for_backlog);

TEST_F(leaving, does_not_repeat_a_signal_from_the_backlog)
{
	port_stty(PORT, "noflsh");
	port_make_backlog(PORT);
	TYPE(PORT, INTR);
	EXPECT_EQ(1, signal_take(SIGINT));
	set_ldisc(PORT->fd, N_TTY);
	port_input(PORT);
	EXPECT_EQ(0, signal_take(SIGINT));
}

TEST_HARNESS_MAIN
