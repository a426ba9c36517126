/* SPDX-License-Identifier: GPL-2.0 */
/* A serial driver with no hardware, which a test can watch and make misbehave. */
#ifndef NRING_KUNIT_DRIVER_H
#define NRING_KUNIT_DRIVER_H

#include <linux/sizes.h>
#include <linux/tty.h>

#define FAKE_SCREEN_SIZE	SZ_64K
#define FAKE_UNLIMITED		INT_MAX

/**
 * struct fake_uart - a test changes it only while the port is idle
 * @driver: registered, with this one port
 * @port: holds the real flip buffers
 * @lock: the rest, against the discipline's workers
 * @room: what write_room() reports
 * @bite: the most that one write() takes
 * @budget: the most that all of them take; after that they return @error
 * @error: 0 or an errno
 * @gate: write() waits for it
 * @throttle_gate: throttle() waits for it
 * @writes: calls of write()
 * @unsent: what chars_in_buffer() reports; it drains when output starts
 * @flushes: calls of flush_buffer(), one for each signal without NOFLSH
 * @busy: a flow character has to wait for fake_uart_interrupt()
 * @interrupts: are enabled; as on an 8250, stopping output disables them
 * @flow_char: the one that waits, or 0
 * @iflag: as set_termios() last saw it
 * @sent: bytes put on the wire
 * @log: S and Q for stop() and start(), T and U for throttle() and unthrottle()
 * @flow_chars: those put on the wire
 * @shown: how much of @screen is filled
 * @screen: what write() took
 */
struct fake_uart {
	struct tty_driver *driver;
	struct tty_port port;
	spinlock_t lock;	/* innermost */
	unsigned int room;
	size_t bite;
	size_t budget;
	int error;
	struct completion gate;
	struct completion throttle_gate;
	unsigned int writes;
	unsigned int unsent;
	unsigned int flushes;
	bool busy;
	bool interrupts;
	u8 flow_char;
	tcflag_t iflag;
	u32 sent;
	char log[128];
	char flow_chars[16];
	size_t shown;
	u8 screen[FAKE_SCREEN_SIZE];
};

/* For a test to put in place of the driver's. */
extern const struct tty_operations fake_write_only_operations;

int fake_uart_register(struct fake_uart *uart);
void fake_uart_unregister(struct fake_uart *uart);
void fake_uart_interrupt(struct fake_uart *uart);

#endif
