// SPDX-License-Identifier: GPL-2.0
/* Frames on hardware that reports in batches, against a model of that hardware. */
#include "../../src/core/drivers.h"
#include "../../src/core/input.h"
#include "fixture.h"

#define BITS	11
#define GAP_NS	(2 * NSEC_PER_MSEC)

static const struct nring_hardware pl011 = { .type = PORT_AMBA, .xmit_fifo_size = 16 };

static struct fixture *on_hardware(struct kunit *test, const struct nring_hardware *hardware,
				   u32 baud)
{
	struct nring_batching batching = nring_batching_of(hardware, 0, 0);
	struct fixture *fixture = fixture_open(test, SZ_4K, RAW);

	fixture->now_ns = NSEC_PER_SEC;
	fixture_set_gap(fixture, GAP_NS);
	fixture->term.frames->timing = nring_timing_of(&batching, baud, BITS);
	return fixture;
}

/* The driver reports @count bytes at @ns, which is known to within @unsure_ns. */
static void report(struct fixture *fixture, u64 ns, u32 count, u64 unsure_ns)
{
	struct nring_batch batch = { ns - unsure_ns, ns, count };
	struct nring_term *term = &fixture->term;

	fixture->now_ns = ns;
	nring_input_silence(term, nring_frames_silent_until(term->frames, &batch));
	nring_frames_begin_batch(term->frames, &batch);
	fixture_type(fixture, bytes_letters(fixture->test, count));
}

/* A FIFO of @level receives @length bytes, @pace_ns apart. Returns when the last of them ends. */
static u64 burst(struct fixture *fixture, u32 level, u64 ns, u32 length, u64 pace_ns)
{
	const struct nring_timing *timing = &fixture->term.frames->timing;
	u32 sent;

	ns += timing->character_ns - pace_ns;
	for (sent = 1; sent <= length; sent++) {
		ns += pace_ns;
		if (sent % level == 0)
			report(fixture, ns, level, 0);
	}
	if (length % level)
		report(fixture, ns + timing->timeout_ns, length % level, 0);
	return ns;
}

static void expect_frame(struct fixture *fixture, size_t length, u32 flags)
{
	nring_input_silence(&fixture->term, U64_MAX);
	KUNIT_EXPECT_EQ(fixture->test, fixture_read(fixture, 256).count, length);
	KUNIT_EXPECT_EQ(fixture->test, fixture->term.frames->reading.flags, flags);
}

static void each_driver_has_its_batch(struct kunit *test)
{
	static const struct {
		struct nring_hardware hardware;
		u32 bytes, latency_us;
		bool short_is_silence;
	} cases[] = {
		{ { .type = PORT_16550A, .xmit_fifo_size = 16, .rx_trig_bytes = 8 }, 8 },
		{ { .type = PORT_16550A, .xmit_fifo_size = 16, .rx_trig_bytes = 1 }, 1 },
		{ { .type = PORT_16550A, .rx_trig_bytes = 1, .rx_dma = true }, 4096, 0, true },
		{ { .type = PORT_16550, .xmit_fifo_size = 8 }, 1 },
		{ { .type = PORT_8250, .xmit_fifo_size = 64 }, 64 },
		{ { .type = PORT_AMBA, .xmit_fifo_size = 16 }, 8, 0, true },
		{ { .type = PORT_AMBA, .xmit_fifo_size = 32 }, 16, 0, true },
		{ { .type = PORT_AMBA, .xmit_fifo_size = 4096 }, 32 },
		{ { .type = PORT_AMBA, .xmit_fifo_size = 4096, .rx_dma = true }, 4096, 0, true },
		{ { .type = PORT_IMX, .xmit_fifo_size = 32 }, 8, 0, true },
		{ { .type = PORT_IMX, .xmit_fifo_size = 32, .rx_dma = true }, 1024, 0, true },
		{ { "ftdi_sio", .latency_timer = 16 }, 1, 17000 },
		{ { "ch341-uart" }, 32, 1000 },
		{ { "cdc_acm" }, 1, 1000 },
		{ { "" } },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct nring_batching batching = nring_batching_of(&cases[i].hardware, 0, 0);

		KUNIT_EXPECT_EQ_MSG(test, batching.bytes, cases[i].bytes, "case %d", i);
		KUNIT_EXPECT_EQ_MSG(test, batching.latency_us, cases[i].latency_us, "case %d", i);
		KUNIT_EXPECT_EQ_MSG(test, batching.short_is_silence, cases[i].short_is_silence,
				    "case %d", i);
	}
}

static void try_every_length(struct kunit *test, const struct nring_hardware *hardware, u32 level,
			     u32 baud)
{
	struct fixture *fixture = on_hardware(test, hardware, baud);
	const struct nring_timing *timing = &fixture->term.frames->timing;
	u64 silence_ns = nring_timing_shortest_gap_ns(timing, GAP_NS), ns = fixture->now_ns;
	u32 length;

	for (length = 1; length <= 2 * level + 1; length++) {
		ns = burst(fixture, level, ns + silence_ns, length, timing->character_ns);
		ns = burst(fixture, level, ns + silence_ns, 1, timing->character_ns);
	}
	for (length = 1; length <= 2 * level + 1; length++) {
		expect_frame(fixture, length, 0);
		expect_frame(fixture, 1, 0);
	}
}

static void the_shortest_gap_parts_frames_of_every_length(struct kunit *test)
{
	static const u32 bauds[] = { 19200, 115200, 921600 };
	int i;

	for (i = 0; i < ARRAY_SIZE(bauds); i++) {
		try_every_length(test, &pl011, 8, bauds[i]);
		try_every_length(test, &(struct nring_hardware){ .type = PORT_IMX }, 8, bauds[i]);
		try_every_length(test, &(struct nring_hardware){ .rx_trig_bytes = 14 }, 14,
				 bauds[i]);
		try_every_length(test, &(struct nring_hardware){ .xmit_fifo_size = 16 }, 12,
				 bauds[i]);
	}
}

static void a_slow_sender_is_not_cut_but_leaves_doubt(struct kunit *test)
{
	struct fixture *fixture = on_hardware(test, &pl011, 19200);

	burst(fixture, 8, fixture->now_ns, 15, 5 * fixture->term.frames->timing.character_ns / 2);
	expect_frame(fixture, 15, N_RING_FRAME_UNCERTAIN);
	KUNIT_EXPECT_EQ(test, fixture->term.counters.uncertain_frames, 1);
}

static void a_batch_that_comes_in_two_parts_is_not_short(struct kunit *test)
{
	struct fixture *fixture = on_hardware(test, &pl011, 19200);
	u64 ns = fixture->now_ns;

	report(fixture, ns, 5, 0);
	report(fixture, ns + NSEC_PER_USEC, 3, 0);
	report(fixture, ns + 8 * fixture->term.frames->timing.character_ns, 8, 0);
	expect_frame(fixture, 16, 0);
}

static void input_of_unsure_time_ends_no_frame_that_it_may_belong_to(struct kunit *test)
{
	struct fixture *fixture = on_hardware(test, &(struct nring_hardware){}, 0);
	u64 ns = fixture->now_ns;

	report(fixture, ns, 1, 0);
	report(fixture, ns + 2 * GAP_NS, 2, GAP_NS + 1);
	report(fixture, ns + 4 * GAP_NS, 4, GAP_NS);
	report(fixture, ns + 6 * GAP_NS, 5, 0);
	expect_frame(fixture, 3, N_RING_FRAME_UNCERTAIN);
	expect_frame(fixture, 4, N_RING_FRAME_UNCERTAIN);
	expect_frame(fixture, 5, 0);
}

static void dma_that_gathers_too_long_after_a_pause_is_flagged(struct kunit *test)
{
	struct fixture *fixture = on_hardware(test, &(struct nring_hardware){
		.type = PORT_AMBA, .rx_dma = true }, 115200);
	u64 character_ns = fixture->term.frames->timing.character_ns, ns = fixture->now_ns;

	ns = burst(fixture, SZ_4K, ns, 10, character_ns);
	ns = burst(fixture, SZ_4K, ns + GAP_NS / 2, NRING_RESUMED_MAX, character_ns);
	burst(fixture, SZ_4K, ns + GAP_NS / 2, 2 * NRING_RESUMED_MAX, character_ns);
	expect_frame(fixture, 10 + NRING_RESUMED_MAX, 0);
	expect_frame(fixture, 2 * NRING_RESUMED_MAX, N_RING_FRAME_UNCERTAIN);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(each_driver_has_its_batch),
	KUNIT_CASE(the_shortest_gap_parts_frames_of_every_length),
	KUNIT_CASE(a_slow_sender_is_not_cut_but_leaves_doubt),
	KUNIT_CASE(a_batch_that_comes_in_two_parts_is_not_short),
	KUNIT_CASE(input_of_unsure_time_ends_no_frame_that_it_may_belong_to),
	KUNIT_CASE(dma_that_gathers_too_long_after_a_pause_is_flagged),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_batches", .test_cases = cases };

kunit_test_suite(suite);
