// SPDX-License-Identifier: GPL-2.0
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/serial.h>

#include "driver.h"

static struct fake_uart *uart_of(struct tty_struct *tty)
{
	return container_of(tty->port, struct fake_uart, port);
}

static void append(char *text, size_t size, char letter)
{
	const char tail[] = { letter, 0 };

	strlcat(text, tail, size);
}

static void record(struct fake_uart *uart, char letter)
{
	guard(spinlock_irqsave)(&uart->lock);
	append(uart->log, sizeof(uart->log), letter);
}

static ssize_t uart_write(struct tty_struct *tty, const u8 *bytes, size_t count)
{
	struct fake_uart *uart = uart_of(tty);

	scoped_guard(spinlock_irqsave, &uart->lock)
		uart->writes++;
	wait_for_completion(&uart->gate);

	guard(spinlock_irqsave)(&uart->lock);
	if (!uart->budget)
		return uart->error;
	count = min3(count, uart->bite, uart->budget);
	count = min(count, sizeof(uart->screen) - uart->shown);
	memcpy(uart->screen + uart->shown, bytes, count);
	uart->shown += count;
	uart->budget -= count;
	return count;
}

static unsigned int uart_write_room(struct tty_struct *tty)
{
	return READ_ONCE(uart_of(tty)->room);
}

static unsigned int uart_chars_in_buffer(struct tty_struct *tty)
{
	return READ_ONCE(uart_of(tty)->unsent);
}

static void uart_flush_buffer(struct tty_struct *tty)
{
	struct fake_uart *uart = uart_of(tty);

	guard(spinlock_irqsave)(&uart->lock);
	uart->flushes++;
	WRITE_ONCE(uart->unsent, 0);
}

/* The transmitter has room for a byte. */
void fake_uart_interrupt(struct fake_uart *uart)
{
	guard(spinlock_irqsave)(&uart->lock);
	if (!uart->interrupts || !uart->flow_char)
		return;
	append(uart->flow_chars, sizeof(uart->flow_chars), uart->flow_char);
	uart->flow_char = 0;
	uart->sent++;
}

static void uart_send_xchar(struct tty_struct *tty, u8 flow_char)
{
	struct fake_uart *uart = uart_of(tty);

	scoped_guard(spinlock_irqsave, &uart->lock) {
		uart->flow_char = flow_char;
		uart->interrupts = true;
	}
	if (!uart->busy)
		fake_uart_interrupt(uart);
}

static void uart_stop(struct tty_struct *tty)
{
	record(uart_of(tty), 'S');
	WRITE_ONCE(uart_of(tty)->interrupts, false);
}

static void uart_start(struct tty_struct *tty)
{
	record(uart_of(tty), 'Q');
	WRITE_ONCE(uart_of(tty)->interrupts, true);
	WRITE_ONCE(uart_of(tty)->unsent, 0);
}

static void uart_throttle(struct tty_struct *tty)
{
	record(uart_of(tty), 'T');
	wait_for_completion(&uart_of(tty)->throttle_gate);
	if (I_IXOFF(tty))
		uart_send_xchar(tty, STOP_CHAR(tty));
}

static void uart_unthrottle(struct tty_struct *tty)
{
	record(uart_of(tty), 'U');
	if (I_IXOFF(tty))
		uart_send_xchar(tty, START_CHAR(tty));
}

static void uart_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	uart_of(tty)->iflag = tty->termios.c_iflag;
}

static int uart_get_icount(struct tty_struct *tty, struct serial_icounter_struct *counts)
{
	counts->tx = READ_ONCE(uart_of(tty)->sent);
	return 0;
}

static const struct tty_operations fake_operations = {
	.write			= uart_write,
	.write_room		= uart_write_room,
	.chars_in_buffer	= uart_chars_in_buffer,
	.flush_buffer		= uart_flush_buffer,
	.send_xchar		= uart_send_xchar,
	.stop			= uart_stop,
	.start			= uart_start,
	.throttle		= uart_throttle,
	.unthrottle		= uart_unthrottle,
	.set_termios		= uart_set_termios,
	.get_icount		= uart_get_icount,
};

const struct tty_operations fake_write_only_operations = {
	.write			= uart_write,
	.write_room		= uart_write_room,
};

/* @uart starts zeroed. It gets no device node, so only the kernel can open it. */
int fake_uart_register(struct fake_uart *uart)
{
	static const struct tty_port_operations no_operations;
	struct tty_driver *driver = tty_alloc_driver(1, TTY_DRIVER_DYNAMIC_DEV);
	int ret;

	if (IS_ERR(driver))
		return PTR_ERR(driver);

	uart->driver = driver;
	spin_lock_init(&uart->lock);
	init_completion(&uart->gate);
	complete_all(&uart->gate);
	init_completion(&uart->throttle_gate);
	complete_all(&uart->throttle_gate);
	uart->room = FAKE_UNLIMITED;
	uart->bite = FAKE_UNLIMITED;
	uart->budget = FAKE_UNLIMITED;
	tty_port_init(&uart->port);
	uart->port.ops = &no_operations;

	driver->name = "ttyKUNIT";
	driver->type = TTY_DRIVER_TYPE_SERIAL;
	driver->init_termios = tty_std_termios;
	/* So that a full ring throttles. */
	driver->init_termios.c_cflag |= CRTSCTS;
	tty_set_operations(driver, &fake_operations);
	tty_port_link_device(&uart->port, driver, 0);
	ret = tty_register_driver(driver);
	if (ret)
		tty_driver_kref_put(driver);
	return ret;
}

void fake_uart_unregister(struct fake_uart *uart)
{
	/* A closed tty lets go of its driver from a worker. */
	while (kref_read(&uart->driver->kref) > 1)
		fsleep(USEC_PER_MSEC);
	tty_unregister_driver(uart->driver);
	tty_driver_kref_put(uart->driver);
	tty_port_destroy(&uart->port);
}
