// SPDX-License-Identifier: GPL-2.0
/* A port's memory counts against the cgroup of whoever opened it, and never passes its limit. */
#include <fcntl.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <linux/tty.h>

#include <kselftest_harness.h>

#include "control.h"
#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "starved.h"
#include "support.h"
#include "wait.h"

#define ROOT		"/tmp/cgroup"
#define PORTS		256
#define GROWN_PORTS	4
#define LIMIT		(4 * MIB)
/* The kernel charges ahead in batches of 64 pages, for each CPU. */
#define SLACK		(512 * KIB)
/* Two times and a length. */
#define FRAME_BYTES	20

static char group[64];

static void make_group(void)
{
	if (!mkdir(ROOT, 0755))
		MUST(mount("cgroup", ROOT, "cgroup2", 0, NULL));
	file_write(ROOT, "cgroup.subtree_control", "+memory");
	snprintf(group, sizeof(group), ROOT "/%d", getpid());
	MUST(mkdir(group, 0755));
}

static void enter(const char *directory)
{
	file_write(directory, "cgroup.procs", "0");
}

static long charged(void)
{
	return file_number(group, "memory.current");
}

static void limit_to(long bytes)
{
	char text[32];

	snprintf(text, sizeof(text), "%ld", bytes);
	file_write(group, "memory.max", text);
}

FIXTURE(user) {
	struct port ports[PORTS];
};

FIXTURE_SETUP(user)
{
	make_group();
	for (int i = 0; i < PORTS; i++)
		port_open_on(&self->ports[i], PORT_PTY, N_TTY);
}

FIXTURE_TEARDOWN(user)
{
}

TEST_F(user, is_charged_for_attaching_and_frames_but_not_for_a_limit)
{
	long start, before;

	enter(group);
	become_nobody();
	start = charged();
	for (int i = 0; i < PORTS; i++)
		ASSERT_EQ(0, try_attach(&self->ports[i]));
	/* The ring, the echo queue, and a bit for each byte of both. */
	EXPECT_GE(charged() - start, PORTS * 2 * N_RING_SIZE_MIN * 9 / 8 - SLACK);

	before = charged();
	for (int i = 0; i < PORTS; i++)
		ASSERT_EQ(0, try_settings(&self->ports[i], MIB, 0));
	EXPECT_LT(charged() - before, SLACK);

	for (int i = 0; i < PORTS; i++)
		ASSERT_EQ(0, try_settings(&self->ports[i], MIB, 1000));
	EXPECT_GE(charged() - before, PORTS * N_RING_FRAMES_MAX * FRAME_BYTES - SLACK);

	for (int i = 0; i < PORTS; i++)
		MUST(ioctl(self->ports[i].fd, TIOCSETD, &(int){ N_NULL }));
	EXPECT_TRUE(EVENTUALLY(charged() - start < 2 * SLACK));
}

/* As with any memory that a call asks for, the cgroup's OOM killer may answer before ENOMEM. */
TEST_F(user, cannot_pass_the_limit)
{
	int status, framed = 0;
	pid_t user;

	limit_to(LIMIT);
	user = fork_tied();
	if (!user) {
		int error = 0;

		enter(group);
		become_nobody();
		for (struct port *port = self->ports; port < self->ports + PORTS && !error; port++)
			error = try_attach(port) ?: try_settings(port, MIB, 1000);
		_exit(error);
	}
	status = child_wait(user);
	EXPECT_TRUE(status == W_EXITCODE(ENOMEM, 0) || status == SIGKILL);

	for (int i = 0; i < PORTS; i++)
		framed += port_ring_size(&self->ports[i]) == MIB;
	ASSERT_GT(framed, 0);
	ASSERT_LT(framed, LIMIT / (N_RING_FRAMES_MAX * FRAME_BYTES));
	EXPECT_TRUE(port_works(&self->ports[framed - 1]));
	EXPECT_TRUE(port_works(&self->ports[framed]));
}

/* Opened in the group, and then used from outside it. It is a worker that grows a ring. */
FIXTURE(opener) {
	struct port ports[GROWN_PORTS];
};

FIXTURE_VARIANT(opener) {
	int ldisc;
};

FIXTURE_VARIANT_ADD(opener, attached) { N_RING_DEFAULT_LDISC };
FIXTURE_VARIANT_ADD(opener, born) { LDISC_BORN };

FIXTURE_SETUP(opener)
{
	make_group();
	enter(group);
	for (int i = 0; i < GROWN_PORTS; i++)
		port_open_on(&self->ports[i], PORT_PTY, variant->ldisc);
	enter(ROOT);
	for (int i = 0; i < GROWN_PORTS; i++)
		port_resize_ring(&self->ports[i], MIB);
}

FIXTURE_TEARDOWN(opener)
{
	rules_clear();
}

static bool grows_to(struct port *port, size_t size)
{
	port_stty(port, "raw");
	port_type(port, bytes_repeat('x', size / 2 + 1));
	return port_counters(port).ring_allocated >= size;
}

TEST_F(opener, is_charged_for_growth)
{
	long start = charged();

	for (int i = 0; i < GROWN_PORTS; i++)
		ASSERT_TRUE(grows_to(&self->ports[i], MIB));
	EXPECT_GE(charged() - start, GROWN_PORTS * MIB * 9 / 8 - SLACK);

	for (int i = 0; i < GROWN_PORTS; i++)
		port_close(&self->ports[i]);
	EXPECT_TRUE(EVENTUALLY(charged() - start < SLACK));
}

TEST_F(opener, may_be_gone_with_its_group)
{
	MUST(rmdir(group));
	EXPECT_TRUE(grows_to(&self->ports[0], 64 * KIB));
	EXPECT_TRUE(port_works(&self->ports[0]));
}

/* The only process that the group's OOM killer could choose. */
static pid_t start_bystander(void)
{
	pid_t pid = fork_tied();

	if (!pid) {
		enter(group);
		raise(SIGSTOP);
		_exit(0);
	}
	child_wait(pid);
	return pid;
}

/* memory.high first takes back what was charged ahead or can be reclaimed. */
static void fill_group(void)
{
	file_write(group, "memory.high", "0");
	limit_to(charged());
	file_write(group, "memory.high", "max");
}

static bool oom_killer_was_called(void)
{
	char path[96], events[256] = "";
	int fd;

	snprintf(path, sizeof(path), "%s/memory.events", group);
	fd = MUST(open(path, O_RDONLY));
	MUST(read(fd, events, sizeof(events) - 1));
	close(fd);
	return !strstr(events, "\noom 0\n");
}

TEST_F(opener, in_a_full_group_loses_nothing_and_nobody)
{
	struct port *port = &self->ports[0];
	pid_t bystander = start_bystander();

	fill_group();
	EXPECT_TRUE(pushes_back(port));
	EXPECT_TRUE(keeps_the_start_of_a_long_line(port));
	EXPECT_TRUE(holds_echo(port));
	EXPECT_EQ(N_RING_SIZE_MIN, port_counters(port).ring_allocated);
	EXPECT_GT(port_counters(port).growth_failures, 0);
	EXPECT_FALSE(oom_killer_was_called());
	EXPECT_EQ('T', process_state(bystander));

	file_write(group, "memory.max", "max");
	EXPECT_TRUE(grows_again(port));
}

TEST_HARNESS_MAIN
