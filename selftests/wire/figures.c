// SPDX-License-Identifier: GPL-2.0
/* Measures the tables of docs/frames.md. It is no test: run it with qemu/guest --icount. */
#include <stdio.h>

#include "traffic.h"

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
	struct outcome ours = traffic_run(&traffic), theirs;

	traffic.silence_us = traffic.silence_us ?: ours.shortest_gap_us;
	traffic.on_n_tty = true;
	theirs = traffic_run(&traffic);
	printf("%-18s %6u %4u %8u %8u %6u %7u %9u %6u %7u %6u\n", names[traffic.hardware],
	       traffic.baud, traffic.busy, ours.shortest_gap_us, traffic.silence_us, ours.whole,
	       ours.flagged, ours.joined_unflagged, ours.median_delay_us, ours.longest_delay_us,
	       theirs.whole);
	fflush(stdout);
}

int main(void)
{
	static const enum hardware kinds[] = {
		LOOPED_LEVEL_1, LOOPED_LEVEL_8, PL011, PL011_DMA, IMX, UNKNOWN_LEVEL_24, TIMER_16_MS,
	};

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
