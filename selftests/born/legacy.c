// SPDX-License-Identifier: GPL-2.0
/* BSD ptys, whose masters have nodes that users share. Needs the debug kernel. */
#include <sys/stat.h>

#include <kselftest_harness.h>

#include "born.h"

#define MASTER	"/dev/ptyp0"
#define SLAVE	"/dev/ttyp0"

FIXTURE(legacy) {
	struct port port;
};

FIXTURE_SETUP(legacy)
{
	SET_RULES(CLASS_RULE(PTY));
	*PORT = (struct port){ .kind = PORT_PTY, .path = SLAVE };
	PORT->far = MUST(open(MASTER, OPEN_FLAGS));
	PORT->fd = MUST(open(SLAVE, OPEN_FLAGS));
}

FIXTURE_TEARDOWN_PARENT(legacy)
{
	rules_clear();
}

TEST_F(legacy, follows_the_rule_for_ptys)
{
	EXPECT_EQ(LDISC_BORN, get_ldisc(PORT->far));
	EXPECT_EQ(LONG_LINE, long_line_arrives(PORT));
}

/* Anyone may read the node. Only the refusal of a second open keeps them out. */
TEST_F(legacy, a_master_in_use_is_reached_only_by_an_admin)
{
	MUST(chmod(MASTER, 0666));
	EXPECT_EQ(0, try_get(MASTER));
	become_nobody();
	EXPECT_ERROR(EIO, open(MASTER, OPEN_FLAGS));
	EXPECT_EQ(-ETXTBSY, try_get(MASTER));
	EXPECT_EQ(-ETXTBSY, try_ring_size(MASTER, 8192));
	EXPECT_EQ(-ETXTBSY, try_detach(MASTER));
}

TEST_HARNESS_MAIN
