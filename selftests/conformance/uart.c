// SPDX-License-Identifier: GPL-2.0
/* What only UARTs have: breaks, holding the sender back, and draining at close. */
#include <linux/serial.h>

#include "suite.h"

/* A row: a break arrives between "a" and "b\n". */
static void check_break(struct __test_metadata *_metadata, struct port *port,
			const char *settings, int signals, struct bytes reads,
			struct bytes screen)
{
	session_enter(port);
	port_stty(port, settings);
	TYPE(port, "a");
	port_send_break(port);
	TYPE(port, "b\n");
	EXPECT_EQ(signals, signal_take(SIGINT));
	EXPECT_TRUE(port_reads_in_turn(port, reads));
	EXPECT_TRUE(port_shows(port, screen));
}

#define BREAK(name, settings, signals, reads, screen) \
	UART_ROW(name, check_break, settings, signals, BYTES(reads), BYTES(screen))

/* With no flag that asks about breaks, the driver passes on a plain NUL. */
BREAK(break_reads_as_nul, "", 0, "a\0b\n|", "a^@b\r\n")
BREAK(raw_break_reads_as_nul, "raw", 0, "a\0b\n|", "")
BREAK(break_is_marked, "parmrk", 0, "a\377\0\0b\n|", "ab\r\n")
BREAK(mark_is_not_stripped, "raw parmrk istrip", 0, "a\377\0\0b\n|", "")
BREAK(ignbrk_beats_the_rest, "ignbrk brkint parmrk", 0, "ab\n|", "ab\r\n")
BREAK(brkint, "brkint parmrk", 1, "b\n|", "ab\r\n")
BREAK(brkint_needs_no_isig, "raw brkint", 1, "b\n|", "")
BREAK(brkint_with_noflsh, "brkint noflsh", 1, "ab\n|", "ab\r\n")
BREAK(brkint_with_extproc, "brkint extproc", 1, "b\n|", "")

UART_TEST(break_uses_up_lnext)
{
	port_stty(port, "parmrk");
	TYPE(port, "\26");
	port_send_break(port);
	TYPE(port, "\n");
	EXPECT_READ(port, "\377\0\0\n");
}

UART_TEST(break_wakes_a_reader)
{
	struct call *reader;

	port_stty(port, "raw");
	reader = call_read(port, 64);
	port_send_break(port);
	EXPECT_RETURNS(reader, "\0");
}

UART_TEST(break_keeps_its_place_in_a_backlog)
{
	struct bytes backlog, input;

	port_stty(port, "raw parmrk");
	backlog = port_make_backlog(port);
	port_send_break(port);
	TYPE(port, "a");
	input = port_input(port);
	ASSERT_EQ(backlog.len + 4, input.len);
	EXPECT_TRUE(bytes_match("end", bytes_of(input.data + backlog.len, 4), BYTES("\377\0\0a")));
}

static bool rts_is_up(struct port *port)
{
	int lines;

	port_settle(port);
	MUST(ioctl(port->fd, TIOCMGET, &lines));
	return lines & TIOCM_RTS;
}

/* Leaves a little room, for what the sender has on its way. */
static struct bytes nearly_fill(struct port *port)
{
	struct bytes text = bytes_text(port_ring_size(port) - 64);

	port_type(port, text);
	return text;
}

UART_TEST(ixoff_stops_the_sender_before_the_ring_fills)
{
	struct bytes text;

	port_stty(port, "raw ixoff");
	text = nearly_fill(port);
	EXPECT_SCREEN(port, "\23");
	EXPECT_TRUE(rts_is_up(port));
	EXPECT_TRUE(port_reads(port, 1, bytes_of(text.data, 1)));
	EXPECT_SCREEN(port, "");
	EXPECT_INPUT(port, bytes_of(text.data + 1, text.len - 1));
	EXPECT_SCREEN(port, "\21");
}

static int received_when_still(struct port *port)
{
	struct serial_icounter_struct counts = {};
	int before;

	do {
		before = counts.rx;
		usleep(100000);
		wait_for_workers();
		MUST(ioctl(port->fd, TIOCGICOUNT, &counts));
	} while (counts.rx != before);
	return counts.rx;
}

/* A PL011's driver stops emptying the FIFO, and leaves RTS to the hardware. */
static void check_automatic_rts(struct __test_metadata *_metadata, struct port *port)
{
	struct bytes text = bytes_text(port_ring_size(port) - 63);
	int before = received_when_still(port);
	char *input = malloc(text.len);
	size_t len = 0;

	write_all(port->far, bytes_of(text.data, text.len - 1));
	received_when_still(port);
	write_all(port->far, bytes_of(text.data + text.len - 1, 1));
	EXPECT_LT(received_when_still(port) - before, text.len);

	while (len < text.len) {
		ssize_t got;

		ASSERT_TRUE(EVENTUALLY((got = read(port->fd, input + len, text.len - len)) > 0));
		len += got;
	}
	EXPECT_TRUE(bytes_match("input", bytes_of(input, len), text));
}

UART_TEST(crtscts_drops_rts_before_the_ring_fills)
{
	struct bytes text;

	port_stty(port, "raw crtscts");
	EXPECT_TRUE(rts_is_up(port));
	if (strstr(port->path, "ttyAMA")) {
		check_automatic_rts(_metadata, port);
		return;
	}
	text = nearly_fill(port);
	EXPECT_FALSE(rts_is_up(port));
	EXPECT_INPUT(port, text);
	EXPECT_TRUE(rts_is_up(port));
	EXPECT_SCREEN(port, "");
}

UART_TEST(flush_releases_the_sender)
{
	port_stty(port, "raw ixoff start a stop b");
	nearly_fill(port);
	EXPECT_SCREEN(port, "b");
	tcflush(port->fd, TCIFLUSH);
	EXPECT_SCREEN(port, "a");
}

UART_TEST(unfinished_line_is_never_throttled)
{
	port_stty(port, "-echo ixoff");
	nearly_fill(port);
	EXPECT_SCREEN(port, "");
	TYPE(port, "\n");
	EXPECT_SCREEN(port, "\23");
	port_input(port);
	EXPECT_SCREEN(port, "\21");
}

UART_TEST(sender_is_released_when_only_an_unfinished_line_is_left)
{
	port_stty(port, "-echo ixoff");
	TYPE(port, "a\n");
	nearly_fill(port);
	EXPECT_SCREEN(port, "\23");
	EXPECT_READ(port, "a\n");
	EXPECT_SCREEN(port, "\21");
}

/* Starts the last close() in a child. */
static pid_t close_in_child(struct port *port)
{
	int go[2];
	pid_t closer;
	char byte;

	MUST(pipe(go));
	closer = fork_tied();
	if (!closer)
		_exit(read(go[0], &byte, 1) != 1 || close(port->fd));
	close(port->fd);
	port->fd = -1;
	MUST(write(go[1], "", 1));
	return closer;
}

/* Leaves stopped output in the driver, and a child waiting for it in the last close(). */
static pid_t close_while_stopped(struct port *port, struct bytes last_keys)
{
	pid_t closer;

	TYPE(port, "\23");
	port_type(port, last_keys);
	PRINT(port, "goodbye");
	closer = close_in_child(port);
	wait_until_asleep(closer);
	return closer;
}

/* With one end closed, settling cannot tell what is on the wire. */
static bool far_end_has(struct port *port, int count)
{
	int waiting;

	MUST(ioctl(port->far, FIONREAD, &waiting));
	return waiting >= count;
}

/* A row: @before is typed while the port is open. @keys then let its close finish. */
static void check_closing(struct __test_metadata *_metadata, struct port *port,
			  const char *settings, struct bytes before, struct bytes keys)
{
	pid_t closer;

	port_stty(port, settings);
	closer = close_while_stopped(port, before);
	EXPECT_SCREEN(port, "");
	write_all(port->far, keys);
	EXPECT_EQ(0, child_wait(closer));
	EXPECT_TRUE(EVENTUALLY(far_end_has(port, strlen("goodbye"))));
	EXPECT_SCREEN(port, "goodbye");
}

#define CLOSING(name, settings, before, keys) \
	UART_ROW(name, check_closing, settings, BYTES(before), BYTES(keys))

CLOSING(start_reaches_a_closing_port, "", "", "\21")
CLOSING(closing_port_ignores_other_keys, "", "", "a\3\26\21")
CLOSING(closing_port_forgets_lnext, "-echo", "\26", "\21")
CLOSING(closing_port_strips, "istrip", "", "\221")
CLOSING(ixany_on_a_closing_port, "ixany", "", "a")

/* Output is stopped. Fills the driver, and then types a key whose echo finds no room. */
static void hold_an_echo(struct port *port)
{
	struct bytes text = bytes_text(1024);

	while (write(port->fd, text.data, text.len) > 0)
		;
	TYPE(port, "k");
}

static int unsent(struct port *port)
{
	int count;

	port_settle(port);
	MUST(ioctl(port->fd, TIOCOUTQ, &count));
	return count;
}

/* A close that waits for output takes 30 seconds, which is longer than a test waits. */
static bool closes_at_once(struct port *port)
{
	return !child_wait(close_in_child(port));
}

static void check_flush(struct __test_metadata *_metadata, struct port *port, int queues)
{
	TYPE(port, "\23");
	hold_an_echo(port);
	MUST(tcflush(port->fd, queues));
	ASSERT_EQ(0, unsent(port));
	EXPECT_EQ(0, tcdrain(port->fd));
	EXPECT_TRUE(closes_at_once(port));
}

UART_ROW(held_echo_does_not_undo_an_output_flush, check_flush, TCOFLUSH)
UART_ROW(held_echo_does_not_undo_a_full_flush, check_flush, TCIOFLUSH)

UART_TEST(held_echo_does_not_delay_a_close)
{
	MUST(tcflow(port->fd, TCOOFF));
	hold_an_echo(port);
	EXPECT_TRUE(closes_at_once(port));
}

UART_TEST(held_echo_follows_a_flush_once_output_starts)
{
	TYPE(port, "\23");
	hold_an_echo(port);
	MUST(tcflush(port->fd, TCOFLUSH));
	TYPE(port, "\21");
	EXPECT_SCREEN(port, "k");
}

#define CONSOLE_UART	"/dev/" CONSOLE_UART_NAME
#define HANGUPS		100

/* Ends with the errno of the first write that fails or falls short. */
static void write_to_console(int console)
{
	while (write(console, "\r", 1) == 1)
		;
	_exit(errno);
}

TEST(console_writes_outlast_hangups)
{
	int console = MUST(open("/dev/console", O_WRONLY | O_NOCTTY));
	pid_t writer = fork_tied();

	if (!writer)
		write_to_console(console);
	for (int i = 0; i < HANGUPS; i++) {
		int getty = MUST(open(CONSOLE_UART, O_RDWR | O_NOCTTY | O_NONBLOCK));

		/* A write that waits for room while TIOCSETD comes does get EAGAIN. */
		if (!i) {
			kill(writer, SIGSTOP);
			child_wait(writer);
			set_ldisc(getty, ldisc_under_test());
			kill(writer, SIGCONT);
		}
		usleep(500);
		MUST(ioctl(getty, TIOCVHANGUP));
		close(getty);
	}
	kill(writer, SIGKILL);
	EXPECT_EQ(SIGKILL, child_wait(writer));
}

TEST_HARNESS_MAIN
