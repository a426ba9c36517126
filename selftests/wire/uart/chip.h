/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The hardware: two UARTs, the wire between them, and a player that sends to a
 * timetable. Times are worked out and not sampled, so a late timer delays an
 * interrupt but never a byte.
 */
#ifndef PACED_UART_CHIP_H
#define PACED_UART_CHIP_H

#include <linux/kfifo.h>
#include <linux/spinlock.h>

#include "event.h"

#define CHIPS		2
#define FIFO_MAX	4096
#define EVENTS_MAX	65536

/* Above a byte in the receive FIFO. */
#define RX_BREAK	BIT(8)
#define RX_GARBLED	BIT(9)

/* A shift register. @event may lie in the future. */
struct shifter {
	struct wire_event event;
	bool busy;
	bool collided;
};

/**
 * struct chip - one UART
 * @rx_fifo: bytes beyond this many are an overrun
 * @rx_level: this many raise an interrupt
 * @rx_timeout_bits: so do fewer after this much silence, unless it is 0
 * @rx_period_us: and at each multiple of this, unless it is 0
 * @tx_fifo: what it takes from the driver at once
 * @receiving: the port is open
 * @overrun: since the last interrupt
 * @baud: the speed
 * @cflag: the format
 * @lines: TIOCM_DTR and TIOCM_RTS
 * @rx_first_ns: when the oldest byte in @rx came
 * @rx_last_ns: and the newest
 * @break_ns: when the break that it is sending began, or 0
 * @shifter: the byte that is leaving
 * @rx: the receive FIFO
 * @tx: the transmit FIFO
 */
struct chip {
	u32 rx_fifo;
	u32 rx_level;
	u32 rx_timeout_bits;
	u32 rx_period_us;
	u32 tx_fifo;
	bool receiving;
	bool overrun;
	u32 baud;
	u32 cflag;
	u8 lines;
	u64 rx_first_ns;
	u64 rx_last_ns;
	u64 break_ns;
	struct shifter shifter;

	DECLARE_KFIFO(rx, u16, FIFO_MAX);
	DECLARE_KFIFO(tx, u8, FIFO_MAX);
};

/**
 * struct wire - all of the hardware
 * @lock: guards the rest; after a uart_port's lock
 * @bus: every port hears every byte, and bytes that overlap are garbled
 * @now_ns: how far it has been run
 * @chips: the two ends
 * @player: sends @timetable
 * @timetable: what is still to be played
 * @record: what has happened
 */
struct wire {
	spinlock_t lock;	/* see above */
	u32 bus;
	u64 now_ns;
	struct chip chips[CHIPS];
	struct shifter player;

	DECLARE_KFIFO_PTR(timetable, struct wire_event);
	DECLARE_KFIFO_PTR(record, struct wire_event);
};

extern struct wire wire;

int wire_init(void);
void wire_exit(void);

/* These need wire.lock. */
void wire_run(void);
u64 wire_next_ns(void);
u64 chip_interrupt_ns(const struct chip *chip);
void chip_set_lines(struct chip *chip, u8 lines);
void chip_set_break(struct chip *chip, bool on);

static inline struct chip *chip_far(const struct chip *chip)
{
	return &wire.chips[chip == wire.chips];
}

#endif
