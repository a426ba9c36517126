// SPDX-License-Identifier: GPL-2.0
/* Opens ports on real drivers, and moves bytes through them. */
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "adapter.h"
#include "fatal.h"
#include "session.h"
#include "stty.h"
#include "wait.h"

#define LINE_LENGTH	64

void adapter_do(const struct adapter *adapter, const char *action)
{
	char command[64];

	snprintf(command, sizeof(command), "exec qemu/device %s %s >/dev/null", action,
		 adapter->device);
	if (system(command))
		fatal("%s failed", command);
}

static bool becomes_ready(int fd, short event)
{
	struct pollfd pollfd = { .fd = fd, .events = event };

	return TEMP_FAILURE_RETRY(poll(&pollfd, 1, WAIT_MAX_MS)) > 0 && pollfd.revents & event;
}

static int open_raw(const char *path)
{
	int fd = MUST(open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));

	if (!isatty(fd))
		return fd;
	set_ldisc(fd, N_TTY);
	fd_make_raw_line(fd);
	return fd;
}

/* Reads past what an earlier test left on the cable, up to a fresh mark. */
static void clear_cable(int from, int to)
{
	char mark[32], seen[4096];
	size_t len = snprintf(mark, sizeof(mark), "<%llx>", (long long)now_ns());
	pid_t sender = send_from_child(from, bytes_of(mark, len));

	memset(seen, 0, len);
	while (memcmp(seen, mark, len)) {
		ssize_t got = read(to, seen + len, sizeof(seen) - len);

		if (got > 0)
			memmove(seen, seen + got, len);
		else if (!got || errno != EAGAIN || !becomes_ready(to, POLLIN))
			fatal("the cable carries nothing");
	}
	child_wait(sender);
}

/*
 * Once a close has cancelled its reads, QEMU 7.2's xHCI and Linux 7.3 can disagree
 * on where the next one is. The port then receives nothing, on any discipline.
 */
static bool opens_only_once(const struct adapter *adapter)
{
	return !strcmp(adapter->device, "ftdi") && !strcmp(getenv("N_RING_KERNEL") ?: "", "newest");
}

void adapter_open(const struct adapter *adapter, struct port *port)
{
	char ends[2][sizeof(port->path)];

	snprintf(ends[0], sizeof(ends[0]), "/run/device/%s", adapter->device);
	snprintf(ends[1], sizeof(ends[1]), "/run/device/%s.far", adapter->device);
	if (opens_only_once(adapter) && !access(ends[0], F_OK))
		adapter_do(adapter, "unplug");
	if (access(ends[0], F_OK))
		adapter_do(adapter, "plug");

	/* The library treats a pty as a terminal that it knows nothing special about. */
	*port = (struct port){ .kind = PORT_PTY };
	strcpy(port->path, ends[adapter->from_far_end]);
	port->far = open_raw(ends[!adapter->from_far_end]);
	port->fd = open_raw(port->path);
	clear_cable(port->far, port->fd);
	clear_cable(port->fd, port->far);
	port_stty(port, "sane");
	set_ldisc(port->fd, ldisc_under_test());
}

void adapter_close(struct port *port)
{
	/* A close would wait for output that nobody reads. */
	tcflush(port->fd, TCOFLUSH);
	tcflush(port->far, TCOFLUSH);
	port_close(port);
}

pid_t send_from_child(int fd, struct bytes bytes)
{
	pid_t child = fork_tied();

	if (child)
		return child;
	while (bytes.len) {
		struct pollfd room = { .fd = fd, .events = POLLOUT };
		ssize_t len = write(fd, bytes.data, bytes.len < PIPE_BUF ? bytes.len : PIPE_BUF);

		if (len > 0)
			bytes = bytes_of(bytes.data + len, bytes.len - len);
		else if (len && errno != EAGAIN)
			_exit(1);
		else	/* A virtio port wakes no writer unless it is asked again. */
			poll(&room, 1, 10);
	}
	_exit(0);
}

bool arrives(int fd, struct bytes want)
{
	char *got = malloc(want.len);
	size_t len = 0;
	bool same;

	while (len < want.len) {
		ssize_t more = read(fd, got + len, want.len - len);

		if (more > 0)
			len += more;
		else if (!more || errno != EAGAIN || !becomes_ready(fd, POLLIN))
			break;
	}
	same = bytes_match("what arrived", bytes_of(got, len), want);
	free(got);
	return same;
}

struct bytes lines_of_text(size_t len)
{
	struct bytes lines = bytes_text(len);

	for (size_t end = LINE_LENGTH; end <= len; end += LINE_LENGTH)
		((char *)lines.data)[end - 1] = '\n';
	return lines;
}
