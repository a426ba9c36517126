// SPDX-License-Identifier: GPL-2.0
/* ringctl frames: print each frame as it comes. */
#include <errno.h>
#include <linux/tty.h>
#include <stdio.h>
#include <unistd.h>

#include "commands/commands.h"
#include "port/ldisc.h"
#include "port/lease.h"
#include "process/stop.h"
#include "rules/hardware.h"
#include "watch/dump.h"
#include "watch/print.h"

/* A quiet port that is detached, or loses its gap, wakes nobody. */
#define LOOK_INTERVAL_MS	1000

/* Holds any frame whole. Only the pages that are used cost memory. */
static unsigned char frame[N_RING_SIZE_MAX];

static void print_frame(bool json, size_t length, const struct n_ring_frame_info *info,
			__u64 previous_ns)
{
	int64_t time_ns = info->first_ns + now_ns(CLOCK_REALTIME) - now_ns(CLOCK_MONOTONIC);
	long long gap_ns = info->first_ns - previous_ns;
	int indent;

	if (json) {
		dump_json_time(time_ns);
		if (previous_ns)
			printf(",\"gap_us\":%lld", gap_ns / NSEC_PER_USEC);
		else
			printf(",\"gap_us\":null");
		printf(",\"length\":%zu", length);
		dump_json_hex(frame, length);
	} else {
		indent = dump_time_of_day(time_ns);
		indent += previous_ns ? printf(" %+11.3fms", gap_ns / 1e6) : printf(" %13s", "-");
		indent += printf(" %5zu  ", length);
		dump_rows(frame, length, indent);
	}
	print_frame_flags(json, info->flags);
	puts(json ? "}" : "");
}

static enum status require_frames(const struct port *port)
{
	struct n_ring_settings settings;
	enum status status;

	status = ldisc_require_attached(port) ?: settings_get(port, &settings);
	if (!status && !settings_make_frames(&settings))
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

static enum status print_frames(const struct port *port, const struct arguments *arguments)
{
	struct pollfd watch = { .fd = port->fd, .events = POLLIN };
	struct n_ring_frame_info info;
	unsigned long long printed = 0;
	__u64 previous_ns = 0;
	enum status status;
	ssize_t length;

	while (!stop_requested() && (!arguments->count || printed < arguments->count)) {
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
			return port_fail_query(port, "ask about the frame");

		print_frame(arguments->json, length, &info, previous_ns);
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

static enum status print_raw_frames(struct port *port, const struct arguments *arguments)
{
	struct termios2 found, raw;
	enum status status;

	status = port_get_termios(port, &found);
	if (status)
		return status;
	raw = with_raw_input(port, found);
	status = port_set_termios(port, &raw) ?: print_frames(port, arguments);

	/* A UART keeps its termios through a hangup. */
	if (port_revive(port)) {
		found.c_line = ldisc_of(port);
		port_set_termios(port, &found);
	}
	return status;
}

static bool only_lacks_a_gap(const struct port *port)
{
	return ldisc_of(port) == N_TTY && !ldisc_is_attached(port) && ldisc_number() >= 0 &&
	       !port_is_virtual_console(port);
}

/* Before anything is changed. */
static enum status require_frames_after(const struct changes *changes, const struct port *port)
{
	struct n_ring_settings kept = { };

	if (changes->modbus_gap || settings_make_frames(&changes->values))
		return STATUS_OK;
	if (!(changes->given & (CHANGE_FRAME_GAP | CHANGE_FRAME_BREAK))) {
		if (!only_lacks_a_gap(port))
			return require_frames(port);
		return fail(STATUS_NOT_ATTACHED,
			    "%s is not attached to n_ring but to n_tty; give the silence that ends a frame, which attaches it meanwhile: ringctl frames %s --frame-gap 5ms",
			    port->path, port->path);
	}

	port_query(port, N_RING_GET_SETTINGS, &kept);
	if (changes->given & CHANGE_FRAME_GAP)
		kept.frame_gap_us = 0;
	if (changes->given & CHANGE_FRAME_BREAK)
		kept.flags = 0;
	if (!settings_make_frames(&kept))
		return fail(STATUS_USAGE,
			    "there are no frames with the gap off; give a time, or --frame-break on");
	return STATUS_OK;
}

int command_frames(struct port *port, struct arguments *arguments)
{
	struct changes *changes = &arguments->changes;
	enum status status, ending;
	struct lease lease;

	status = require_frames_after(changes, port);
	if (status)
		return status;

	stop_catch_signals();
	status = lease_begin(&lease, port, changes);
	if (status)
		return status;
	status = print_raw_frames(port, arguments);
	ending = hardware_end_lease(&lease, port);

	/* Any failure to write has been reported, or was the request to stop. */
	clearerr(stdout);
	return status ?: ending;
}
