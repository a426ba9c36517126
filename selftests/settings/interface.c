// SPDX-License-Identifier: GPL-2.0
/* The ioctls themselves: layout, checking and job control. Also built for 32 bits. */
#include <stddef.h>
#include <sys/wait.h>

#include "settings.h"

#define EXPECT_REFUSED(port, member, value) do {					\
	struct n_ring_settings before = port_settings(port), after, bad = valid;	\
											\
	bad.member = (value);								\
	EXPECT_EQ(EINVAL, try_settings(port, &bad));					\
	after = port_settings(port);							\
	EXPECT_EQ(0, memcmp(&before, &after, sizeof(before)));				\
} while (0)

/* Differs from the defaults in every member. */
static const struct n_ring_settings valid = {
	.flags = N_RING_RETYPE,
	.ring_size = 8192,
	.vtime_unit_us = 1000,
	.frame_gap_us = GAP_US,
};

static bool is_zero(const void *memory, size_t size)
{
	return bytes_equal(bytes_of(memory, size), bytes_repeat(0, size));
}

TEST(layout_is_fixed)
{
	EXPECT_EQ(64, sizeof(struct n_ring_settings));
	EXPECT_EQ(12, offsetof(struct n_ring_settings, frame_gap_us));
	EXPECT_EQ(64, sizeof(struct n_ring_frame_info));
	EXPECT_EQ(24, offsetof(struct n_ring_frame_info, flags));
	EXPECT_EQ(8, __alignof__(struct n_ring_frame_info));
	EXPECT_EQ(256, sizeof(struct n_ring_counters));
	EXPECT_EQ(96, offsetof(struct n_ring_counters, lookahead_keys));
	EXPECT_EQ(8, __alignof__(struct n_ring_counters));
	EXPECT_EQ(0x8040bd00, N_RING_GET_SETTINGS);
	EXPECT_EQ(0x4040bd01, N_RING_SET_SETTINGS);
	EXPECT_EQ(0x8100bd02, N_RING_GET_COUNTERS);
	EXPECT_EQ(0x8040bd03, N_RING_GET_FRAME_INFO);
}

TEST(defaults_are_neutral_and_return_on_attaching)
{
	const struct n_ring_settings neutral = { .ring_size = 65536, .vtime_unit_us = 100000 };
	struct n_ring_settings settings;
	struct port port;

	port_open(&port, PORT_PTY);
	settings = port_settings(&port);
	EXPECT_EQ(0, memcmp(&neutral, &settings, sizeof(settings)));

	ASSERT_EQ(0, try_settings(&port, &valid));
	set_ldisc(port.fd, N_TTY);
	set_ldisc(port.fd, ldisc_under_test());
	settings = port_settings(&port);
	EXPECT_EQ(0, memcmp(&neutral, &settings, sizeof(settings)));
}

TEST(settings_read_back_on_their_own_port_only)
{
	struct n_ring_settings settings;
	struct port port, other;

	port_open(&port, PORT_PTY);
	port_open(&other, PORT_PTY);
	ASSERT_EQ(0, try_settings(&port, &valid));
	/* Naming the discipline that a port already has changes nothing. */
	set_ldisc(port.fd, ldisc_under_test());

	settings = port_settings(&port);
	EXPECT_EQ(0, memcmp(&valid, &settings, sizeof(settings)));
	EXPECT_EQ(0, port_settings(&other).frame_gap_us);
}

TEST(every_answer_is_filled_in_whole)
{
	struct n_ring_settings settings;
	struct n_ring_counters counters;
	struct n_ring_frame_info info;
	struct port port;
	int64_t sent_ns;

	memset(&settings, 0xff, sizeof(settings));
	memset(&counters, 0xff, sizeof(counters));
	memset(&info, 0xff, sizeof(info));
	open_framed(&port);
	sent_ns = send_frame(&port, BYTES("12345"));
	EXPECT_TRUE(port_reads(&port, 2, BYTES("12")));

	ASSERT_EQ(0, ioctl(port.fd, N_RING_GET_SETTINGS, &settings));
	ASSERT_EQ(0, ioctl(port.fd, N_RING_GET_COUNTERS, &counters));
	ASSERT_EQ(0, ioctl(port.fd, N_RING_GET_FRAME_INFO, &info));
	EXPECT_EQ(GAP_US, settings.frame_gap_us);
	EXPECT_EQ(5, counters.bytes_in);
	EXPECT_EQ(1, counters.frames);
	EXPECT_TAKES_US(info.first_ns - sent_ns, 0);
	EXPECT_EQ(5, info.length);
	EXPECT_EQ(3, info.unread);
	EXPECT_TRUE(is_zero(settings.reserved, sizeof(settings.reserved)));
	EXPECT_TRUE(is_zero(counters.reserved, sizeof(counters.reserved)));
	EXPECT_TRUE(is_zero(info.reserved, sizeof(info.reserved)));
}

TEST(the_ends_of_each_range_are_taken)
{
	struct port port;

	port_open(&port, PORT_PTY);
	EXPECT_EQ(0, TRY_SETTING(&port, ring_size, 4096));
	EXPECT_EQ(0, TRY_SETTING(&port, ring_size, 16 << 20));
	EXPECT_EQ(0, TRY_SETTING(&port, vtime_unit_us, 10));
	EXPECT_EQ(0, TRY_SETTING(&port, vtime_unit_us, 100000));
	EXPECT_EQ(0, TRY_SETTING(&port, frame_gap_us, 10));
	EXPECT_EQ(0, TRY_SETTING(&port, frame_gap_us, 10000000));
	EXPECT_EQ(0, TRY_SETTING(&port, frame_gap_us, 0));
}

TEST(one_bad_value_changes_nothing)
{
	struct port port;

	port_open(&port, PORT_PTY);
	TYPE(&port, "waiting\n");

	EXPECT_REFUSED(&port, ring_size, 0);
	EXPECT_REFUSED(&port, ring_size, 2048);
	EXPECT_REFUSED(&port, ring_size, 4097);
	EXPECT_REFUSED(&port, ring_size, 3 << 12);
	EXPECT_REFUSED(&port, ring_size, 32 << 20);
	EXPECT_REFUSED(&port, ring_size, 1U << 31);
	EXPECT_REFUSED(&port, vtime_unit_us, 0);
	EXPECT_REFUSED(&port, vtime_unit_us, 9);
	EXPECT_REFUSED(&port, vtime_unit_us, 100001);
	EXPECT_REFUSED(&port, vtime_unit_us, UINT32_MAX);
	EXPECT_REFUSED(&port, frame_gap_us, 9);
	EXPECT_REFUSED(&port, frame_gap_us, 10000001);
	EXPECT_REFUSED(&port, frame_gap_us, UINT32_MAX);
	EXPECT_REFUSED(&port, flags, N_RING_DISCARD_ON | N_RING_DISCARD_OFF);
	EXPECT_REFUSED(&port, turnaround_us, N_RING_DELAY_MAX_US + 1);
	EXPECT_REFUSED(&port, output_delay_us, N_RING_DELAY_MAX_US + 1);
	EXPECT_REFUSED(&port, output_line_delay_us, N_RING_DELAY_MAX_US + 1);
	EXPECT_REFUSED(&port, rx_batch, N_RING_RX_BATCH_MAX + 1);
	EXPECT_REFUSED(&port, rx_latency_us, N_RING_RX_LATENCY_MAX_US + 1);
	for (int bit = 7; bit < 32; bit++)
		EXPECT_REFUSED(&port, flags, 1U << bit);
	for (size_t i = 0; i < ARRAY_SIZE(valid.reserved); i++)
		EXPECT_REFUSED(&port, reserved[i], 1);

	EXPECT_READ(&port, "waiting\n");
}

TEST(unknown_requests_and_bad_pointers_are_refused)
{
	static const unsigned int requests[] = {
		N_RING_GET_SETTINGS, N_RING_SET_SETTINGS, N_RING_GET_COUNTERS,
		N_RING_GET_FRAME_INFO,
	};
	char buffer[256];
	struct port port;

	open_framed(&port);
	send_frame(&port, BYTES("x"));
	EXPECT_READ(&port, "x");

	for (size_t i = 0; i < ARRAY_SIZE(requests); i++) {
		EXPECT_EQ(-1, ioctl(port.fd, requests[i], NULL));
		EXPECT_EQ(EFAULT, errno);
	}
	EXPECT_EQ(-1, ioctl(port.fd, _IOR(N_RING_IOC_MAGIC, 99, char[64]), buffer));
	EXPECT_EQ(ENOTTY, errno);
	EXPECT_EQ(-1, ioctl(port.fd, _IOR(N_RING_IOC_MAGIC, 0, char[16]), buffer));
	EXPECT_EQ(ENOTTY, errno);
}

enum job { JOB_SETS, JOB_SETS_IGNORING_SIGTTOU, JOB_ONLY_LOOKS };

/* The job exits with the errno of its call. */
static pid_t start_background_job(struct port *port, enum job job)
{
	pid_t pid = fork_tied();

	if (pid)
		return pid;

	MUST(setpgid(0, 0));
	if (job == JOB_SETS_IGNORING_SIGTTOU)
		signal(SIGTTOU, SIG_IGN);
	port_settings(port);
	port_counters(port);
	_exit(job == JOB_ONLY_LOOKS ? 0 : try_settings(port, &valid));
}

TEST(background_job_is_stopped_until_it_has_the_terminal)
{
	struct port port;
	pid_t job;

	port_open(&port, PORT_PTY);
	session_enter(&port);
	job = start_background_job(&port, JOB_SETS);
	ASSERT_EQ(W_STOPCODE(SIGTTOU), child_wait(job));
	EXPECT_EQ(0, port_settings(&port).frame_gap_us);

	MUST(tcsetpgrp(port.fd, job));
	kill(job, SIGCONT);
	EXPECT_EQ(0, child_wait(job));
	EXPECT_EQ(GAP_US, port_settings(&port).frame_gap_us);
}

TEST(background_job_may_look_or_ignore_sigttou)
{
	struct port port;

	port_open(&port, PORT_PTY);
	session_enter(&port);
	EXPECT_EQ(0, child_wait(start_background_job(&port, JOB_ONLY_LOOKS)));
	EXPECT_EQ(0, child_wait(start_background_job(&port, JOB_SETS_IGNORING_SIGTTOU)));
	EXPECT_EQ(GAP_US, port_settings(&port).frame_gap_us);
}

TEST(orphaned_background_job_gets_eio)
{
	struct port port;
	pid_t foreground;

	port_open(&port, PORT_PTY);
	session_enter(&port);
	foreground = fork_tied();
	while (!foreground)
		pause();
	MUST(setpgid(foreground, foreground));
	MUST(tcsetpgrp(port.fd, foreground));

	/* A session leader's group is orphaned. */
	EXPECT_EQ(EIO, try_settings(&port, &valid));
	EXPECT_EQ(0, port_settings(&port).frame_gap_us);
}

TEST_HARNESS_MAIN
