/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of per-port settings share. Times assume the instruction clock. */
#ifndef SELFTESTS_SETTINGS_H
#define SELFTESTS_SETTINGS_H

#include <kselftest_harness.h>

#include "call.h"
#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "wait.h"

#define NS_PER_US	1000LL
#define GAP_US		2000
#define PAUSE_US	5000
/* How late a timer, or a time stamp, may be. */
#define SLACK_US	300

/* Returns 0 or the errno. */
static inline int try_settings(struct port *port, const struct n_ring_settings *settings)
{
	return ioctl(port->fd, N_RING_SET_SETTINGS, settings) ? errno : 0;
}

#define TRY_SETTING(port, member, value) ({				\
	struct n_ring_settings changed = port_settings(port);		\
									\
	changed.member = (value);					\
	try_settings(port, &changed);					\
})

#define SET(port, member, value) MUST(-TRY_SETTING(port, member, value))

/* Never early, and late by no more than the slack. */
#define EXPECT_TAKES_US(ns, us) do {					\
	int64_t taken_ns = (ns);					\
									\
	EXPECT_GE(taken_ns, (us) * NS_PER_US);				\
	EXPECT_LT(taken_ns, ((us) + SLACK_US) * NS_PER_US);		\
} while (0)

/* A raw pty with a gap of GAP_US. */
static inline void open_framed(struct port *port)
{
	port_open(port, PORT_PTY);
	port_stty(port, "raw");
	SET(port, frame_gap_us, GAP_US);
}

/* Sends the bytes and then nothing for a time. Returns when they were sent. */
static inline int64_t send_then_pause(struct port *port, struct bytes bytes, int pause_us)
{
	int64_t sent_ns = now_ns();

	write_all(port->far, bytes);
	usleep(pause_us);
	return sent_ns;
}

static inline int64_t send_frame(struct port *port, struct bytes bytes)
{
	return send_then_pause(port, bytes, PAUSE_US);
}

static inline struct n_ring_frame_info frame_info(struct port *port)
{
	struct n_ring_frame_info info;

	MUST(ioctl(port->fd, N_RING_GET_FRAME_INFO, &info));
	return info;
}

#endif
