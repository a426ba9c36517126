// SPDX-License-Identifier: GPL-2.0
/*
 * The case that lookahead exists for. An end must see the other's XOFF while
 * its own ring is full, or it overflows the other's flip buffers.
 */
#include <poll.h>
#include <sys/wait.h>

#include <linux/serial.h>

#include "differences.h"

#define DATA_SIZE	(4 << 20)
#define TIME_LIMIT_S	1800

static struct serial_icounter_struct counts(int fd)
{
	struct serial_icounter_struct counts;

	MUST(ioctl(fd, TIOCGICOUNT, &counts));
	return counts;
}

static int open_end(const char *path)
{
	struct port end = { .kind = PORT_UART };
	int fd;

	strcpy(end.path, path);
	fd = port_reopen(&end, 0);
	set_ldisc(fd, ldisc_under_test());
	fd_stty(fd, "raw ixon ixoff");
	return fd;
}

static pid_t start_sender(int fd, struct bytes text)
{
	pid_t pid = fork_tied();

	if (!pid)
		_exit(write(fd, text.data, text.len) != text.len);
	return pid;
}

static pid_t start_receiver(int fd, struct bytes want)
{
	struct bytes got = bytes_repeat(0, want.len);
	pid_t pid = fork_tied();

	if (pid)
		return pid;
	for (size_t len = 0; len < want.len;) {
		struct pollfd input = { .fd = fd, .events = POLLIN };

		if (poll(&input, 1, WAIT_MAX_MS) != 1)
			fatal("stuck after %zu bytes", len);
		len += MUST(read(fd, (char *)got.data + len, want.len - len));
	}
	_exit(!bytes_match("received", got, want));
}

static int exit_status(pid_t pid)
{
	int status;

	MUST(waitpid(pid, &status, 0));
	return status;
}

PORT_FIXTURE_ON(both_ways, as_opened, uart, PORT_UART);

TEST_F_TIMEOUT(both_ways, xon_and_xoff_carry_4_mib_each_way, TIME_LIMIT_S)
{
	struct bytes text[] = { bytes_text(DATA_SIZE), repeat(line_of(64), DATA_SIZE / 64) };
	int fd[] = { open_end("/dev/ttyS1"), open_end("/dev/ttyS2") };
	struct serial_icounter_struct before[] = { counts(fd[0]), counts(fd[1]) };
	pid_t senders[2], receivers[2];

	/* The small ring is overfull long before the other end has cause to send XOFF. */
	set_ring_size(PORT, N_RING_SIZE_MIN);
	for (int i = 0; i < 2; i++)
		senders[i] = start_sender(fd[i], text[i]);
	for (int i = 0; i < 2; i++)
		EXPECT_TRUE(wait_until_asleep(senders[i]));
	port_settle(PORT);

	/* The wire is at rest with most of the text unsent. */
	for (int i = 0; i < 2; i++) {
		int sent = counts(fd[i]).tx - before[i].tx, queued;

		TH_LOG("end %d stopped after %d bytes", i, sent);
		EXPECT_LT(0, sent);
		EXPECT_GT(DATA_SIZE / 4, sent);
		MUST(ioctl(fd[i], TIOCOUTQ, &queued));
		EXPECT_LT(0, queued);
	}

	if (on_n_ring())
		TH_LOG("lookahead acted on %llu keys", port_counters(PORT).lookahead_keys);

	for (int i = 0; i < 2; i++)
		receivers[i] = start_receiver(fd[i], text[!i]);
	for (int i = 0; i < 2; i++)
		ASSERT_EQ(0, exit_status(receivers[i]));
	for (int i = 0; i < 2; i++) {
		EXPECT_EQ(0, exit_status(senders[i]));
		EXPECT_EQ(before[i].buf_overrun, counts(fd[i]).buf_overrun);
		close(fd[i]);
	}
}

TEST_HARNESS_MAIN
