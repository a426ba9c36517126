// SPDX-License-Identifier: GPL-2.0
/* Data, keys, a backlog and a hangup, on each real driver. */
#include "suite.h"

#define DATA_SIZE	16384
#define BACKLOG		8192

/* Every value, in an order that does not repeat. */
static struct bytes binary_data(int salt)
{
	char *data = malloc(DATA_SIZE);

	for (int i = 0; i < DATA_SIZE; i++)
		data[i] = i + (i >> 8) * 7 + salt;
	return bytes_of(data, DATA_SIZE);
}

DRIVERS_TEST(data_is_intact_both_ways_at_once)
{
	struct bytes in = binary_data(0), out = binary_data(99);
	pid_t sender, writer, receiver;

	port_stty(port, "raw");
	sender = send_from_child(port->far, in);
	writer = send_from_child(port->fd, out);
	receiver = fork_tied();
	if (!receiver)
		_exit(!arrives(port->far, out));
	ASSERT_TRUE(arrives(port->fd, in));
	ASSERT_EQ(0, child_wait(receiver));
	EXPECT_EQ(0, child_wait(sender));
	EXPECT_EQ(0, child_wait(writer));
}

DRIVERS_TEST(editing_keys)
{
	/* A few keys at a time: on cdc-acm, n_tty can lose a byte from a burst of echo. */
	SEND(port->far, "no\25");
	EXPECT_ARRIVES(port->far, "no\b \b\b \b");
	SEND(port->far, "a tw\27");
	EXPECT_ARRIVES(port->far, "a tw\b \b\b \b");
	SEND(port->far, "twx\177o\r");
	EXPECT_ARRIVES(port->far, "twx\b \bo\r\n");
	EXPECT_ARRIVES(port->fd, "a two\n");
	SEND(port->fd, "out\n");
	EXPECT_ARRIVES(port->far, "out\r\n");
}

DRIVERS_TEST(signal_keys)
{
	static const struct {
		struct bytes key, echo;
		int number;
	} keys[] = {
		{ LITERAL("\3"), LITERAL("^C"), SIGINT },
		{ LITERAL("\34"), LITERAL("^\\"), SIGQUIT },
		{ LITERAL("\32"), LITERAL("^Z"), SIGTSTP },
	};

	session_enter(port);
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		SEND(port->far, "stale\rhalf");
		EXPECT_ARRIVES(port->far, "stale\r\nhalf");
		write_all(port->far, keys[i].key);
		EXPECT_EQ(1, signals_caught(keys[i].number));
		EXPECT_TRUE(arrives(port->far, keys[i].echo));
		expect_working(_metadata, port);
	}
}

static bool ring_is_full(struct port *port)
{
	int count;

	MUST(ioctl(port->fd, FIONREAD, &count));
	return count >= N_RING_SIZE_MIN - 256;
}

DRIVERS_TEST(backlog_loses_nothing)
{
	struct bytes lines = lines_of_text(N_RING_SIZE_MIN + BACKLOG);
	pid_t sender;

	if (ldisc_under_test() != N_TTY)
		port_resize_ring(port, N_RING_SIZE_MIN);
	port_stty(port, "-echo");
	sender = send_from_child(port->far, lines);
	ASSERT_TRUE(EVENTUALLY(ring_is_full(port)));
	ASSERT_TRUE(arrives(port->fd, lines));
	EXPECT_EQ(0, child_wait(sender));
}

DRIVERS_TEST(hangup_ends_a_read_and_the_port_opens_again)
{
	struct call *call;

	session_enter(port);
	call = call_read(port, 64);
	SEND(port->far, "half");
	EXPECT_ARRIVES(port->far, "half");
	ASSERT_EQ(0, ioctl(port->fd, TIOCVHANGUP));
	EXPECT_EQ(0, call_result(call));
	EXPECT_EQ(1, signals_caught(SIGHUP));
	EXPECT_EQ(-1, write(port->fd, "x", 1));
	EXPECT_EQ(EIO, errno);

	adapter_close(port);
	adapter_open(adapter, port);
	expect_working(_metadata, port);
}

TEST_HARNESS_MAIN
