/* SPDX-License-Identifier: GPL-2.0 */
/* Frames of 5 to 64 bytes sent at a line's pace, and what a reader makes of them. */
#ifndef SELFTESTS_TRAFFIC_H
#define SELFTESTS_TRAFFIC_H

#include <stdbool.h>
#include <stdint.h>

#include <linux/n_ring.h>

#define TRAFFIC_FRAMES	200

enum hardware {
	/* The paced UART, set up as each of these. */
	PL011,
	PL011_DMA,
	IMX,
	UNKNOWN_LEVEL_1,
	UNKNOWN_LEVEL_24,
	TIMER_16_MS,
	/* QEMU's 16550 in loopback, under the real 8250 driver. */
	LOOPED_LEVEL_1,
	LOOPED_LEVEL_8,
};

/**
 * struct traffic - one trial, in 8E1 with Modbus's gap
 * @hardware: what receives
 * @baud: the speed
 * @silence_us: between frames; 0 is the shortest that the port says it can tell
 * @pause_us: after each byte within a frame
 * @busy: how many processes want the CPU all the time
 * @frames: how many; 0 is TRAFFIC_FRAMES
 * @rx_batch: the setting
 * @rx_latency_us: the setting
 * @on_n_tty: the reader times the gaps itself
 */
struct traffic {
	enum hardware hardware;
	unsigned int baud;
	unsigned int silence_us;
	unsigned int pause_us;
	unsigned int busy;
	unsigned int frames;
	unsigned int rx_batch;
	unsigned int rx_latency_us;
	bool on_n_tty;
};

/**
 * struct outcome - what was read
 * @whole: frames that were one read
 * @cut: reads that ended within a frame
 * @joined_unflagged: reads of more than one frame without N_RING_FRAME_UNCERTAIN
 * @flagged: reads with it
 * @counted: the port's count of those
 * @shortest_gap_us: what the port says it can tell
 * @median_delay_us: from a whole frame's last stop bit to the end of its read
 * @longest_delay_us: likewise
 */
struct outcome {
	unsigned int whole;
	unsigned int cut;
	unsigned int joined_unflagged;
	unsigned int flagged;
	unsigned int counted;
	unsigned int shortest_gap_us;
	unsigned int median_delay_us;
	unsigned int longest_delay_us;
};

/* A few hundred nanoseconds of the instruction clock, at little cost to the host. */
static inline void keep_busy(void)
{
	asm volatile(".rept 400\n nop\n .endr");
}

/* Rounded up, as the module does for Modbus's gap. */
unsigned int characters_us(unsigned int baud, double count);
unsigned int modbus_gap_us(unsigned int baud);
/* A raw, non-blocking descriptor. */
int traffic_open(const struct traffic *traffic);
struct outcome traffic_run(const struct traffic *traffic);

#endif
