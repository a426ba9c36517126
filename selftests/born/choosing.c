// SPDX-License-Identifier: GPL-2.0
/* Which discipline a terminal gets, and that programs cannot tell. */
#include <kselftest_harness.h>

#include "born.h"

#define CONSOLE		"/dev/tty5"
#define OTHER_UART	"/dev/" FAR_UART_NAME
#define EXCLUDED	.flags = N_RING_RULE_EXCLUDE
#define RING(size)	.settings.ring_size = (size)

static const struct n_ring_settings ruled = {
	.flags = N_RING_RETYPE | N_RING_DATAGRAM,
	.ring_size = 16384,
	.vtime_unit_us = 1000,
	.frame_gap_us = 5000,
};

static bool has_ruled_settings(const struct port *port)
{
	struct n_ring_settings settings = port_settings(port);

	return bytes_match("settings", bytes_of(&settings, sizeof(settings)),
			   bytes_of(&ruled, sizeof(ruled)));
}

FIXTURE(born) {
	struct port port;
};

FIXTURE_VARIANT(born) {
	enum port_kind kind;
};

FIXTURE_VARIANT_ADD(born, pty) { PORT_PTY };
FIXTURE_VARIANT_ADD(born, uart) { PORT_UART };

FIXTURE_SETUP(born)
{
	SET_RULES(CLASS_RULE(PTY, .settings = ruled),
		  DEVICE_RULE(NEAR_UART_NAME, .settings = ruled));
	port_open_by_rules(PORT, variant->kind);
	ASSERT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
}

FIXTURE_TEARDOWN_PARENT(born)
{
	rules_clear();
}

TEST_F(born, programs_cannot_tell)
{
	struct termios termios;
	int ldisc = -1;

	ASSERT_EQ(0, ioctl(PORT->fd, TIOCGETD, &ldisc));
	ASSERT_EQ(0, tcgetattr(PORT->fd, &termios));
	EXPECT_EQ(0, ldisc);
	EXPECT_EQ(0, termios.c_line);
	EXPECT_EQ(N_RING_STATE_BY_RULE, terminal_of(PORT->fd).state);
	EXPECT_TRUE(has_ruled_settings(PORT));
	EXPECT_EQ(LONG_LINE, long_line_arrives(PORT));
}

TEST_F(born, tiocsetd_0_keeps_input)
{
	TYPE(PORT, "kept\n");
	ASSERT_EQ(0, ioctl(PORT->fd, TIOCSETD, &(int){ N_TTY }));
	EXPECT_READ(PORT, "kept\n");
}

TEST_F(born, returns_from_another_discipline)
{
	__u64 instance = terminal_of(PORT->fd).instance;

	port_resize_ring(PORT, N_RING_SIZE_MIN);
	switch_away_and_back(PORT->fd);
	ASSERT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
	EXPECT_NE(instance, terminal_of(PORT->fd).instance);
	EXPECT_TRUE(has_ruled_settings(PORT));
	EXPECT_EQ(LONG_LINE, long_line_arrives(PORT));
}

TEST_F(born, returns_from_its_own_number)
{
	set_ldisc(PORT->fd, N_RING_DEFAULT_LDISC);
	EXPECT_EQ(N_RING_STATE_ATTACHED, terminal_of(PORT->fd).state);
	ASSERT_EQ(0, ioctl(PORT->fd, TIOCSETD, &(int){ N_TTY }));
	EXPECT_EQ(N_RING_STATE_BY_RULE, terminal_of(PORT->fd).state);
	EXPECT_TRUE(has_ruled_settings(PORT));
}

TEST_F(born, returns_from_a_hangup)
{
	port_resize_ring(PORT, N_RING_SIZE_MIN);
	hang_up_and_reopen(PORT);
	ASSERT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
	EXPECT_TRUE(has_ruled_settings(PORT));
	EXPECT_EQ(LONG_LINE, long_line_arrives(PORT));
}

TEST_F(born, outlives_its_rule_until_a_hangup)
{
	rules_clear();
	EXPECT_EQ(LONG_LINE, long_line_arrives(PORT));
	EXPECT_FALSE(terminal_at(PORT->path).flags & N_RING_TERMINAL_HAS_RULE);
	hang_up_and_reopen(PORT);
	EXPECT_EQ(N_TTY, get_ldisc(PORT->fd));
}

TEST_F(born, keeps_its_settings_when_the_rule_changes)
{
	SET_RULES(CLASS_RULE(ALL, RING(8192)));
	close(port_reopen(PORT, O_NONBLOCK));
	EXPECT_TRUE(has_ruled_settings(PORT));
}

TEST_F(born, detaches_until_a_hangup)
{
	struct call *reader = call_read(PORT, 64);

	ASSERT_EQ(0, try_detach(PORT->path));
	TYPE(PORT, "read on\n");
	EXPECT_TRUE(call_returns(reader, BYTES("read on\n")));
	EXPECT_EQ(N_TTY, get_ldisc(PORT->fd));
	EXPECT_EQ(N_TTY_RING_SIZE, long_line_arrives(PORT));
	EXPECT_EQ(-ENOLINK, try_detach(PORT->path));
	hang_up_and_reopen(PORT);
	EXPECT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
}

TEST_F(born, detaches_until_the_last_close)
{
	ASSERT_EQ(0, try_detach(PORT->path));
	close(port_reopen(PORT, O_NONBLOCK));
	EXPECT_EQ(N_TTY, get_ldisc(PORT->fd));
	port_close(PORT);
	port_open_by_rules(PORT, variant->kind);
	EXPECT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
}

TEST_F(born, detaches_from_its_own_number_to_n_tty)
{
	set_ldisc(PORT->fd, N_RING_DEFAULT_LDISC);
	ASSERT_EQ(0, try_detach(PORT->path));
	EXPECT_EQ(N_TTY, get_ldisc(PORT->fd));
}

FIXTURE(choice) {
	struct port port;
};

FIXTURE_SETUP(choice)
{
	rules_clear();
}

FIXTURE_TEARDOWN_PARENT(choice)
{
	rules_clear();
}

TEST_F(choice, each_class_takes_only_its_own)
{
	for (__u32 scope = N_RING_SCOPE_SERIAL; scope <= N_RING_SCOPE_ALL; scope++) {
		bool all = scope == N_RING_SCOPE_ALL;

		SET_RULES({ .scope = scope });
		EXPECT_EQ(all || scope == N_RING_SCOPE_SERIAL, new_ldisc_at(UART) == LDISC_BORN);
		EXPECT_EQ(all || scope == N_RING_SCOPE_PTY, new_pty_ldisc() == LDISC_BORN);
		EXPECT_EQ(all || scope == N_RING_SCOPE_CONSOLE,
			  new_ldisc_at(CONSOLE) == LDISC_BORN);
	}
}

TEST_F(choice, a_name_matches_whole)
{
	SET_RULES(DEVICE_RULE("ttyS"), DEVICE_RULE("ttyS10"), DEVICE_RULE(""),
		  DEVICE_RULE(FAR_UART_NAME), DEVICE_RULE("tty5"));
	EXPECT_EQ(N_TTY, new_ldisc_at(UART));
	EXPECT_EQ(N_TTY, new_pty_ldisc());
	EXPECT_EQ(LDISC_BORN, new_ldisc_at(OTHER_UART));
	EXPECT_EQ(LDISC_BORN, new_ldisc_at(CONSOLE));
}

static unsigned int new_ring_at(const char *path)
{
	struct port port = { .fd = MUST(open(path, OPEN_FLAGS)) };
	unsigned int size = port_settings(&port).ring_size;

	close(port.fd);
	return size;
}

TEST_F(choice, the_most_specific_wins_in_any_order)
{
	const struct n_ring_rule rules[] = {
		CLASS_RULE(ALL, RING(8192)), CLASS_RULE(SERIAL, RING(16384)),
		DEVICE_RULE(NEAR_UART_NAME, RING(32768)),
	};

	for (int first = 0; first < 3; first++) {
		for (int step = 1; step < 3; step++) {
			SET_RULES(rules[first], rules[(first + step) % 3],
				  rules[(first + 2 * step) % 3]);
			EXPECT_EQ(32768, new_ring_at(UART));
			EXPECT_EQ(16384, new_ring_at(OTHER_UART));
			EXPECT_EQ(8192, new_ring_at(CONSOLE));
		}
	}
}

TEST_F(choice, the_first_of_equals_wins)
{
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, RING(8192)), DEVICE_RULE(NEAR_UART_NAME, RING(16384)),
		  CLASS_RULE(SERIAL, RING(32768)), CLASS_RULE(SERIAL, EXCLUDED));
	EXPECT_EQ(8192, new_ring_at(UART));
	EXPECT_EQ(32768, new_ring_at(OTHER_UART));
}

TEST_F(choice, exclusions_obey_the_same_order)
{
	SET_RULES(CLASS_RULE(ALL), CLASS_RULE(PTY, EXCLUDED),
		  DEVICE_RULE(NEAR_UART_NAME, EXCLUDED));
	EXPECT_EQ(N_TTY, new_pty_ldisc());
	EXPECT_EQ(N_TTY, new_ldisc_at(UART));
	EXPECT_FALSE(terminal_at(UART).flags & N_RING_TERMINAL_HAS_RULE);
	EXPECT_EQ(LDISC_BORN, new_ldisc_at(OTHER_UART));

	SET_RULES(CLASS_RULE(SERIAL, EXCLUDED), DEVICE_RULE(NEAR_UART_NAME));
	EXPECT_EQ(LDISC_BORN, new_ldisc_at(UART));
	EXPECT_EQ(N_TTY, new_ldisc_at(OTHER_UART));
}

TEST_F(choice, zero_stands_for_the_default)
{
	SET_RULES(CLASS_RULE(PTY));
	port_open_by_rules(PORT, PORT_PTY);
	EXPECT_EQ(DEFAULT_RING, port_settings(PORT).ring_size);
	EXPECT_EQ(N_RING_VTIME_UNIT_MAX_US, port_settings(PORT).vtime_unit_us);
}

TEST_F(choice, a_master_gets_a_small_ring_and_no_settings)
{
	SET_RULES(CLASS_RULE(ALL, .settings = ruled));
	port_open_by_rules(PORT, PORT_PTY_MASTER);
	EXPECT_EQ(N_RING_SIZE_MIN, port_settings(PORT).ring_size);
	EXPECT_EQ(0, port_settings(PORT).frame_gap_us);
	EXPECT_EQ(0, port_settings(PORT).flags);
}

TEST_F(choice, a_pty_takes_input_before_its_slave_is_opened)
{
	SET_RULES(CLASS_RULE(PTY));
	PORT->far = MUST(open("/dev/ptmx", OPEN_FLAGS));
	MUST(unlockpt(PORT->far));
	write_all(PORT->far, bytes_text(LONG_LINE - 1));
	TYPE(PORT, "\n");
	PORT->fd = MUST(ioctl(PORT->far, TIOCGPTPEER, OPEN_FLAGS));
	EXPECT_EQ(LONG_LINE, port_input(PORT).len);
}

TEST_F(choice, an_open_terminal_is_left_alone)
{
	port_open_by_rules(PORT, PORT_UART);
	TYPE(PORT, "kept\n");
	SET_RULES(CLASS_RULE(ALL));
	close(port_reopen(PORT, O_NONBLOCK));
	EXPECT_EQ(N_TTY, get_ldisc(PORT->fd));
	EXPECT_READ(PORT, "kept\n");
}

/* Its calls do not so much as pass through the module. */
TEST_F(choice, an_unnamed_terminal_runs_n_tty)
{
	struct call *reader;
	char directory[32];
	const char *stack;

	SET_RULES(DEVICE_RULE(NEAR_UART_NAME));
	port_open_by_rules(PORT, PORT_PTY);
	EXPECT_ERROR(ENOTTY, ioctl(PORT->fd, N_RING_GET_TERMINAL, &(struct n_ring_terminal){}));
	EXPECT_EQ(N_TTY_RING_SIZE, long_line_arrives(PORT));

	reader = call_read(PORT, 64);
	snprintf(directory, sizeof(directory), "/proc/%d", reader->pid);
	stack = file_text(directory, "stack");
	if (!*stack)
		SKIP(return, "this kernel shows no other task's stack");
	EXPECT_TRUE(strstr(stack, "n_tty_"));
	EXPECT_FALSE(strstr(stack, "[n_ring]"));
}

TEST_HARNESS_MAIN
