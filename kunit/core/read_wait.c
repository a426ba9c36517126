// SPDX-License-Identifier: GPL-2.0
/* What VMIN and VTIME ask of read() and poll(). */
#include "fixture.h"

#define TENTH		N_RING_VTIME_UNIT_MAX_US
#define FOREVER		NRING_FOREVER
#define MS		1000000ULL

static const struct decision {
	const char *name;
	const char *stty;
	bool framed;
	u32 unit_us;
	struct nring_read_wait wait;
	unsigned int poll_minimum;
} decisions[] = {
	{ "canonical", "min=5 time=5", false, TENTH, { 0, FOREVER, FOREVER }, 1 },
	{ "canonical without VTIME", "min=5", false, TENTH, { 0, FOREVER, FOREVER }, 1 },
	{ "canonical with a gap", "min=0 time=5", true, TENTH, { 0, FOREVER, FOREVER }, 1 },
	{ "polling", RAW "min=0", false, TENTH, { 1, 0, FOREVER }, 1 },
	{ "timed", RAW "min=0 time=5", false, TENTH, { 1, 500 * MS, FOREVER }, 1 },
	{ "blocking", RAW "min=1", false, TENTH, { 1, FOREVER, FOREVER }, 1 },
	{ "the largest VMIN", RAW "min=255", false, TENTH, { 255, FOREVER, FOREVER }, 255 },
	{ "between bytes", RAW "min=200 time=1", false, TENTH, { 200, FOREVER, 100 * MS }, 1 },
	{ "beyond 32 bits", RAW "min=0 time=255", false, TENTH, { 1, 25500 * MS, FOREVER }, 1 },
	{ "the finest unit", RAW "min=2 time=3", false, 10, { 2, FOREVER, 30000 }, 1 },
	{ "frames ignore VMIN", RAW "min=9", true, TENTH, { 1, FOREVER, FOREVER }, 1 },
	{ "frames with both", RAW "min=9 time=1", true, TENTH, { 1, FOREVER, FOREVER }, 1 },
	{ "frames timed", RAW "min=0 time=7", true, 1000, { 1, 7 * MS, FOREVER }, 1 },
	{ "frames polled", RAW "min=0", true, TENTH, { 1, 0, FOREVER }, 1 },
};

KUNIT_ARRAY_PARAM_DESC(decision, decisions, name);

static void vmin_and_vtime(struct kunit *test)
{
	const struct decision *row = test->param_value;
	struct fixture *fixture = fixture_open(test, SZ_128, row->stty);
	struct nring_read_wait wait;

	fixture_set_gap(fixture, row->framed ? MS : 0);
	wait = nring_read_wait(&fixture->term, row->unit_us);
	KUNIT_EXPECT_EQ(test, wait.minimum, row->wait.minimum);
	KUNIT_EXPECT_EQ(test, wait.first_ns, row->wait.first_ns);
	KUNIT_EXPECT_EQ(test, wait.between_ns, row->wait.between_ns);
	KUNIT_EXPECT_EQ(test, nring_poll_minimum(&fixture->term), row->poll_minimum);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(vmin_and_vtime, decision_gen_params),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_read_wait", .test_cases = cases };

kunit_test_suite(suite);
