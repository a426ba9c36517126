// SPDX-License-Identifier: GPL-2.0
/* Bytes that n_tty loses or invents. */
#include <sys/io.h>

#include <linux/serial.h>
#include <linux/serial_reg.h>

#include "differences.h"

#define FIFO_SIZE	16

PORT_FIXTURE(extproc, without_echo);

TEST_F(extproc, eof_after_other_input_is_data)
{
	port_stty(PORT, "extproc");
	for (size_t len = 63; len <= 129; len++) {
		struct bytes input = join(bytes_text(len), BYTES(EOT));

		port_type(PORT, input);
		EXPECT_TRUE(port_reads(PORT, 4096, input));
	}
}

PORT_FIXTURE(echoprt, as_opened);

TEST_F(echoprt, then_lnext_sends_no_stale_echo)
{
	port_stty(PORT, "-echoctl echoprt");
	TYPE(PORT, "ab" ERASE);
	TYPE(PORT, LNEXT);
	PRINT(PORT, "output");
	EXPECT_SCREEN(PORT, "ab\\b/output");
}

/* Loops @text back inside the emulated 16550 while its driver hears nothing. */
static void overrun_fifo(struct port *port, struct bytes text)
{
	struct serial_struct uart;
	unsigned char interrupts, modem;

	MUST(ioctl(port->fd, TIOCGSERIAL, &uart));
	MUST(ioperm(uart.port, UART_SCR + 1, 1));
	interrupts = inb(uart.port + UART_IER);
	modem = inb(uart.port + UART_MCR);
	outb(0, uart.port + UART_IER);
	outb(modem | UART_MCR_LOOP, uart.port + UART_MCR);
	for (size_t i = 0; i < text.len; i++)
		outb(text.data[i], uart.port + UART_TX);
	outb(modem, uart.port + UART_MCR);
	outb(interrupts, uart.port + UART_IER);
}

PORT_FIXTURE_ON(overrun, without_echo, uart, PORT_UART);

TEST_F(overrun, stores_no_nul_in_raw_mode)
{
	port_stty(PORT, "raw");
	overrun_fifo(PORT, bytes_text(2 * FIFO_SIZE));
	EXPECT_TRUE(EVENTUALLY(port_readable(PORT) >= FIFO_SIZE));
	EXPECT_INPUT(PORT, bytes_text(FIFO_SIZE));
	EXPECT_COUNTER(PORT, overruns, 1);
}

TEST_HARNESS_MAIN
