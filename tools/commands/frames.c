// SPDX-License-Identifier: GPL-2.0
/* ringctl frames: print each frame on a line of its own, as it comes. */
#include <errno.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "commands/commands.h"
#include "port/ldisc.h"
#include "port/lease.h"
#include "process/stop.h"

#define NSEC_PER_SEC		1000000000LL
/* A quiet port that is detached, or loses its gap, wakes nobody. */
#define LOOK_INTERVAL_MS	1000

/* Holds any frame whole. Only the pages that are used cost memory. */
static unsigned char frame[N_RING_SIZE_MAX];

static long long now_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

static void print_time_of_day(long long monotonic_ns)
{
	long long ns = monotonic_ns + now_ns(CLOCK_REALTIME) - now_ns(CLOCK_MONOTONIC);
	time_t seconds = ns / NSEC_PER_SEC;
	char text[16];

	strftime(text, sizeof(text), "%H:%M:%S", localtime(&seconds));
	printf("%s.%06lld", text, ns % NSEC_PER_SEC / 1000);
}

static void print_frame(size_t length, const struct n_ring_frame_info *info, __u64 previous_ns)
{
	print_time_of_day(info->first_ns);
	if (previous_ns)
		printf(" %+11.3fms", (long long)(info->first_ns - previous_ns) / 1e6);
	else
		printf(" %13s", "-");
	printf(" %5zu ", length);

	for (size_t i = 0; i < length; i++)
		printf(" %02x", frame[i]);

	/* Printable ASCII alone: above it lie the C1 controls, CSI among them. */
	printf("  |");
	for (size_t i = 0; i < length; i++)
		putchar(frame[i] >= ' ' && frame[i] <= '~' ? frame[i] : '.');
	printf("|%s%s%s\n", info->flags & N_RING_FRAME_ERRORS ? " errors" : "",
	       info->flags & N_RING_FRAME_SPLIT ? " split" : "",
	       info->flags & N_RING_FRAME_UNCERTAIN ? " uncertain" : "");
}

static enum status require_frames(const struct port *port)
{
	struct n_ring_settings settings;
	enum status status;

	status = ldisc_require_attached(port) ?: settings_get(port, &settings);
	if (!status && !settings.frame_gap_us)
		return fail(STATUS_FAILED,
			    "%s has no frame gap; give one: ringctl frames %s --frame-gap 2ms",
			    port->path, port->path);
	return status;
}

/* Another program may change termios under us, and lines are not frames. */
static enum status require_non_canonical(const struct port *port)
{
	if (port_is_canonical(port))
		return fail(STATUS_FAILED,
			    "another program has put %s in canonical mode; stop it, and try again",
			    port->path);
	return STATUS_OK;
}

static enum status print_frames(const struct port *port, unsigned long long count)
{
	struct pollfd watch = { .fd = port->fd, .events = POLLIN };
	struct n_ring_frame_info info;
	unsigned long long printed = 0;
	__u64 previous_ns = 0;
	enum status status;
	ssize_t length;

	while (!stop_requested() && (!count || printed < count)) {
		status = require_frames(port) ?: require_non_canonical(port);
		if (status)
			return status;

		length = read(port->fd, frame, sizeof(frame));
		if (length < 0 && errno != EAGAIN && errno != EINTR)
			return port_fail(port, "read");
		if (length <= 0) {
			stop_poll(&watch, 1, LOOK_INTERVAL_MS);
			continue;
		}
		if (port_query(port, N_RING_GET_FRAME_INFO, &info))
			return port_fail(port, "ask about the frame");

		print_frame(length, &info, previous_ns);
		if (fflush(stdout) && !stop_requested())
			return fail(STATUS_FAILED, "cannot write the output: %m");
		previous_ns = info.last_ns;
		printed++;
	}
	return STATUS_OK;
}

/* Every byte is data and none is echoed. Speed, format and output stay as they are. */
static struct termios2 with_raw_input(const struct port *port, struct termios2 termios)
{
	termios.c_iflag &= ~(BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IUCLC | IXON);
	termios.c_lflag &= ~(ICANON | ECHO | ECHONL | IEXTEN);
	/* On the user's own terminal ^C is the way out. */
	if (port_foreground(port) < 0)
		termios.c_lflag &= ~ISIG;
	termios.c_cc[VMIN] = 1;
	termios.c_cc[VTIME] = 0;
	return termios;
}

static enum status print_raw_frames(struct port *port, unsigned long long count)
{
	struct termios2 found, raw;
	enum status status;

	status = port_get_termios(port, &found);
	if (status)
		return status;
	raw = with_raw_input(port, found);
	status = port_set_termios(port, &raw) ?: print_frames(port, count);

	/* A UART keeps its termios through a hangup. */
	if (port_revive(port)) {
		found.c_line = ldisc_of(port);
		port_set_termios(port, &found);
	}
	return status;
}

int command_frames(struct port *port, struct arguments *arguments)
{
	struct changes *changes = &arguments->changes;
	enum status status, ending;
	struct lease lease;

	if (!(changes->given & CHANGE_FRAME_GAP)) {
		status = require_frames(port);
		if (status)
			return status;
	} else if (!changes->modbus_gap && !changes->values.frame_gap_us) {
		return fail(STATUS_USAGE, "there are no frames with the gap off; give a time");
	}

	stop_catch_signals();
	status = lease_begin(&lease, port, changes);
	if (status)
		return status;
	status = print_raw_frames(port, arguments->count);
	ending = lease_end(&lease, port);

	/* Any failure to write has been reported, or was the request to stop. */
	clearerr(stdout);
	return status ?: ending;
}
