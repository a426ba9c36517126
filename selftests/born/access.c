// SPDX-License-Identifier: GPL-2.0
/* What a plain user, and root of a user namespace, may do through the control device. */
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include <kselftest_harness.h>

#include "born.h"

#define SECOND_PTS	"/tmp/second-pts"
#define OWN_NODE	"/tmp/own-ttyS1"

/* Root's pty, with something typed on it. */
FIXTURE(access) {
	struct port port;
	__u64 instance;
};

FIXTURE_VARIANT(access) {
	bool in_namespace;
};

FIXTURE_VARIANT_ADD(access, plain_user) { false };
FIXTURE_VARIANT_ADD(access, namespace_root) { true };

FIXTURE_SETUP(access)
{
	if (variant->in_namespace && access("/proc/self/ns/user", F_OK))
		SKIP(return, "this kernel has no user namespaces");
	port_open_on(PORT, PORT_PTY, LDISC_BORN);
	TYPE(PORT, "private\n");
	self->instance = terminal_of(PORT->fd).instance;
}

FIXTURE_TEARDOWN_PARENT(access)
{
	rules_clear();
	umount2(SECOND_PTS, MNT_DETACH);
	rmdir(SECOND_PTS);
	unlink(OWN_NODE);
}

/* In a new user namespace, it has every capability. */
static void drop_root(const FIXTURE_VARIANT(access) * variant)
{
	become_nobody();
	if (variant->in_namespace)
		MUST(unshare(CLONE_NEWUSER));
}

static bool has_no_counters(struct n_ring_terminal terminal)
{
	return !(terminal.flags & N_RING_TERMINAL_COUNTERS) && !terminal.readable &&
	       !memcmp(&terminal.counters, &(struct n_ring_counters){}, sizeof(terminal.counters));
}

static void expect_refusals(struct __test_metadata *_metadata, const char *path, int error)
{
	EXPECT_EQ(-error, try_get(path));
	EXPECT_EQ(-error, try_ring_size(path, 8192));
	EXPECT_EQ(-error, try_detach(path));
}

TEST_F(access, reads_the_rules_but_cannot_set_them)
{
	struct n_ring_rule all = CLASS_RULE(ALL);

	drop_root(variant);
	EXPECT_EQ(-EPERM, rules_try(&all, 1));
	EXPECT_EQ(-EPERM, rules_try(NULL, 0));
	EXPECT_EQ(2, rules_get(NULL, 0).count);
}

TEST_F(access, cannot_watch)
{
	struct n_ring_watch watch = { .name = NEAR_UART_NAME, .node = -1 };

	drop_root(variant);
	EXPECT_EQ(-EPERM, control_call(N_RING_CTL_WATCH, &watch));
}

TEST_F(access, lists_without_counters)
{
	EXPECT_EQ(8, listed_instance(self->instance).counters.bytes_in);
	drop_root(variant);
	EXPECT_EQ(N_RING_STATE_BY_RULE, listed_instance(self->instance).state);
	EXPECT_TRUE(has_no_counters(listed_instance(self->instance)));
}

/* Not even one that lets everyone write to it, as "mesg y" can. */
TEST_F(access, cannot_reach_the_terminal_of_another)
{
	MUST(chmod(PORT->path, 0622));
	drop_root(variant);
	expect_refusals(_metadata, PORT->path, EACCES);
	expect_refusals(_metadata, UART, EACCES);
	EXPECT_EQ(DEFAULT_RING, port_settings(PORT).ring_size);
}

TEST_F(access, nodes_that_all_may_read_lead_to_no_other_terminal)
{
	static const char *const paths[] = { "/dev/tty", "/dev/ptmx", "/dev/pts/ptmx" };

	drop_root(variant);
	for (size_t i = 0; i < COUNT_OF(paths); i++)
		expect_refusals(_metadata, paths[i], ENODEV);
}

TEST_F(access, gets_the_rule_and_reaches_its_own_terminal)
{
	struct port own;

	SET_RULES(CLASS_RULE(PTY, .settings.ring_size = N_RING_SIZE_UNPRIVILEGED * 2));
	drop_root(variant);
	port_open_by_rules(&own, PORT_PTY);
	TYPE(&own, "mine\n");
	EXPECT_EQ(N_RING_SIZE_UNPRIVILEGED * 2, terminal_at(own.path).settings.ring_size);
	EXPECT_EQ(5, terminal_at(own.path).counters.bytes_in);
	EXPECT_EQ(-EPERM, try_ring_size(own.path, N_RING_SIZE_UNPRIVILEGED * 4));
	EXPECT_EQ(0, try_ring_size(own.path, 8192));
	EXPECT_EQ(0, try_detach(own.path));
	EXPECT_EQ(N_TTY, get_ldisc(own.fd));
}

TEST_F(access, exclusive_mode_keeps_it_out)
{
	struct stat status;
	int uart = MUST(open(UART, OPEN_FLAGS));

	MUST(fstat(uart, &status));
	MUST(mknod(OWN_NODE, S_IFCHR | 0600, status.st_rdev));
	MUST(chown(OWN_NODE, NOBODY, NOBODY));
	MUST(chown(PORT->path, NOBODY, NOBODY));
	MUST(ioctl(uart, TIOCEXCL));
	MUST(ioctl(PORT->fd, TIOCEXCL));
	EXPECT_EQ(0, try_get(OWN_NODE));
	EXPECT_EQ(0, try_get(PORT->path));

	drop_root(variant);
	expect_refusals(_metadata, OWN_NODE, ETXTBSY);
	expect_refusals(_metadata, PORT->path, ETXTBSY);
	MUST(ioctl(uart, TIOCNXCL));
	EXPECT_EQ(0, try_get(OWN_NODE));
}

/* As in a container. Its pty has the name and device number of root's. */
static void open_namesake(struct port *namesake, const struct port *port)
{
	MUST(mkdir(SECOND_PTS, 0755));
	MUST(mount("devpts", SECOND_PTS, "devpts", 0, "ptmxmode=666"));
	snprintf(namesake->path, sizeof(namesake->path), SECOND_PTS "%s", strrchr(port->path, '/'));
	do {
		namesake->far = MUST(open(SECOND_PTS "/ptmx", OPEN_FLAGS));
	} while (access(namesake->path, F_OK));
	MUST(unlockpt(namesake->far));
	MUST(chown(namesake->path, NOBODY, NOBODY));
	namesake->fd = port_reopen(namesake, O_NONBLOCK);
}

TEST_F(access, a_namesake_on_n_ring_is_itself)
{
	struct port namesake = {};

	open_namesake(&namesake, PORT);
	EXPECT_EQ(self->instance, terminal_at(PORT->path).instance);
	drop_root(variant);
	EXPECT_EQ(terminal_of(namesake.fd).instance, terminal_at(namesake.path).instance);
	EXPECT_EQ(0, try_detach(namesake.path));
	EXPECT_EQ(N_TTY, get_ldisc(namesake.fd));
	EXPECT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
}

TEST_F(access, a_namesake_on_n_tty_is_itself)
{
	struct port namesake = {};

	rules_clear();
	open_namesake(&namesake, PORT);
	drop_root(variant);
	EXPECT_EQ(N_RING_STATE_OTHER, terminal_at(namesake.path).state);
	EXPECT_TRUE(has_no_counters(terminal_at(namesake.path)));
	EXPECT_EQ(-ENOLINK, try_detach(namesake.path));
}

TEST_F(access, a_kept_node_does_not_reach_the_next_pty_of_its_number)
{
	struct n_ring_request request = { .node = MUST(open(PORT->path, O_PATH)) };
	struct port next;

	MUST(chown(PORT->path, NOBODY, NOBODY));
	close(PORT->fd);
	close(PORT->far);
	wait_for_workers();
	port_open_by_rules(&next, PORT_PTY);
	ASSERT_STREQ(PORT->path, next.path);
	TYPE(&next, "private\n");

	drop_root(variant);
	control_call(N_RING_CTL_GET_TERMINAL, &request);
	EXPECT_TRUE(has_no_counters(request.terminal));
	EXPECT_GT(0, control_call(N_RING_CTL_DETACH, &request));
	EXPECT_EQ(LDISC_BORN, get_ldisc(next.fd));
}

TEST_HARNESS_MAIN
