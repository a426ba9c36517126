// SPDX-License-Identifier: GPL-2.0
/* Taking discipline 0 and giving it back, as the module comes and goes. */
#include <kselftest_harness.h>

#include "born.h"

#define CYCLES		5
#define TIMEOUT_S	200

static void unload(void)
{
	if (!module_is_loaded())
		return;
	rules_clear();
	if (!EVENTUALLY(module_unload()))
		fatal("the module is still in use");
}

static long references(void)
{
	wait_for_workers();
	return file_number("/sys/module/n_ring", "refcnt");
}

static bool n_tty_is_listed(void)
{
	return !strncmp("n_tty       0\n", file_text("/proc/tty", "ldiscs"), 14);
}

static bool runs_n_tty(struct port *port)
{
	switch_away_and_back(port->fd);
	hang_up_and_reopen(port);
	return get_ldisc(port->fd) == N_TTY && long_line_arrives(port) == N_TTY_RING_SIZE;
}

FIXTURE(loading) {
	struct port port;
};

FIXTURE_SETUP(loading)
{
	unload();
}

FIXTURE_TEARDOWN_PARENT(loading)
{
	unload();
	module_load("");
}

TEST_F_TIMEOUT(loading, changes_nothing_without_a_rule, TIMEOUT_S)
{
	module_load("");
	rules_clear();
	port_open_by_rules(PORT, PORT_PTY);
	EXPECT_TRUE(n_tty_is_listed());
	EXPECT_EQ(0, references());
	ASSERT_TRUE(module_unload());
	EXPECT_TRUE(runs_n_tty(PORT));
	EXPECT_ERROR(ENOENT, access(N_RING_CONTROL_PATH, F_OK));
}

TEST_F_TIMEOUT(loading, rules_and_their_terminals_pin_it, TIMEOUT_S)
{
	struct port unnamed, later;

	module_load("");
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME));
	EXPECT_FALSE(module_unload());
	port_open_by_rules(&unnamed, PORT_PTY);
	PORT->fd = MUST(open(UART, OPEN_FLAGS));
	rules_clear();
	port_open_by_rules(&later, PORT_PTY);
	EXPECT_FALSE(module_unload());
	close(PORT->fd);
	EXPECT_EQ(N_TTY_RING_SIZE, long_line_arrives(&unnamed));
	port_close(&unnamed);

	ASSERT_TRUE(EVENTUALLY(module_unload()));
	EXPECT_TRUE(n_tty_is_listed());
	EXPECT_TRUE(runs_n_tty(&later));
}

/* The pty is older than the module, and meets each copy of n_tty. */
TEST_F_TIMEOUT(loading, again_and_again, TIMEOUT_S)
{
	port_open_by_rules(PORT, PORT_PTY);
	for (int i = 0; i < CYCLES; i++) {
		module_load("");
		SET_RULES(CLASS_RULE(ALL));
		EXPECT_EQ(LDISC_BORN, new_pty_ldisc());
		EXPECT_EQ(LDISC_BORN, new_ldisc_at(UART));
		hang_up_and_reopen(PORT);
		EXPECT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
		rules_clear();
		hang_up_and_reopen(PORT);
		unload();
		EXPECT_TRUE(n_tty_is_listed());
		EXPECT_EQ(N_TTY_RING_SIZE, long_line_arrives(PORT));
	}
	EXPECT_TRUE(runs_n_tty(PORT));
}

/* Its c_line named n_ring, for it to come back on. */
TEST_F_TIMEOUT(loading, a_hung_up_port_opens_once_it_is_gone, TIMEOUT_S)
{
	struct termios termios;

	module_load("");
	port_open_on(PORT, PORT_UART, N_RING_DEFAULT_LDISC);
	MUST(tcgetattr(PORT->fd, &termios));
	termios.c_line = N_TTY;
	MUST(tcsetattr(PORT->fd, TCSANOW, &termios));
	MUST(ioctl(PORT->fd, TIOCVHANGUP));
	unload();
	EXPECT_EQ(N_TTY, new_ldisc_at(UART));
}

TEST_F_TIMEOUT(loading, a_port_keeps_none_of_its_operations, TIMEOUT_S)
{
	module_load("");
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .flags = N_RING_RULE_NO_DTR_RTS,
			      .settings.output_delay_us = 1));
	snprintf(PORT->path, sizeof(PORT->path), UART);
	PORT->fd = port_reopen(PORT, O_NONBLOCK);
	rules_clear();
	hang_up_and_reopen(PORT);
	unload();
	EXPECT_TRUE(uart_has_dtr());
	EXPECT_EQ(0, tcdrain(PORT->fd));
	EXPECT_EQ(0, close(PORT->fd));
}

TEST_F_TIMEOUT(loading, a_refused_rule_takes_nothing, TIMEOUT_S)
{
	struct n_ring_rule bad = CLASS_RULE(ALL, .settings.ring_size = 1);

	module_load("");
	EXPECT_EQ(-EINVAL, rules_try(&bad, 1));
	port_open_by_rules(PORT, PORT_PTY);
	EXPECT_EQ(0, references());
}

static void set_twins_rules(struct n_ring_rule *rules, size_t count)
{
	int control = MUST(open("/dev/" TWIN_NAME, O_RDONLY));

	MUST(ioctl(control, N_RING_CTL_SET_RULES,
		   &(struct n_ring_rules){ .rules = (uintptr_t)rules, .count = count }));
	close(control);
}

TEST_F_TIMEOUT(loading, leaves_discipline_0_to_a_module_that_has_it, TIMEOUT_S)
{
	struct n_ring_rule theirs = CLASS_RULE(PTY, .settings.ring_size = 8192);
	struct n_ring_rule ours = CLASS_RULE(PTY);

	module_load("");
	module_load_twin("ldisc=24");
	set_twins_rules(&theirs, 1);
	EXPECT_EQ(-EBUSY, rules_try(&ours, 1));
	EXPECT_EQ(0, rules_get(NULL, 0).count);
	EXPECT_EQ(0, references());
	port_open_by_rules(PORT, PORT_PTY);
	EXPECT_EQ(8192, port_settings(PORT).ring_size);
	port_close(PORT);

	set_twins_rules(NULL, 0);
	EXPECT_TRUE(EVENTUALLY(module_unload_twin()));
	EXPECT_EQ(0, rules_try(&ours, 1));
	EXPECT_EQ(LDISC_BORN, new_pty_ldisc());
}

TEST_F_TIMEOUT(loading, rules_off_keeps_rules_but_obeys_none, TIMEOUT_S)
{
	module_load("rules=off");
	SET_RULES(CLASS_RULE(ALL));
	EXPECT_EQ(N_RING_RULES_OFF, rules_get(NULL, 0).flags);
	EXPECT_EQ(1, rules_get(NULL, 0).count);
	EXPECT_EQ(N_TTY, new_ldisc_at(UART));
	EXPECT_FALSE(terminal_at(UART).flags & N_RING_TERMINAL_HAS_RULE);
	port_open_by_rules(PORT, PORT_PTY);
	EXPECT_TRUE(runs_n_tty(PORT));
	set_ldisc(PORT->fd, N_RING_DEFAULT_LDISC);
	EXPECT_EQ(LONG_LINE, long_line_arrives(PORT));
}

/* It is root who made the rule. */
TEST_F_TIMEOUT(loading, privileged_only_does_not_stop_a_rule, TIMEOUT_S)
{
	module_load("privileged_only=1 ring_size=8192");
	SET_RULES(CLASS_RULE(PTY));
	become_nobody();
	port_open_by_rules(PORT, PORT_PTY);
	ASSERT_EQ(LDISC_BORN, get_ldisc(PORT->fd));
	EXPECT_EQ(8192, port_settings(PORT).ring_size);
}

TEST_HARNESS_MAIN
