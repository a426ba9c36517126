// SPDX-License-Identifier: GPL-2.0
/*
 * Measures the tables of docs/frames.md. It is no test: run it with qemu/guest
 * --icount. An argument picks the hardware whose name has it.
 */
#include <string.h>

#include "paced.h"
#include "traffic.h"
#include "wait.h"

#define SPIN_NS	(200 * NS_PER_MS)

static const char *wanted = "";

static const char *const names[] = {
	[PL011] = "PL011",
	[PL011_DMA] = "PL011 with DMA",
	[IMX] = "i.MX",
	[UNKNOWN_LEVEL_24] = "unknown, level 24",
	[TIMER_16_MS] = "16 ms timer",
	[LOOPED_LEVEL_1] = "16550, level 1",
	[LOOPED_LEVEL_8] = "16550, level 8",
};

static void compare(struct traffic traffic)
{
	struct outcome ours, theirs;

	if (!strstr(names[traffic.hardware], wanted))
		return;
	ours = traffic_run(&traffic);
	traffic.silence_us = traffic.silence_us ?: ours.shortest_gap_us;
	traffic.on_n_tty = true;
	theirs = traffic_run(&traffic);
	printf("%-18s %6u %4u %8u %8u %6u %7u %9u %6u %7u %6u\n", names[traffic.hardware],
	       traffic.baud, traffic.busy, ours.shortest_gap_us, traffic.silence_us, ours.whole,
	       ours.flagged, ours.joined_unflagged, ours.median_delay_us, ours.longest_delay_us,
	       theirs.whole);
	fflush(stdout);
}

static double work_done(void)
{
	int64_t until_ns = now_ns() + SPIN_NS;
	unsigned int rounds;

	for (rounds = 0; now_ns() < until_ns; rounds++)
		for (int i = 0; i < 100; i++)
			keep_busy();
	return rounds;
}

/* What the timer takes from a busy process, while it waits for a further frame. */
static void print_cost(unsigned int baud)
{
	int fd = traffic_open(&(struct traffic){ PL011, baud });
	double idle = work_done();

	paced_play(0, 0, "x", 1);
	usleep(20000);
	printf("at %u baud the timer takes %.2f%% of the CPU\n", baud, 100 * (1 - work_done() / idle));
	close(fd);
}

int main(int argc, char **argv)
{
	static const enum hardware kinds[] = {
		LOOPED_LEVEL_1, LOOPED_LEVEL_8, PL011, PL011_DMA, IMX, UNKNOWN_LEVEL_24, TIMER_16_MS,
	};

	wanted = argc > 1 ? argv[1] : "";
	print_cost(9600);
	print_cost(115200);
	puts("hardware             baud busy shortest  silence  whole flagged unflagged  delay longest  n_tty");
	for (size_t i = 0; i < sizeof(kinds) / sizeof(*kinds); i++) {
		unsigned int latency_us = kinds[i] == TIMER_16_MS ? 17000 : 0;

		compare((struct traffic){ kinds[i], 19200, .rx_latency_us = latency_us });
		compare((struct traffic){ kinds[i], 115200, .rx_latency_us = latency_us });
	}
	compare((struct traffic){ PL011, 19200, modbus_gap_us(19200) });
	compare((struct traffic){ LOOPED_LEVEL_1, 115200, characters_us(115200, 25), .busy = 2 });
	compare((struct traffic){ LOOPED_LEVEL_1, 115200, modbus_gap_us(115200) + 160, .busy = 4 });
	compare((struct traffic){ PL011, 115200, characters_us(115200, 32), .busy = 2 });
	return 0;
}
