// SPDX-License-Identifier: GPL-2.0
/* Far more than a ring of unread input, on drivers that stop receiving once throttled. */
#include "suite.h"

#define UNREAD		120000
/* What the flip buffers can hold: twice their limit, when the bytes need no flags. */
#define FLIP_CAPACITY	(2 * 640 * 1024)

static void type_behind_a_backlog(struct __test_metadata *_metadata, struct port *port,
				  const char *settings)
{
	struct bytes keys = lines_of_text(UNREAD + 1);

	((char *)keys.data)[UNREAD] = '\3';
	ASSERT_LT(port_ring_size(port), UNREAD);
	session_enter(port);
	port_stty(port, settings);
	send_from_child(port->far, keys);
	ASSERT_EQ(1, signals_caught(SIGINT));
}

static void expect_nothing_stale(struct __test_metadata *_metadata, struct port *port)
{
	SEND(port->far, "fresh\r");
	EXPECT_ARRIVES(port->fd, "fresh\n");
	EXPECT_EQ(0, signal_take(SIGINT));
}

DRIVERS_TEST(intr_acts_once_and_flushes)
{
	type_behind_a_backlog(_metadata, port, "-echo -ixon");
	expect_nothing_stale(_metadata, port);
}

DRIVERS_TEST(tcsaflush_leaves_nothing)
{
	struct termios termios;

	/* The signal tells that all before it has arrived. */
	type_behind_a_backlog(_metadata, port, "-echo -ixon noflsh");
	MUST(tcgetattr(port->fd, &termios));
	MUST(tcsetattr(port->fd, TCSAFLUSH, &termios));
	expect_nothing_stale(_metadata, port);
}

DRIVERS_TEST(more_than_the_flip_buffers_hold_loses_nothing)
{
	struct bytes data = bytes_text(port_ring_size(port) + FLIP_CAPACITY + 65536);
	pid_t sender;

	port_stty(port, "raw");
	sender = send_from_child(port->far, data);
	/* The slowest cable needs more than one WAIT_MAX_MS. */
	for (int spell = 0; spell < 6; spell++)
		EVENTUALLY(port_counters(port).throttles);
	ASSERT_LE(1, port_counters(port).throttles);
	port_settle(port);
	ASSERT_TRUE(arrives(port->fd, data));
	EXPECT_EQ(0, child_wait(sender));
	EXPECT_EQ(0, port_counters(port).input_dropped);
}

TEST_HARNESS_MAIN
