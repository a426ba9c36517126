// SPDX-License-Identifier: GPL-2.0
/* What a rule does for a serial port: its lines, first bytes, gap and counters. */
#include <kselftest_harness.h>

#include "born.h"

#define GREETING	"The device speaks first, and for longer than a UART's FIFO holds.\r"

FIXTURE(serial) {
	struct port port;
};

FIXTURE_SETUP(serial)
{
	rules_clear();
}

FIXTURE_TEARDOWN_PARENT(serial)
{
	rules_clear();
}

static void set_speed(int fd, speed_t speed)
{
	struct termios termios;

	MUST(tcgetattr(fd, &termios));
	cfsetspeed(&termios, speed);
	MUST(tcsetattr(fd, TCSANOW, &termios));
}

static struct termios termios_of(int fd)
{
	struct termios termios;

	MUST(tcgetattr(fd, &termios));
	return termios;
}

static speed_t speed_of(int fd)
{
	return termios_of(fd).c_cflag & CBAUD;
}

static void close_and_reopen(struct port *port)
{
	close(port->fd);
	port->fd = port_reopen(port, O_NONBLOCK);
}

TEST_F(serial, dtr_follows_open_and_close)
{
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME));
	port_open_by_rules(PORT, PORT_UART);
	port_stty(PORT, "hupcl");
	EXPECT_TRUE(uart_has_dtr());
	close(PORT->fd);
	EXPECT_FALSE(uart_has_dtr());
	PORT->fd = port_reopen(PORT, O_NONBLOCK);
	EXPECT_TRUE(uart_has_dtr());
}

/* ../sending has more, but this also runs on the boards. */
TEST_F(serial, a_rule_keeps_opens_from_raising_dtr_and_rts)
{
	int lines;

	port_open_by_rules(PORT, PORT_UART);
	port_stty(PORT, "hupcl");
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .flags = N_RING_RULE_NO_DTR_RTS));
	close_and_reopen(PORT);
	close(port_reopen(PORT, 0));
	set_speed(PORT->fd, B9600);
	set_speed(PORT->fd, B115200);
	MUST(ioctl(PORT->fd, TIOCMGET, &lines));
	EXPECT_EQ(0, lines & (TIOCM_DTR | TIOCM_RTS));
	MUST(ioctl(PORT->fd, TIOCMBIS, &(int){ TIOCM_DTR }));
	EXPECT_TRUE(uart_has_dtr());
	close(PORT->fd);
	EXPECT_FALSE(uart_has_dtr());
}

TEST_F(serial, paced_output_is_counted_and_drained)
{
	int unsent;

	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .settings.output_line_delay_us = 1000000));
	port_open_by_rules(PORT, PORT_UART);
	write_all(PORT->fd, BYTES("one\ntwo"));
	MUST(ioctl(PORT->fd, TIOCOUTQ, &unsent));
	EXPECT_LE(3, unsent);
	MUST(tcdrain(PORT->fd));
	EXPECT_SCREEN(PORT, "one\r\ntwo");
}

TEST_F(serial, last_close_ends_exclusive_mode_and_drops_input)
{
	int exclusive = -1;

	SET_RULES(DEVICE_RULE(NEAR_UART_NAME));
	port_open_by_rules(PORT, PORT_UART);
	TYPE(PORT, "stale\n");
	MUST(ioctl(PORT->fd, TIOCEXCL));
	/* A question must leave no reference behind. */
	terminal_at(UART);
	close_and_reopen(PORT);
	MUST(ioctl(PORT->fd, TIOCGEXCL, &exclusive));
	EXPECT_EQ(0, exclusive);
	EXPECT_NO_INPUT(PORT);
}

/* Without HUPCL, the briefest open would leave DTR raised. */
TEST_F(serial, requests_never_open_a_closed_port)
{
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME));
	port_open_by_rules(PORT, PORT_UART);
	port_stty(PORT, "-hupcl");
	MUST(ioctl(PORT->fd, TIOCMBIC, &(int){ TIOCM_DTR }));
	close(PORT->fd);
	EXPECT_EQ(N_RING_STATE_CLOSED, terminal_at(UART).state);
	EXPECT_EQ(-ENOLINK, try_ring_size(UART, 8192));
	EXPECT_EQ(-ENOLINK, try_detach(UART));
	list_terminals(NULL, 0);
	EXPECT_FALSE(uart_has_dtr());
	new_ldisc_at(UART);
	EXPECT_TRUE(uart_has_dtr());
}

/* The port is left cooked, and opened under a rule while the far end is sending. */
static struct bytes echo_of_a_greeting(struct port *port, unsigned int rule_flags)
{
	static char echo[sizeof(GREETING) * 2];
	size_t len = 0;
	int waiting;

	port_open_by_rules(port, PORT_UART);
	close(port->fd);
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .flags = rule_flags));
	write_all(port->far, BYTES(GREETING));
	port->fd = port_reopen(port, O_NONBLOCK);
	if (!EVENTUALLY(!ioctl(port->fd, FIONREAD, &waiting) && waiting))
		fatal("the greeting never arrived");

	/* Any echo is on the wire before this mark. */
	wait_for_workers();
	write_all(port->fd, BYTES("#"));
	if (!EVENTUALLY(read(port->far, echo + len, 1) == 1 && echo[len++] == '#'))
		fatal("the mark never arrived");
	return bytes_of(echo, len - 1);
}

TEST_F(serial, a_cooked_port_echoes_the_first_words)
{
	EXPECT_LT(0, echo_of_a_greeting(PORT, 0).len);
}

TEST_F(serial, a_raw_port_does_not)
{
	struct termios termios;

	EXPECT_TRUE(bytes_match("echo", echo_of_a_greeting(PORT, N_RING_RULE_RAW), BYTES("")));
	termios = termios_of(PORT->fd);
	EXPECT_EQ(0, termios.c_lflag & (ICANON | ISIG | ECHO));
	EXPECT_EQ(0, termios.c_iflag & (ICRNL | IXON));
	EXPECT_EQ(0, termios.c_oflag & OPOST);
	EXPECT_EQ(1, termios.c_cc[VMIN]);
}

TEST_F(serial, each_first_open_has_the_speed)
{
	SET_RULES(CLASS_RULE(SERIAL, .speed = 4800));
	PORT->fd = MUST(open(UART, OPEN_FLAGS));
	EXPECT_EQ(B4800, speed_of(PORT->fd));
	EXPECT_EQ(4800, terminal_of(PORT->fd).speed);
	set_speed(PORT->fd, B19200);
	close(MUST(open(UART, OPEN_FLAGS)));
	EXPECT_EQ(B19200, speed_of(PORT->fd));
	close(PORT->fd);
	EXPECT_EQ(B4800, speed_of(MUST(open(UART, OPEN_FLAGS))));
}

TEST_F(serial, a_speed_need_not_be_a_standard_one)
{
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .speed = 14400));
	EXPECT_EQ(14400, terminal_of(MUST(open(UART, OPEN_FLAGS))).speed);
}

/* Such a program has set the port up itself, and the driver would not hear of a change. */
TEST_F(serial, returning_from_another_discipline_keeps_termios)
{
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .speed = 4800, .flags = N_RING_RULE_RAW));
	port_open_by_rules(PORT, PORT_UART);
	switch_away_and_back(PORT->fd);
	EXPECT_EQ(B115200, speed_of(PORT->fd));
	EXPECT_TRUE(termios_of(PORT->fd).c_lflag & ICANON);
}

TEST_F(serial, a_hangup_starts_over_with_speed_and_raw)
{
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .speed = 4800, .flags = N_RING_RULE_RAW));
	port_open_by_rules(PORT, PORT_UART);
	hang_up_and_reopen(PORT);
	EXPECT_EQ(B4800, speed_of(PORT->fd));
	EXPECT_FALSE(termios_of(PORT->fd).c_lflag & ECHO);
}

TEST_F(serial, speed_and_raw_spare_other_terminals)
{
	int console;

	SET_RULES(CLASS_RULE(ALL, .speed = 4800, .flags = N_RING_RULE_RAW));
	port_open_by_rules(PORT, PORT_PTY);
	console = MUST(open("/dev/tty5", OPEN_FLAGS));
	EXPECT_EQ(B38400, speed_of(PORT->fd));
	EXPECT_TRUE(termios_of(PORT->fd).c_lflag & ICANON);
	EXPECT_EQ(B38400, speed_of(console));
	EXPECT_TRUE(termios_of(console).c_lflag & ICANON);
}

/* 3.5 characters, rounded up, and 1750 us above 19200 baud. */
TEST_F(serial, the_modbus_gap_follows_speed_and_format)
{
	port_open_by_rules(PORT, PORT_UART);
	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .speed = 9600, .flags = N_RING_RULE_MODBUS_GAP));
	close_and_reopen(PORT);
	EXPECT_EQ(3646, port_settings(PORT).frame_gap_us);
	port_stty(PORT, "parenb");
	EXPECT_EQ(4011, port_settings(PORT).frame_gap_us);
	set_speed(PORT->fd, B19200);
	EXPECT_EQ(2006, port_settings(PORT).frame_gap_us);
	set_speed(PORT->fd, B38400);
	EXPECT_EQ(1750, port_settings(PORT).frame_gap_us);
	set_speed(PORT->fd, B0);
	set_speed(PORT->fd, B1200);
	EXPECT_EQ(32084, port_settings(PORT).frame_gap_us);
}

TEST_F(serial, only_another_gap_ends_the_following)
{
	struct n_ring_settings settings;

	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .flags = N_RING_RULE_MODBUS_GAP));
	port_open_by_rules(PORT, PORT_UART);
	port_resize_ring(PORT, 8192);
	set_speed(PORT->fd, B9600);
	settings = port_settings(PORT);
	EXPECT_EQ(3646, settings.frame_gap_us);

	settings.frame_gap_us = 500;
	MUST(ioctl(PORT->fd, N_RING_SET_SETTINGS, &settings));
	set_speed(PORT->fd, B4800);
	EXPECT_EQ(500, port_settings(PORT).frame_gap_us);
}

/* As ringctl frames and run do, which borrow a port. */
TEST_F(serial, putting_the_gap_back_resumes_the_following)
{
	struct n_ring_settings found, borrowed;

	SET_RULES(DEVICE_RULE(NEAR_UART_NAME, .flags = N_RING_RULE_MODBUS_GAP));
	port_open_by_rules(PORT, PORT_UART);
	found = port_settings(PORT);
	borrowed = found;
	borrowed.frame_gap_us = 20000;
	MUST(ioctl(PORT->fd, N_RING_SET_SETTINGS, &borrowed));
	set_speed(PORT->fd, B9600);
	MUST(ioctl(PORT->fd, N_RING_SET_SETTINGS, &found));
	EXPECT_EQ(3646, port_settings(PORT).frame_gap_us);
	set_speed(PORT->fd, B4800);
	EXPECT_EQ(7292, port_settings(PORT).frame_gap_us);
}

TEST_F(serial, counters_outlive_the_last_close)
{
	struct n_ring_counters before;
	struct n_ring_terminal closed;

	SET_RULES(DEVICE_RULE(NEAR_UART_NAME));
	port_open_by_rules(PORT, PORT_UART);
	before = port_counters(PORT);
	TYPE(PORT, "one\ntwo\n");
	close(PORT->fd);

	closed = terminal_at(UART);
	EXPECT_EQ(N_RING_STATE_CLOSED, closed.state);
	EXPECT_TRUE(closed.flags & N_RING_TERMINAL_COUNTERS);
	EXPECT_EQ(before.bytes_in + 8, closed.counters.bytes_in);
	EXPECT_EQ(before.bytes_out + 10, closed.counters.bytes_out);
	EXPECT_EQ(0, closed.counters.ring_allocated);

	/* Nor do they mind a change of rules, a hangup or another discipline. */
	SET_RULES(CLASS_RULE(PTY), DEVICE_RULE(NEAR_UART_NAME, .settings.ring_size = 8192));
	PORT->fd = port_reopen(PORT, O_NONBLOCK);
	hang_up_and_reopen(PORT);
	switch_away_and_back(PORT->fd);
	TYPE(PORT, "three\n");
	EXPECT_EQ(before.lines + 3, terminal_at(UART).counters.lines);
	EXPECT_EQ(before.lines + 3, port_counters(PORT).lines);
}

TEST_F(serial, a_pty_inherits_no_counters)
{
	SET_RULES(CLASS_RULE(ALL));
	port_open_by_rules(PORT, PORT_PTY);
	TYPE(PORT, "one\n");
	port_close(PORT);
	port_open_by_rules(PORT, PORT_PTY);
	EXPECT_EQ(0, port_counters(PORT).bytes_in);
}

TEST_HARNESS_MAIN
