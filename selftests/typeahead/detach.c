// SPDX-License-Identifier: GPL-2.0
/* What a program keeps when ringctl detaches its port: a sleeping read, and the newest input. */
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

TEST(the_newest_128_kib_are_passed_on)
{
	struct bytes text = bytes_text(300000);
	size_t kept = 128 * 1024;
	struct port port;

	port_open_on(&port, PORT_PTY, N_RING_DEFAULT_LDISC);
	port_stty(&port, "raw -echo");
	port_resize_ring(&port, 1024 * 1024);
	port_type(&port, text);
	set_ldisc(port.fd, N_TTY);
	EXPECT_INPUT(&port, bytes_of(text.data + text.len - kept, kept));
	port_close(&port);
}

TEST_HARNESS_MAIN
