// SPDX-License-Identifier: GPL-2.0
/* What follows from a ring that is larger than n_tty's. */
#include "differences.h"

PORT_FIXTURE(type_ahead, without_echo);

TEST_F(type_ahead, of_10000_bytes_is_readable_at_once)
{
	port_stty(PORT, "raw");
	port_type(PORT, bytes_text(10000));
	EXPECT_EQ(10000, port_readable(PORT));
	EXPECT_TRUE(port_reads(PORT, 65536, bytes_text(10000)));
}

TEST_F(type_ahead, keeps_the_meaning_that_it_arrived_with)
{
	port_stty(PORT, "-icanon icrnl");
	port_type(PORT, bytes_repeat('\r', 10000));
	port_stty(PORT, "-icrnl");
	EXPECT_INPUT(PORT, bytes_repeat('\n', 10000));
}

TEST_HARNESS_MAIN
