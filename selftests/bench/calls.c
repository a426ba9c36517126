// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <linux/tty.h>

#include "calls.h"
#include "fatal.h"
#include "stty.h"
#include "wait.h"

#define LINE_LEN	64

/* A command's, its shell's line editor's, and a full-screen program's. */
static const char *const modes[] = { "sane", "sane -icanon -echo -icrnl", "sane raw" };

static void type(struct port *port, struct bytes keys)
{
	if (write(port->far, keys.data, keys.len) != (ssize_t)keys.len)
		fatal("typing fell short");
}

static void expect(int fd, struct bytes want)
{
	char got[2 * LINE_LEN];
	size_t len = 0;

	while (len < want.len)
		len += MUST(read(fd, got + len, sizeof(got) - len));
	if (!bytes_equal(bytes_of(got, len), want))
		fatal("the wrong bytes were delivered");
}

static void press_return(struct port *port, bool cooked)
{
	type(port, BYTES("\r"));
	expect(port->fd, cooked ? BYTES("\n") : BYTES("\r"));
	if (cooked)
		expect(port->far, BYTES("\r\n"));
}

static int64_t cycle_modes(struct port *port, size_t count, size_t mode_count, bool typing)
{
	struct termios termios[3];
	int64_t ns;

	for (size_t i = 0; i < mode_count; i++) {
		MUST(tcgetattr(port->fd, &termios[i]));
		if (!stty_apply(&termios[i], modes[i]))
			abort();
	}
	ns = -now_ns();
	for (size_t i = 1; i <= count; i++) {
		MUST(tcsetattr(port->fd, TCSANOW, &termios[i % mode_count]));
		if (typing)
			press_return(port, i % mode_count == 0);
	}
	return ns + now_ns();
}

int64_t two_modes(struct port *port, size_t count)
{
	return cycle_modes(port, count, 2, false);
}

int64_t two_modes_typing(struct port *port, size_t count)
{
	return cycle_modes(port, count, 2, true);
}

int64_t three_modes(struct port *port, size_t count)
{
	return cycle_modes(port, count, 3, false);
}

int64_t three_modes_typing(struct port *port, size_t count)
{
	return cycle_modes(port, count, 3, true);
}

/* What reading the clock adds to an interval. */
static int64_t clock_cost(void)
{
	int64_t least = INT64_MAX;

	for (int i = 0; i < 16; i++) {
		int64_t ns = -now_ns();

		ns += now_ns();
		least = ns < least ? ns : least;
	}
	return least;
}

int64_t flush_a_line(struct port *port, size_t count)
{
	struct pollfd input = { .fd = port->fd, .events = POLLIN };
	int64_t ns = -(int64_t)count * clock_cost();

	for (size_t i = 0; i < count; i++) {
		type(port, BYTES("hunter2\n"));
		MUST(poll(&input, 1, -1));
		ns -= now_ns();
		MUST(tcflush(port->fd, TCIFLUSH));
		ns += now_ns();
		if (poll(&input, 1, 0))
			fatal("a line outlived its flush");
	}
	return ns;
}

int64_t attach(struct port *port, size_t count)
{
	int64_t ns = -(int64_t)count * clock_cost();
	int ldisc = get_ldisc(port->fd);

	for (size_t i = 0; i < count; i++) {
		set_ldisc(port->fd, N_NULL);
		ns -= now_ns();
		MUST(ioctl(port->fd, TIOCSETD, &ldisc));
		ns += now_ns();
	}
	return ns;
}

int64_t read_nothing(struct port *port, size_t count)
{
	char buffer[LINE_LEN];
	int64_t ns;

	MUST(fcntl(port->fd, F_SETFL, O_NONBLOCK));
	ns = -now_ns();
	while (count--) {
		if (read(port->fd, buffer, sizeof(buffer)) != -1 || errno != EAGAIN)
			fatal("an empty port did not give EAGAIN");
	}
	return ns + now_ns();
}

int64_t poll_nothing(struct port *port, size_t count)
{
	struct pollfd input = { .fd = port->fd, .events = POLLIN };
	int64_t ns = -now_ns();

	while (count--) {
		if (poll(&input, 1, 0))
			fatal("an empty port was readable");
	}
	return ns + now_ns();
}

int64_t echo_keys(struct port *port, size_t count)
{
	static const char line[LINE_LEN + 1] =
		"tar -c --exclude=.git src include | ssh builder 'tar -x && make'";
	int64_t ns = -now_ns();

	for (size_t i = 0; i < count; i++) {
		struct bytes key = bytes_of(line + i % LINE_LEN, 1);

		type(port, key);
		expect(port->far, key);
		if (i % LINE_LEN == LINE_LEN - 1) {
			type(port, BYTES("\004"));
			expect(port->fd, bytes_of(line, LINE_LEN));
		}
	}
	return ns + now_ns();
}

int64_t open_and_close_pairs(struct port *port, size_t count)
{
	int64_t ns = -now_ns();

	while (count--) {
		int master = MUST(open("/dev/ptmx", O_RDWR | O_NOCTTY));

		MUST(unlockpt(master));
		close(MUST(ioctl(master, TIOCGPTPEER, O_RDWR | O_NOCTTY)));
		close(master);
	}
	return ns + now_ns();
}
