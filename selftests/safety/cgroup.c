// SPDX-License-Identifier: GPL-2.0
/* An unprivileged user's ports count against their memory cgroup. */
#include <fcntl.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <kselftest_harness.h>

#include "fatal.h"
#include "session.h"
#include "support.h"
#include "wait.h"

#define ROOT		"/tmp/cgroup"
#define PORTS		64
#define LIMIT_MIB	16
/* The kernel charges ahead in batches of 64 pages, for each CPU. */
#define SLACK		(512 * KIB)
/* Two times and a length. */
#define FRAME_BYTES	20

FIXTURE(user) {
	char group[64];
	struct port ports[PORTS];
};

FIXTURE_SETUP(user)
{
	if (!mkdir(ROOT, 0755))
		MUST(mount("cgroup", ROOT, "cgroup2", 0, NULL));
	file_write(ROOT, "cgroup.subtree_control", "+memory");
	snprintf(self->group, sizeof(self->group), ROOT "/%d", getpid());
	MUST(mkdir(self->group, 0755));
	for (int i = 0; i < PORTS; i++)
		port_open_on(&self->ports[i], PORT_PTY, N_TTY);
}

FIXTURE_TEARDOWN(user)
{
}

static void join(const char *group)
{
	file_write(group, "cgroup.procs", "0");
	become_nobody();
}

static long charged(FIXTURE_DATA(user) * self)
{
	return file_number(self->group, "memory.current");
}

TEST_F(user, is_charged_for_attaching_frames_and_resizing)
{
	long start, before;
	size_t size;

	join(self->group);
	start = charged(self);
	for (int i = 0; i < PORTS; i++)
		ASSERT_EQ(0, try_attach(&self->ports[i]));
	size = port_ring_size(&self->ports[0]);
	/* The ring, an echo queue of a quarter its size, and a bit for each byte of both. */
	EXPECT_GE(charged(self) - start, PORTS * (size + size / 4) * 9 / 8 - SLACK);

	before = charged(self);
	for (int i = 0; i < PORTS; i++)
		ASSERT_EQ(0, try_settings(&self->ports[i], size, 1000));
	EXPECT_GE(charged(self) - before, PORTS * N_RING_FRAMES_MAX * FRAME_BYTES - SLACK);

	for (int i = 0; i < PORTS; i++)
		ASSERT_EQ(0, try_settings(&self->ports[i], MIB, 0));
	EXPECT_GE(charged(self) - start, PORTS * (MIB + MIB / 4) * 9 / 8 - SLACK);

	for (int i = 0; i < PORTS; i++)
		set_ldisc(self->ports[i].fd, N_TTY);
	EXPECT_TRUE(EVENTUALLY(charged(self) - start < 4 * SLACK));
}

/* As with any memory, the cgroup's OOM killer may answer before ENOMEM does. */
TEST_F(user, cannot_pass_the_limit)
{
	int status, grown = 0;
	char limit[16];
	pid_t user;

	snprintf(limit, sizeof(limit), "%dM", LIMIT_MIB);
	file_write(self->group, "memory.max", limit);
	user = fork_tied();
	if (!user) {
		int error = 0;

		join(self->group);
		for (int i = 0; i < PORTS && !error; i++)
			error = try_attach(&self->ports[i]) ?: try_settings(&self->ports[i], MIB, 0);
		_exit(error);
	}
	status = child_wait(user);
	EXPECT_TRUE(status == W_EXITCODE(ENOMEM, 0) || status == SIGKILL);

	for (int i = 0; i < PORTS; i++)
		grown += port_ring_size(&self->ports[i]) == MIB;
	ASSERT_GT(grown, 0);
	ASSERT_LT(grown, LIMIT_MIB);
	EXPECT_TRUE(port_works(&self->ports[grown - 1]));
	EXPECT_TRUE(port_works(&self->ports[grown]));
}

TEST_HARNESS_MAIN
