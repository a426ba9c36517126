// SPDX-License-Identifier: GPL-2.0
/* A program that is asleep in a read goes on reading when ringctl detaches its port. */
#include "../conformance/suite.h"

static void check_reads_on(struct __test_metadata *_metadata, int ldisc)
{
	struct call *reader;
	struct port port;

	port_open_on(&port, PORT_UART, ldisc);
	reader = call_read(&port, 64);
	EXPECT_EQ(0, system("ringctl detach ttyS1"));
	EXPECT_EQ(N_TTY, get_ldisc(port.fd));
	TYPE(&port, "after\n");
	EXPECT_RETURNS(reader, "after\n");
	port_close(&port);
}

TEST(reader_of_an_attached_port_reads_on)
{
	check_reads_on(_metadata, N_RING_DEFAULT_LDISC);
}

TEST(reader_of_a_born_port_reads_on)
{
	check_reads_on(_metadata, LDISC_BORN);
}

TEST_HARNESS_MAIN
