// SPDX-License-Identifier: GPL-2.0
/* Nothing comes back that was never typed, or was typed before a flush or hangup. */
#include <fcntl.h>
#include <sched.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>

#include <kselftest_harness.h>

#include "control.h"
#include "expect.h"
#include "fatal.h"
#include "random.h"
#include "session.h"
#include "support.h"
#include "wait.h"

#define EPOCHS		26
#define STEPS		8
#define SMALL_RING	(4 * KIB)

enum wipe { TCFLSH_CALL, TCSAFLUSH_CALL, INTERRUPT_KEY, HANGUP };

FIXTURE(after) {
	struct port port;
	struct random random;
};

FIXTURE_VARIANT(after) {
	enum port_kind kind;
	enum wipe wipe;
};

FIXTURE_VARIANT_ADD(after, pty_tcflush) { PORT_PTY, TCFLSH_CALL };
FIXTURE_VARIANT_ADD(after, pty_tcsaflush) { PORT_PTY, TCSAFLUSH_CALL };
FIXTURE_VARIANT_ADD(after, pty_interrupt) { PORT_PTY, INTERRUPT_KEY };
FIXTURE_VARIANT_ADD(after, pty_hangup) { PORT_PTY, HANGUP };
FIXTURE_VARIANT_ADD(after, uart_hangup) { PORT_UART, HANGUP };

FIXTURE_SETUP(after)
{
	port_open(&self->port, variant->kind);
	self->random.state = variant->wipe;
}

FIXTURE_TEARDOWN(after)
{
	port_close(&self->port);
}

/* A UART comes back on n_ring, and a pty on n_tty. */
static void hang_up(struct port *port)
{
	int old = port->fd;

	MUST(ioctl(old, TIOCVHANGUP));
	port->fd = port_reopen(port, O_NONBLOCK);
	close(old);
}

static void wipe(struct port *port, enum wipe how)
{
	struct termios termios;

	MUST(tcgetattr(port->fd, &termios));
	if (how == TCFLSH_CALL)
		MUST(tcflush(port->fd, TCIFLUSH));
	else if (how == TCSAFLUSH_CALL)
		MUST(tcsetattr(port->fd, TCSAFLUSH, &termios));
	else if (how == INTERRUPT_KEY)
		TYPE(port, "\003");
	else
		hang_up(port);
}

/* An EOF turns into a NUL when canonical mode ends. */
static bool holds_only(struct bytes got, char letter)
{
	for (size_t i = 0; i < got.len; i++) {
		if (got.data[i] != letter && !strchr("\n\004\177", got.data[i])) {
			printf("# %#x among the '%c's\n", got.data[i], letter);
			return false;
		}
	}
	return true;
}

/* Leaves input in the ring and behind it, in lines, frames and halves of both. */
static bool take_a_step(struct port *port, struct random *random, char letter)
{
	static const char *const modes[] = { "icanon", "-icanon", "-icanon min 0", "min 200" };
	static const char keys[] = "\n\n\004\177";
	size_t size = random_between(random, 1, 200);
	char buffer[200];
	ssize_t got;

	switch (random_below(random, 4)) {
	case 0:
		port_stty(port, modes[random_below(random, ARRAY_SIZE(modes))]);
		break;
	case 1:
		try_settings(port, SMALL_RING << random_below(random, 2),
			     random_below(random, 2) * N_RING_FRAME_GAP_MIN_US);
		break;
	case 2:
		got = read(port->fd, buffer, size);
		return got < 0 || holds_only(bytes_of(buffer, got), letter);
	}
	memset(buffer, letter, size);
	buffer[random_below(random, size)] = keys[random_below(random, strlen(keys))];
	port_type(port, bytes_of(buffer, size));
	return true;
}

/* Each epoch types its own letter. */
TEST_F(after, only_new_input_is_read)
{
	struct port *port = &self->port;

	for (char letter = 'a'; letter < 'a' + EPOCHS; letter++) {
		set_ldisc(port->fd, ldisc_under_test());
		port_stty(port, "sane -echo");
		port_resize_ring(port, SMALL_RING);
		for (int step = 0; step < STEPS; step++)
			ASSERT_TRUE(take_a_step(port, &self->random, letter));
		if (letter % 4 == 0)
			port_type(port, bytes_repeat(letter, port_ring_size(port) + 100));

		wipe(port, variant->wipe);
		/* This brings out an unfinished line too. */
		if (letter % 2)
			port_stty(port, "-icanon");
		ASSERT_EQ(0, port_readable(port));
		ASSERT_EQ(0, port_input(port).len);
	}
}

static void hold_echo(struct port *port)
{
	MUST(tcflow(port->fd, TCOOFF));
	port_type(port, bytes_repeat('s', 10000));
}

/* REPRINT shows a long line straight from the ring, as room allows. */
TEST_F(after, the_old_line_is_not_reprinted)
{
	struct port *port = &self->port;
	struct bytes screen;

	port_stty(port, "-echo");
	hold_echo(port);
	port_stty(port, "echo");
	TYPE(port, "\022");
	wipe(port, variant->wipe);
	TYPE(port, "new");
	MUST(tcflow(port->fd, TCOON));
	TYPE(port, "\022");
	screen = port_screen(port);
	EXPECT_EQ(NULL, memchr(screen.data, 's', screen.len));
	EXPECT_NE(NULL, memmem(screen.data, screen.len, "^R\r\nnew", 7));
}

/* The hangup waits for the caller, who waits for the driver, which held echo could refill. */
TEST(hangup_ends_a_wait_for_held_echo)
{
	struct termios termios;
	pid_t drainer, hanger;
	struct port uart;

	port_open(&uart, PORT_UART);
	hold_echo(&uart);
	MUST(tcgetattr(uart.fd, &termios));
	drainer = fork_tied();
	if (!drainer)
		_exit(tcsetattr(uart.fd, TCSADRAIN, &termios));
	ASSERT_TRUE(wait_until_asleep(drainer));

	hanger = fork_tied();
	if (!hanger)
		_exit(ioctl(uart.fd, TIOCVHANGUP));
	EXPECT_EQ(0, child_wait(hanger));
	child_wait(drainer);
	uart.fd = port_reopen(&uart, O_NONBLOCK);
	MUST(tcflow(uart.fd, TCOON));
	EXPECT_SCREEN(&uart, "");
}

/* The reader outranks the worker, so it runs while the backlog has yet to be dropped. */
TEST(first_read_after_an_interrupt_finds_what_followed_it)
{
	sigset_t interrupt;
	struct port port;
	char line[8];

	port_open(&port, PORT_PTY);
	port_stty(&port, "-echo");
	port_resize_ring(&port, SMALL_RING);
	session_enter(&port);
	sigemptyset(&interrupt);
	sigaddset(&interrupt, SIGINT);
	MUST(sigprocmask(SIG_BLOCK, &interrupt, NULL));

	for (int i = 0; i < 10; i++) {
		port_make_backlog(&port);
		MUST(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }));
		write_all(port.far, BYTES("\003new\n"));
		MUST(sigwaitinfo(&interrupt, NULL));
		ASSERT_EQ(4, read(port.fd, line, sizeof(line)));
		ASSERT_EQ(0, memcmp(line, "new\n", 4));
		MUST(sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){ 0 }));
	}
}

#define EXPECT_REPLY(port, request, want) do {					\
	typeof(want) reply;							\
										\
	memset(&reply, 0xa5, sizeof(reply));					\
	MUST(ioctl((port)->fd, request, &reply));				\
	EXPECT_TRUE(bytes_match(#request, bytes_of(&reply, sizeof(reply)),	\
				bytes_of(&(want), sizeof(reply))));		\
} while (0)

/* Of a raw pty with two bytes left to read, from itself and from the control device. */
static void expect_terminal(struct __test_metadata *_metadata, struct port *port,
			    struct n_ring_settings settings, struct n_ring_counters counters)
{
	struct n_ring_terminal want = {
		.instance = terminal_of(port->fd).instance, .state = N_RING_STATE_ATTACHED,
		.flags = N_RING_TERMINAL_COUNTERS, .ldisc = ldisc_under_test(), .users = 1,
		.readable = 2, .speed = 38400, .settings = settings, .counters = counters,
		.shortest_gap_us = settings.frame_gap_us,
	};
	struct n_ring_terminal reply;
	struct termios termios;
	struct stat node;

	MUST(fstat(port->fd, &node));
	MUST(tcgetattr(port->fd, &termios));
	snprintf(want.name, sizeof(want.name), "pts%u", minor(node.st_rdev));
	want.major = major(node.st_rdev);
	want.minor = minor(node.st_rdev);
	want.cflag = termios.c_cflag;
	EXPECT_REPLY(port, N_RING_GET_TERMINAL, want);

	memset(&reply, 0xa5, sizeof(reply));
	ASSERT_EQ(0, control_request(N_RING_CTL_GET_TERMINAL, port->path, &reply));
	EXPECT_TRUE(bytes_match("N_RING_CTL_GET_TERMINAL", bytes_of(&reply, sizeof(reply)),
				bytes_of(&want, sizeof(want))));
}

/* On a port whose memory, and whose caller's kernel stack, others have just used. */
TEST(every_byte_of_a_reply_is_accounted_for)
{
	struct n_ring_settings settings = { 0, SMALL_RING, N_RING_VTIME_UNIT_MAX_US, 10 };
	struct n_ring_counters counters = {
		.bytes_in = 3, .frames = 1, .high_water = 3, .ring_allocated = SMALL_RING,
	};
	struct n_ring_frame_info frame = { .length = 3, .unread = 2 }, times;
	int64_t start = now_ns();
	struct port port;

	port_open(&port, PORT_PTY);
	for (int life = 0; life < 3; life++) {
		set_ldisc(port.fd, ldisc_under_test());
		port_stty(&port, "raw");
		MUST(ioctl(port.fd, N_RING_SET_SETTINGS, &settings));
		EXPECT_EQ(ENODATA, ioctl(port.fd, N_RING_GET_FRAME_INFO, &times) ? errno : 0);
		TYPE(&port, "abc");
		ASSERT_TRUE(EVENTUALLY(port_readable(&port)));
		ASSERT_TRUE(port_reads(&port, 1, BYTES("a")));

		MUST(ioctl(port.fd, N_RING_GET_FRAME_INFO, &times));
		EXPECT_TRUE(times.first_ns >= start && times.first_ns <= now_ns());
		frame.first_ns = times.first_ns;
		frame.last_ns = times.first_ns;
		EXPECT_REPLY(&port, N_RING_GET_FRAME_INFO, frame);
		EXPECT_REPLY(&port, N_RING_GET_SETTINGS, settings);
		EXPECT_REPLY(&port, N_RING_GET_COUNTERS, counters);
		expect_terminal(_metadata, &port, settings, counters);

		port_type(&port, bytes_repeat(0xff, SMALL_RING));
		hang_up(&port);
		start = now_ns();
	}
}

TEST_HARNESS_MAIN
