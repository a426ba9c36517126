// SPDX-License-Identifier: GPL-2.0
/* What a test has printed takes none of a board's only CPU from what it times next. */
#include <sys/ioctl.h>

#include <kselftest_harness.h>

#define LINES	20

TEST(output_is_relayed_before_the_write_returns)
{
	for (int i = 0; i < LINES; i++) {
		int waiting;

		ASSERT_GT(dprintf(STDOUT_FILENO, "# %70d\n", i), 0);
		ASSERT_EQ(0, ioctl(STDOUT_FILENO, FIONREAD, &waiting));
		ASSERT_EQ(0, waiting);
	}
}

TEST_HARNESS_MAIN
