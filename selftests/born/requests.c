// SPDX-License-Identifier: GPL-2.0
/* Listing terminals, and asking about or changing one, through the control device. */
#include <sched.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <kselftest_harness.h>

#include "born.h"

#define PTYS	20
#define PROMPTS	20

FIXTURE(request) {
	struct port port;
};

FIXTURE_SETUP(request)
{
	rules_clear();
}

FIXTURE_TEARDOWN_PARENT(request)
{
	rules_clear();
}

TEST_F(request, describes_a_born_pty)
{
	struct n_ring_terminal terminal, own;
	struct stat status;
	char name[16];

	SET_RULES(CLASS_RULE(PTY, .settings.ring_size = 8192));
	port_open_by_rules(PORT, PORT_PTY);
	TYPE(PORT, "line\nhalf");
	terminal = terminal_at(PORT->path);
	MUST(fstat(PORT->fd, &status));
	snprintf(name, sizeof(name), "pts%u", minor(status.st_rdev));

	EXPECT_STREQ(name, terminal.name);
	EXPECT_NE(0, terminal.instance);
	EXPECT_EQ(status.st_rdev, makedev(terminal.major, terminal.minor));
	EXPECT_EQ(N_RING_STATE_BY_RULE, terminal.state);
	EXPECT_EQ(N_RING_TERMINAL_COUNTERS | N_RING_TERMINAL_HAS_RULE | N_RING_TERMINAL_CANONICAL,
		  terminal.flags);
	EXPECT_EQ(0, terminal.ldisc);
	EXPECT_EQ(1, terminal.users);
	EXPECT_EQ(5, terminal.readable);
	EXPECT_EQ(38400, terminal.speed);
	EXPECT_EQ(B38400 | CS8 | CREAD, terminal.cflag);
	EXPECT_EQ(8192, terminal.settings.ring_size);
	EXPECT_EQ(9, terminal.counters.bytes_in);

	/* Only the control device looks at the rules. */
	own = terminal_of(PORT->fd);
	own.flags |= N_RING_TERMINAL_HAS_RULE;
	EXPECT_EQ(0, memcmp(&own, &terminal, sizeof(own)));
	EXPECT_READ(PORT, "line\n");
}

TEST_F(request, follows_a_port_through_its_states)
{
	struct n_ring_terminal terminal = terminal_at(UART);
	int fd;

	EXPECT_STREQ(NEAR_UART_NAME, terminal.name);
	EXPECT_EQ(N_RING_STATE_CLOSED, terminal.state);
	EXPECT_FALSE(terminal.flags & N_RING_TERMINAL_HAS_RULE);

	fd = MUST(open(UART, OPEN_FLAGS));
	SET_RULES(CLASS_RULE(SERIAL, .settings.ring_size = 8192));
	terminal = terminal_at(UART);
	EXPECT_EQ(N_RING_STATE_OTHER, terminal.state);
	EXPECT_EQ(N_TTY, terminal.ldisc);
	EXPECT_EQ(0, terminal.instance);
	EXPECT_EQ(1, terminal.users);
	EXPECT_TRUE(terminal.flags & N_RING_TERMINAL_HAS_RULE);
	EXPECT_EQ(8192, terminal.settings.ring_size);

	set_ldisc(fd, N_NULL);
	EXPECT_EQ(N_NULL, terminal_at(UART).ldisc);
	EXPECT_EQ(-ENOLINK, try_detach(UART));
	EXPECT_EQ(-ENOLINK, try_ring_size(UART, 8192));

	set_ldisc(fd, N_RING_DEFAULT_LDISC);
	EXPECT_EQ(N_RING_STATE_ATTACHED, terminal_at(UART).state);
	EXPECT_EQ(N_RING_DEFAULT_LDISC, terminal_at(UART).ldisc);

	close(fd);
	terminal = terminal_at(UART);
	EXPECT_EQ(N_RING_STATE_CLOSED, terminal.state);
	EXPECT_EQ(8192, terminal.settings.ring_size);
}

TEST_F(request, a_pty_on_n_tty_is_other)
{
	port_open_by_rules(PORT, PORT_PTY);
	EXPECT_EQ(N_RING_STATE_OTHER, terminal_at(PORT->path).state);
	EXPECT_EQ(-1, terminal_at(PORT->path).ldisc);
	EXPECT_EQ(-ENOLINK, try_ring_size(PORT->path, 8192));
}

TEST_F(request, a_hung_up_port_is_not_on_n_ring)
{
	port_open_on(PORT, PORT_UART, LDISC_BORN);
	MUST(ioctl(PORT->fd, TIOCVHANGUP));
	EXPECT_EQ(0, terminal_at(UART).instance);
	EXPECT_EQ(0, terminal_at(UART).users);
	EXPECT_EQ(-ENOLINK, try_detach(UART));
}

TEST_F(request, a_holder_is_no_user)
{
	port_open_on(PORT, PORT_UART, LDISC_BORN);
	MUST(open(UART, O_ACCMODE | O_NOCTTY | O_NONBLOCK));
	EXPECT_EQ(1, terminal_at(UART).users);
	MUST(open(UART, O_WRONLY | O_NOCTTY | O_NONBLOCK));
	EXPECT_EQ(2, terminal_at(UART).users);
}

TEST_F(request, changes_settings_and_keeps_input)
{
	struct bytes text = bytes_text(LONG_LINE);

	port_open_on(PORT, PORT_PTY, LDISC_BORN);
	port_stty(PORT, "raw");
	port_type(PORT, text);
	EXPECT_EQ(-EBUSY, try_ring_size(PORT->path, 4096));
	EXPECT_EQ(-EINVAL, try_ring_size(PORT->path, 10000));
	EXPECT_EQ(DEFAULT_RING, port_settings(PORT).ring_size);
	EXPECT_EQ(0, try_ring_size(PORT->path, 8192));
	EXPECT_EQ(8192, port_settings(PORT).ring_size);
	EXPECT_TRUE(port_reads(PORT, 65536, text));
}

TEST_F(request, is_answered_while_others_block)
{
	struct call *reader, *writer;

	port_open_on(PORT, PORT_PTY, LDISC_BORN);
	MUST(tcflow(PORT->fd, TCOOFF));
	reader = call_read(PORT, 64);
	writer = call_write(PORT, BYTES("held"));
	EXPECT_EQ(3, terminal_at(PORT->path).users);
	EXPECT_EQ(0, try_ring_size(PORT->path, 8192));
	EXPECT_TRUE(call_is_blocked(reader));
	EXPECT_TRUE(call_is_blocked(writer));
}

/* The tty core gives up after five seconds, and leaves the terminal half changed. */
TEST_F(request, a_detach_that_times_out_leaves_the_port_working)
{
	struct termios termios;
	pid_t drainer, detacher;
	struct call *reader;

	port_open_on(PORT, PORT_UART, LDISC_BORN);
	port_stty(PORT, "raw");
	MUST(tcgetattr(PORT->fd, &termios));
	MUST(tcflow(PORT->fd, TCOOFF));
	write_all(PORT->fd, BYTES("held"));
	drainer = fork_tied();
	if (!drainer)
		_exit(!!tcsetattr(PORT->fd, TCSADRAIN, &termios));
	ASSERT_TRUE(wait_until_asleep(drainer));
	detacher = fork_tied();
	if (!detacher)
		_exit(try_detach(UART) != -EBUSY);
	EXPECT_TRUE(EVENTUALLY(process_state(detacher) == 'D'));
	write_all(PORT->far, BYTES("meanwhile"));
	ASSERT_EQ(0, child_wait(detacher));

	MUST(tcflow(PORT->fd, TCOON));
	EXPECT_EQ(0, child_wait(drainer));
	EXPECT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
	EXPECT_READ(PORT, "meanwhile");
	reader = call_read(PORT, 64);
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(PORT, "x");
	EXPECT_TRUE(call_returns(reader, BYTES("x")));
}

TEST_F(request, a_masters_watcher_gets_no_password_however_quick_the_prompt)
{
	int watcher;
	pid_t prompt;

	port_open_on(PORT, PORT_PTY, LDISC_BORN);
	watcher = watcher_open(terminal_of(PORT->far).name, PORT->path);
	/* So that the flip worker mostly preempts the write. */
	MUST(sched_setscheduler(0, SCHED_IDLE, &(struct sched_param){ 0 }));
	for (int i = 0; i < PROMPTS; i++) {
		prompt = start_hasty_prompt(PORT);
		write_all(PORT->far, BYTES("hunter2\n"));
		ASSERT_EQ(0, child_wait(prompt));
	}
	write_all(PORT->far, BYTES("ls\n"));
	EXPECT_TRUE(bytes_match("watched", watcher_bytes(watcher, N_RING_EVENT_TX), BYTES("ls\n")));
}

TEST_F(request, needs_a_terminal)
{
	static const char *const paths[] = { "/dev/null", "/dev", "/proc/version", "/dev/n_ring" };
	struct n_ring_request unopened = { .node = 999 };

	for (size_t i = 0; i < COUNT_OF(paths); i++) {
		EXPECT_EQ(-ENODEV, try_get(paths[i]));
		EXPECT_EQ(-ENODEV, try_ring_size(paths[i], 8192));
		EXPECT_EQ(-ENODEV, try_detach(paths[i]));
	}
	EXPECT_EQ(-EBADF, control_call(N_RING_CTL_GET_TERMINAL, &unopened));
}

TEST_F(request, a_block_device_is_no_terminal)
{
	struct stat status;

	port_open_on(PORT, PORT_UART, LDISC_BORN);
	MUST(fstat(PORT->fd, &status));
	MUST(mknod("/tmp/block", S_IFBLK | 0600, status.st_rdev));
	EXPECT_EQ(-ENODEV, try_get("/tmp/block"));
	unlink("/tmp/block");
}

TEST_F(request, lists_each_terminal_while_it_is_on_n_ring)
{
	size_t before = list_terminals(NULL, 0);
	struct n_ring_terminal listed;
	struct port ptys[PTYS];
	__u64 instance;

	for (int i = 0; i < PTYS; i++)
		port_open_on(&ptys[i], PORT_PTY, LDISC_BORN);
	EXPECT_EQ(before + 2 * PTYS, list_terminals(NULL, 0));
	for (int i = 0; i < PTYS; i++)
		EXPECT_EQ(0, strncmp("ptm", listed_instance(terminal_of(ptys[i].far).instance).name,
				     3));

	port_open_on(PORT, PORT_UART, N_RING_DEFAULT_LDISC);
	TYPE(PORT, "line\n");
	instance = terminal_of(PORT->fd).instance;
	listed = listed_instance(instance);
	EXPECT_STREQ(NEAR_UART_NAME, listed.name);
	EXPECT_EQ(N_RING_STATE_ATTACHED, listed.state);
	EXPECT_TRUE(listed.flags & N_RING_TERMINAL_COUNTERS);
	EXPECT_EQ(port_counters(PORT).bytes_in, listed.counters.bytes_in);
	EXPECT_EQ(0, listed.users | listed.readable | listed.speed | listed.cflag);

	port_close(PORT);
	for (int i = 0; i < PTYS; i++)
		port_close(&ptys[i]);
	EXPECT_EQ(0, listed_instance(instance).instance);
	EXPECT_EQ(before, list_terminals(NULL, 0));
}

TEST_HARNESS_MAIN
