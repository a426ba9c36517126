// SPDX-License-Identifier: GPL-2.0
/* After ^C or ^S, a born pty has no more of a flood left to draw than n_tty has. */
#include <kselftest_harness.h>

#include "born.h"

#define TIMEOUT_S	120
/* Enough to have grown any ring that would. */
#define WATCHED		200000

FIXTURE(flood) {};

FIXTURE_VARIANT(flood) {
	const char *stty;
	size_t write_size;
};

FIXTURE_VARIANT_ADD(flood, lines) { "sane", 64 };
FIXTURE_VARIANT_ADD(flood, blocks) { "sane", 8192 };
FIXTURE_VARIANT_ADD(flood, raw_blocks) { "sane -opost", 8192 };

WITHOUT_RULES(flood)

static pid_t start_flood(struct port *port, size_t write_size)
{
	struct bytes text = bytes_text(write_size);
	pid_t writer = session_fork(port);
	int fd;

	if (writer)
		return writer;
	for (size_t end = 64; end <= text.len; end += 64)
		((char *)text.data)[end - 1] = '\n';
	fd = port_reopen(port, 0);
	for (;;)
		MUST(write(fd, text.data, text.len));
}

static size_t left_after(const FIXTURE_VARIANT(flood) * variant, int ldisc, char key)
{
	char screen[4096];
	struct port port;
	pid_t writer;
	size_t left;

	port_open_on(&port, PORT_PTY, ldisc);
	port_stty(&port, variant->stty);
	writer = start_flood(&port, variant->write_size);
	MUST(fcntl(port.far, F_SETFL, 0));
	for (size_t seen = 0; seen < WATCHED;)
		seen += MUST(read(port.far, screen, sizeof(screen)));
	MUST(fcntl(port.far, F_SETFL, O_NONBLOCK));
	/* The master has stopped reading, so everything fills. */
	port_settle(&port);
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
	EXPECT_LE(born, n_tty);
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

WITHOUT_RULES(packet_mode)

/* This is how rlogin and telnetd learn to drop what is in the network. */
TEST_F(packet_mode, reports_the_keys_ahead_of_a_flood)
{
	struct bytes filler = bytes_repeat('o', 4096);
	char packet[64];

	port_open_on(PORT, PORT_PTY, LDISC_BORN);
	MUST(ioctl(PORT->far, TIOCPKT, &(int){ 1 }));
	while (write(PORT->fd, filler.data, filler.len) > 0)
		port_settle(PORT);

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
