// SPDX-License-Identifier: GPL-2.0
/* After ^C or ^S, a born pty has no more of a flood left to draw than n_tty has. */
#include <kselftest_harness.h>

#include "born.h"

#define TIMEOUT_S	120
/* Enough to have grown any ring that would. */
#define SCREENS_DRAWN	2
#define LINE		64
/* What ^S leaves on n_tty changes from run to run with the flip buffers' packing, up to this. */
#define N_TTY_STOPPED	18944

FIXTURE(flood) {};

FIXTURE_VARIANT(flood) {
	const char *stty;
	size_t write_size;
};

FIXTURE_VARIANT_ADD(flood, lines) { "sane", LINE };
FIXTURE_VARIANT_ADD(flood, blocks) { "sane", 8192 };
FIXTURE_VARIANT_ADD(flood, raw_blocks) { "sane -opost", 8192 };

FIXTURE_SETUP(flood)
{
	rules_clear();
}

FIXTURE_TEARDOWN_PARENT(flood)
{
	rules_clear();
}

static struct bytes flood_text(size_t write_size)
{
	struct bytes text = bytes_text(write_size);

	for (size_t end = LINE; end <= text.len; end += LINE)
		((char *)text.data)[end - 1] = '\n';
	return text;
}

/*
 * A writer that sleeps is not woken when the ring takes from the flip buffers,
 * so how much it gets in is a race. This finds the worst case.
 */
static void fill(struct port *port, struct bytes text)
{
	while (write(port->fd, text.data, text.len) > 0) {
		while (write(port->fd, text.data, text.len) > 0)
			;
		port_settle(port);
	}
}

static pid_t start_writer(struct port *port, struct bytes text)
{
	pid_t writer = session_fork(port);
	int fd;

	if (writer)
		return writer;
	fd = port_reopen(port, 0);
	for (;;)
		MUST(write(fd, text.data, text.len));
}

static size_t left_after(const FIXTURE_VARIANT(flood) * variant, int ldisc, char key)
{
	struct bytes text = flood_text(variant->write_size);
	struct port port;
	pid_t writer;
	size_t left;

	port_open_on(&port, PORT_PTY, ldisc);
	port_stty(&port, variant->stty);
	for (int i = 0; i < SCREENS_DRAWN; i++) {
		fill(&port, text);
		port_screen(&port);
	}
	fill(&port, text);
	writer = start_writer(&port, text);
	wait_until_asleep(writer);
	port_type(&port, bytes_of(&key, 1));
	if (key == CINTR && child_wait(writer) != SIGINT)
		fatal("^C did not end the writer");
	left = port_screen(&port).len;
	if (key != CINTR) {
		kill(writer, SIGKILL);
		child_wait(writer);
	}
	port_close(&port);
	return left;
}

static void compare(struct __test_metadata *_metadata, const FIXTURE_VARIANT(flood) * variant,
		    char key)
{
	size_t n_tty = left_after(variant, N_TTY, key);
	size_t born = left_after(variant, LDISC_BORN, key);

	printf("# bytes left: %zu on n_tty, %zu on n_ring\n", n_tty, born);
	EXPECT_LE(born, key == CSTOP ? N_TTY_STOPPED : n_tty);
}

TEST_F_TIMEOUT(flood, interrupted, TIMEOUT_S)
{
	compare(_metadata, variant, CINTR);
}

TEST_F_TIMEOUT(flood, stopped, TIMEOUT_S)
{
	compare(_metadata, variant, CSTOP);
}

FIXTURE(packet_mode) {
	struct port port;
};

FIXTURE_SETUP(packet_mode)
{
	rules_clear();
}

FIXTURE_TEARDOWN_PARENT(packet_mode)
{
	rules_clear();
}

/* This is how rlogin and telnetd learn to drop what is in the network. */
TEST_F(packet_mode, reports_the_keys_ahead_of_a_flood)
{
	char packet[64];

	port_open_on(PORT, PORT_PTY, LDISC_BORN);
	MUST(ioctl(PORT->far, TIOCPKT, &(int){ 1 }));
	fill(PORT, flood_text(4096));

	TYPE(PORT, "\023");
	EXPECT_EQ(1, read(PORT->far, packet, sizeof(packet)));
	EXPECT_EQ(TIOCPKT_STOP, packet[0]);
	TYPE(PORT, "\003");
	EXPECT_EQ(1, read(PORT->far, packet, sizeof(packet)));
	EXPECT_EQ(TIOCPKT_FLUSHREAD | TIOCPKT_FLUSHWRITE | TIOCPKT_START, packet[0]);
	EXPECT_EQ(sizeof(packet), read(PORT->far, packet, sizeof(packet)));
	EXPECT_EQ(TIOCPKT_DATA, packet[0]);
}

TEST_HARNESS_MAIN
