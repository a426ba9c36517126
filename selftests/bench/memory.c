// SPDX-License-Identifier: GPL-2.0
/* What a port costs at the ring size that the module was loaded with. */
#include "kselftest_harness.h"

#include "footprint.h"
#include "port.h"

#define KIB	1024
/* Bytes a port. The rest of the kernel takes and gives back some pages meanwhile. */
#define NOISE	512

FIXTURE(memory) {
	size_t ring_size;
};

FIXTURE_SETUP(memory)
{
	struct port port;

	port_open(&port, PORT_PTY);
	self->ring_size = port_ring_size(&port);
	port_close(&port);
}

FIXTURE_TEARDOWN(memory)
{
}

TEST_F_TIMEOUT(memory, of_a_port_is_within_its_limit, 200)
{
	struct footprint footprint = measure_footprint(ldisc_under_test());

	TH_LOG("ring of %zu: %ld bytes a port, %ld once used", self->ring_size,
	       footprint.attached, footprint.used);
	EXPECT_LE(self->ring_size, footprint.attached);
	EXPECT_GE(self->ring_size == N_RING_SIZE_MIN ? 20 * KIB : 100 * KIB, footprint.used);
	EXPECT_GE(footprint.attached + NOISE, footprint.used);
}

TEST_HARNESS_MAIN
