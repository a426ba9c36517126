// SPDX-License-Identifier: GPL-2.0
/* What follows from holding more input than n_tty does. */
#include "differences.h"

PORT_FIXTURE(type_ahead, without_echo);

TEST_F(type_ahead, of_10000_bytes_is_readable_at_once)
{
	port_stty(PORT, "raw");
	port_type(PORT, bytes_text(10000));
	EXPECT_EQ(10000, port_readable(PORT));
	EXPECT_TRUE(port_reads(PORT, 65536, bytes_text(10000)));
}

TEST_F(type_ahead, same_meaning_at_its_turn)
{
	port_stty(PORT, "-icanon icrnl");
	port_type(PORT, bytes_repeat('\r', 10000));
	port_stty(PORT, "-icrnl");
	EXPECT_INPUT(PORT, join(bytes_repeat('\n', 4095), bytes_repeat('\r', 10000 - 4095)));
}

TEST_F(type_ahead, is_readable_at_once_after_a_change_to_raw)
{
	struct bytes lines = repeat(line_of(100), 100);

	port_type(PORT, lines);
	port_stty(PORT, "raw");
	EXPECT_TRUE(port_reads(PORT, 65536, lines));
}

TEST_HARNESS_MAIN
