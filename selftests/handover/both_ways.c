// SPDX-License-Identifier: GPL-2.0
/* Two processes that write to each other never deadlock in the kernel. */
#include "suite.h"

#define STEPS	2000

PTY_TEST(two_blocked_writers_can_be_killed)
{
	struct bytes text = comment_lines(MORE_THAN_FITS);
	pid_t writers[] = {
		start_writer(port->fd, text, text.len), start_writer(port->far, text, text.len),
	};

	for (int i = 0; i < 2; i++)
		EXPECT_TRUE(wait_until_asleep(writers[i]));
	port_stty(port, "-echo");
	for (int i = 0; i < 2; i++) {
		kill(writers[i], SIGTERM);
		EXPECT_EQ(SIGTERM, child_wait(writers[i]));
	}
}

PTY_TEST(streams_cross_intact)
{
	struct bytes in = comment_lines(4 * MORE_THAN_FITS), out = bytes_text(in.len);
	pid_t children[3];

	port_stty(port, "-echo");
	children[0] = start_writer(port->far, in, 3000);
	children[1] = start_writer(port->fd, out, 700);
	children[2] = fork_tied();
	if (!children[2])
		_exit(!bytes_match("screen", receive(port->far, out.len), out));
	EXPECT_RECEIVES(port->fd, in);
	for (int i = 0; i < 3; i++)
		EXPECT_EQ(0, child_wait(children[i]));
}

/* Each write and flush reaches into the other end, and echo and ^C come back from it. */
static pid_t start_meddler(int fd)
{
	static const char keys[] = "some text\n\023more\021 and \177\025\003then a line\n";
	pid_t meddler = fork_tied();
	char input[KIB];

	if (meddler)
		return meddler;
	for (int step = 0; step < STEPS; step++) {
		if (write(fd, keys, sizeof(keys) - 1) < 0 && errno != EAGAIN)
			_exit(1);
		if (step % 3 == 0 && read(fd, input, sizeof(input)) < 0 && errno != EAGAIN)
			_exit(1);
		if (step % 17 == 0)
			MUST(tcflush(fd, TCIOFLUSH));
		if (step % 29 == 0)
			fd_stty(fd, step % 2 ? "icanon" : "-icanon");
	}
	_exit(0);
}

PTY_TEST(keys_flushes_and_changes_of_mode_cross)
{
	pid_t slave = start_meddler(port->fd), master = start_meddler(port->far);

	EXPECT_EQ(0, child_wait(slave));
	EXPECT_EQ(0, child_wait(master));
}

TEST_HARNESS_MAIN
