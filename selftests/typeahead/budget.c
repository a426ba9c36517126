// SPDX-License-Identifier: GPL-2.0
/* The user_budget parameter bounds what all of one user's ports may grow by. */
#include <sys/sysinfo.h>

#include "../conformance/suite.h"
#include "control.h"
#include "system.h"
#include "typist.h"

#define PARAMETERS	"/sys/module/" N_RING_NAME "/parameters"
#define MIB		(KIB * KIB)
#define ROOT		0
#define SOMEBODY	4000
#define PORTS		4
#define MANY_PORTS	100
/* What n_tty's ring and a pty's flip buffers take, at least and at most. */
#define N_TTY_LEAST	(12 * KIB)
#define N_TTY_MOST	(24 * KIB)
#define TIMEOUT_S	200

static void set_budget(const char *size)
{
	file_write(PARAMETERS, "user_budget", size);
}

FIXTURE(budget) {
	struct port ports[MANY_PORTS];
	size_t taken[MANY_PORTS];
	struct bytes text;
};

FIXTURE_SETUP(budget)
{
	SET_RULES(CLASS_RULE(PTY));
	self->text = comment_lines(2 * MIB);
}

FIXTURE_TEARDOWN_PARENT(budget)
{
	rules_clear();
	set_budget("64M");
}

/* Root's capabilities are back before the port grows: only the opener's may count. */
static void open_as(uid_t user, struct port *port)
{
	MUST(setresuid(user, user, ROOT));
	port_open_by_rules(port, PORT_PTY);
	port_stty(port, "raw");
	port_resize_ring(port, MIB);
	port_resize_ring(&(struct port){ .fd = port->far }, MIB);
	MUST(setresuid(ROOT, ROOT, ROOT));
}

/* Opens and fills @count ports from @first on, and returns how much they took. */
static size_t fill_as(uid_t user, FIXTURE_DATA(budget) * self, int first, int count)
{
	size_t total = 0;

	for (int i = first; i < first + count; i++) {
		struct port *port = &self->ports[i];

		open_as(user, port);
		self->taken[i] = write_until_full(port, port->far, self->text, 64 * KIB);
		total += self->taken[i];
	}
	return total;
}

static long free_memory(void)
{
	struct sysinfo info;

	MUST(sysinfo(&info));
	return info.freeram * info.mem_unit;
}

/* It comes first, while the parameter is as the module was loaded. */
TEST_F_TIMEOUT(budget, is_64_mib_by_default, TIMEOUT_S)
{
	long used = free_memory();
	size_t taken = fill_as(NOBODY, self, 0, MANY_PORTS);

	for (struct port *port = self->ports; port < self->ports + MANY_PORTS; port++)
		taken += write_until_full(port, port->fd, self->text, 64 * KIB);
	used -= free_memory();
	printf("# %zu KiB taken, in %ld KiB of memory\n", taken / KIB, used / KIB);
	EXPECT_GE(taken, 24 * MIB);
	EXPECT_LE(used, 80 * MIB);
}

TEST_F(budget, pushes_back_counts_and_loses_nothing)
{
	set_budget("1M");
	EXPECT_LE(fill_as(NOBODY, self, 0, PORTS), MIB + PORTS * N_TTY_MOST);
	EXPECT_LE(1, port_counters(&self->ports[PORTS - 1]).over_budget);
	for (int i = 0; i < PORTS; i++) {
		EXPECT_GE(self->taken[i], N_TTY_LEAST);
		EXPECT_INPUT(&self->ports[i], bytes_of(self->text.data, self->taken[i]));
		EXPECT_EQ(0, port_counters(&self->ports[i]).input_dropped);
	}
}

TEST_F(budget, once_spent_leaves_what_n_tty_does)
{
	struct bytes line = framed("", bytes_text(N_TTY_RING_SIZE - 1), "\n");
	struct port *port = self->ports;

	set_budget("1");
	open_as(NOBODY, port);
	port_stty(port, "sane -onlcr");
	port_type(port, line);
	EXPECT_INPUT(port, line);
	EXPECT_TRUE(port_shows(port, line));

	/* No reader can make room for this one, so it must be cut and not wait. */
	port_type(port, framed("", bytes_text(8 * N_TTY_RING_SIZE), "\nnext\n"));
	EXPECT_TRUE(port_reads(port, MIB, line));
	EXPECT_READ(port, "next\n");
	EXPECT_LE(1, port_counters(port).over_budget);
}

TEST_F(budget, once_spent_lets_intr_act_behind_a_backlog)
{
	struct port *port = self->ports;

	set_budget("1");
	open_as(NOBODY, port);
	port_stty(port, "sane -echo");
	session_enter(port);
	port_type(port, framed("", comment_lines(8 * KIB), "\003fresh\n"));
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_INPUT(port, BYTES("fresh\n"));
}

TEST_F(budget, comes_back_at_a_close)
{
	size_t first;

	set_budget("512K");
	first = fill_as(NOBODY, self, 0, 1);
	EXPECT_GE(first, 128 * KIB);
	port_close(self->ports);
	wait_for_workers();
	EXPECT_GE(fill_as(NOBODY, self, 1, 1) + N_TTY_MOST, first);
}

TEST_F(budget, is_each_users_own)
{
	set_budget("512K");
	fill_as(NOBODY, self, 0, PORTS);
	EXPECT_LE(self->taken[PORTS - 1], 64 * KIB);
	EXPECT_GE(fill_as(SOMEBODY, self, PORTS, 1) + N_TTY_MOST, self->taken[0]);
}

TEST_F(budget, is_lifted_by_the_openers_capability)
{
	set_budget("512K");
	EXPECT_GE(fill_as(ROOT, self, 0, 2), 2 * MIB);
	EXPECT_EQ(0, port_counters(&self->ports[1]).over_budget);
}

TEST_F(budget, of_zero_is_no_limit)
{
	set_budget("0");
	EXPECT_GE(fill_as(NOBODY, self, 0, 2), 2 * MIB);
	EXPECT_EQ(0, port_counters(&self->ports[1]).over_budget);
}

TEST_F(budget, must_be_a_size)
{
	static const char *const bad[] = { "lots", "-1", "1X", "1M1", "\n" };
	int fd = MUST(open(PARAMETERS "/user_budget", O_WRONLY));
	char *before = strdup(file_text(PARAMETERS, "user_budget"));

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_ERROR(EINVAL, write(fd, bad[i], strlen(bad[i])));
	EXPECT_STREQ(before, file_text(PARAMETERS, "user_budget"));
}

TEST_HARNESS_MAIN
