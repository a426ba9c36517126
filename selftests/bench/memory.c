// SPDX-License-Identifier: GPL-2.0
/* An idle port takes no more memory than on n_tty. Needs the instruction clock. */
#include "kselftest_harness.h"

#include "footprint.h"
#include "port.h"

/* Bytes a port. The rest of the kernel takes and gives back some pages meanwhile. */
#define NOISE		256
#define PTYS		500
#define TIMEOUT_S	300

FIXTURE(memory) {};
FIXTURE_SETUP(memory) {}
FIXTURE_TEARDOWN(memory) {}

TEST_F_TIMEOUT(memory, of_a_port_new_used_and_rested, TIMEOUT_S)
{
	long n_tty = measure_footprint(N_TTY).used;
	struct footprint n_ring = measure_footprint(ldisc_under_test());

	TH_LOG("n_tty: %ld bytes; n_ring: %ld new, %ld used, %ld grown, %ld rested", n_tty,
	       n_ring.attached, n_ring.used, n_ring.grown, n_ring.rested);
	EXPECT_GE(n_ring.attached, N_RING_SIZE_MIN);
	EXPECT_LE(n_ring.attached, n_tty + NOISE);
	EXPECT_LE(n_ring.used, n_tty + NOISE);
	EXPECT_GE(n_ring.grown, LONG_LINE);
	EXPECT_GE(n_ring.rested, N_RING_SIZE_MIN);
	EXPECT_LE(n_ring.rested, n_tty + NOISE);
}

TEST_F_TIMEOUT(memory, of_a_pty_born_at_both_ends, TIMEOUT_S)
{
	long born = measure_idle_ptys(PTYS, true) / PTYS;
	long n_tty = measure_idle_ptys(PTYS, false) / PTYS;

	TH_LOG("n_tty: %ld bytes a pair; born: %ld", n_tty, born);
	EXPECT_GE(born, 2 * N_RING_SIZE_MIN);
	EXPECT_LE(born, n_tty + 2 * NOISE);
}

TEST_HARNESS_MAIN
