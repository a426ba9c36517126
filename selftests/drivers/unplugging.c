// SPDX-License-Identifier: GPL-2.0
/* A device goes away in the middle of a call, and then comes back. */
#include <sys/resource.h>
#include <time.h>

#include "suite.h"

/* Lets the unplugging go ahead beside a child that never sleeps. */
#define BUSY_CHILD_NICENESS	10
#define STILL_US		200000
#define STILL_TRIES		5

static void expect_working_once_replugged(BODY_ARGS)
{
	adapter_close(port);
	adapter_open(adapter, port);
	expect_working(_metadata, port);
}

DRIVERS_TEST(during_a_read)
{
	struct call *call = call_read(port, 64);

	SEND(port->far, "half");
	EXPECT_ARRIVES(port->far, "half");
	ASSERT_TRUE(call_is_blocked(call));
	adapter_do(adapter, "unplug");
	EXPECT_EQ(0, call_result(call));
	expect_working_once_replugged(_metadata, adapter, port);
}

/* Until the hangup, a driver may say in its own way that the device is gone. */
static bool is_from_driver(int error)
{
	return error == ENODEV || error == ESHUTDOWN || error == EPIPE || error == EPERM;
}

/* Gives a child time to fill the cable and sleep for good. Some cables never fill. */
static void let_it_block(pid_t child)
{
	struct timespec before, after;
	clockid_t clock;

	clock_getcpuclockid(child, &clock);
	for (int i = 0; i < STILL_TRIES; i++) {
		MUST(clock_gettime(clock, &before));
		usleep(STILL_US);
		MUST(clock_gettime(clock, &after));
		if (before.tv_sec == after.tv_sec && before.tv_nsec == after.tv_nsec)
			return;
	}
}

/* Has a child repeat @step, which prints to the far end. It exits with the error that ends it. */
static void unplug_during(BODY_ARGS, int (*step)(int fd), bool blocks)
{
	pid_t child = fork_tied();
	int fd;

	if (!child) {
		close(port->far);
		fd = port_reopen(port, 0);
		MUST(setpriority(PRIO_PROCESS, 0, BUSY_CHILD_NICENESS));
		while (step(fd) >= 0 || is_from_driver(errno))
			continue;
		_exit(errno);
	}
	ASSERT_TRUE(arrives(port->far, BYTES("...")));
	if (blocks)
		let_it_block(child);
	ASSERT_EQ(0, waitpid(child, NULL, WNOHANG));
	adapter_do(adapter, "unplug");
	EXPECT_EQ(W_EXITCODE(EIO, 0), child_wait(child));
	expect_working_once_replugged(_metadata, adapter, port);
}

static const char dots[] = "................................";

/* A long write would report the part that it had sent, and hide its error. */
static int write_a_little(int fd)
{
	return write(fd, dots, sizeof(dots));
}

DRIVERS_TEST(during_a_write)
{
	unplug_during(_metadata, adapter, port, write_a_little, true);
}

static int change_ring_size(int fd)
{
	struct n_ring_settings settings;

	if (ioctl(fd, N_RING_GET_SETTINGS, &settings))
		return -1;
	settings.ring_size = settings.ring_size == N_RING_SIZE_MIN ? 65536 : N_RING_SIZE_MIN;
	return ioctl(fd, N_RING_SET_SETTINGS, &settings);
}

/* The speed and CRTSCTS reach the driver; the rest is the discipline's. */
static int change_settings(int fd)
{
	static unsigned int changes;
	struct termios termios;

	if (ioctl(fd, TCGETS, &termios))
		return -1;
	termios.c_cflag ^= (B115200 ^ B57600) | CRTSCTS;
	termios.c_lflag ^= ICANON;
	if (ioctl(fd, TCSETS, &termios) || (ldisc_under_test() != N_TTY && change_ring_size(fd)))
		return -1;
	return changes++ < 3 ? write(fd, ".", 1) : 0;
}

DRIVERS_TEST(during_a_change_of_settings)
{
	unplug_during(_metadata, adapter, port, change_settings, false);
}

/* The change waits for output that cannot leave, and so is made during the hangup. */
static int change_settings_once_drained(int fd)
{
	struct termios termios;

	if (ioctl(fd, TCGETS, &termios) || fcntl(fd, F_SETFL, O_NONBLOCK))
		return -1;
	while (write_a_little(fd) > 0)
		continue;
	termios.c_lflag ^= ICANON;
	return ioctl(fd, TCSETSW, &termios);
}

/* The other cables never fill, or their drivers wait on for output after the hangup. */
ON_DRIVER(during_a_change_that_waits_for_output, acm, "acm")
PL2303_TEST(during_a_change_that_waits_for_output)
{
	unplug_during(_metadata, adapter, port, change_settings_once_drained, true);
}

TEST_HARNESS_MAIN
