// SPDX-License-Identifier: GPL-2.0
/* A call's cost follows what is queued, not the ring's size. Needs the instruction clock. */
#include "kselftest_harness.h"

#include "queued.h"

#define WAITING		1024

/* A tenth allows for the bytes that wrap around the small ring. */
static void expect_same_cost(struct __test_metadata *_metadata, void (*call)(struct port *))
{
	int64_t small = time_call(call, N_RING_SIZE_MIN, WAITING);
	int64_t huge = time_call(call, N_RING_SIZE_MAX, WAITING);

	TH_LOG("%lld instructions at 4 KiB, %lld at 16 MiB", (long long)small, (long long)huge);
	EXPECT_LE(huge, small + small / 10);
}

TEST(flush_costs_no_more_in_a_huge_ring)
{
	expect_same_cost(_metadata, flush_input);
}

TEST(mode_switch_costs_no_more_in_a_huge_ring)
{
	expect_same_cost(_metadata, switch_modes);
}

TEST_HARNESS_MAIN
