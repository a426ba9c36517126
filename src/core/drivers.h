/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How each driver's hardware gathers input before it reports it, from the
 * drivers' source in Linux 6.12. ringctl includes this too.
 */
#ifndef NRING_DRIVERS_H
#define NRING_DRIVERS_H

#include <linux/serial_core.h>

#include "timing.h"

/**
 * struct nring_hardware - what sysfs shows of a serial port; 0 where it shows nothing
 * @usb_driver: the name of a USB adapter's driver, or ""
 * @latency_timer: the adapter's, in milliseconds
 * @type: a UART's PORT_* number
 * @xmit_fifo_size: as in sysfs
 * @rx_trig_bytes: as in sysfs
 * @rx_dma: it has a DMA channel named "rx"
 */
struct nring_hardware {
	char usb_driver[16];
	__u32 latency_timer;
	__u32 type;
	__u32 xmit_fifo_size;
	__u32 rx_trig_bytes;
	bool rx_dma;
};

/* A host asks a full-speed device for input this often. */
#define NRING_USB_FRAME_US	1000
/* The buffer of the 8250's and the PL011's DMA. */
#define NRING_DMA_BYTES		4096

static inline struct nring_batching nring_usb_batching(const struct nring_hardware *hardware)
{
	/* These drivers know of no timer, so go by what one transfer can hold. */
	static const struct {
		const char *driver;
		__u32 bytes;
	} transfers[] = { { "ch341-uart", 32 }, { "cp210x", 256 }, { "pl2303", 256 } };
	struct nring_batching batching = {
		.bytes = 1,
		.latency_us = hardware->latency_timer * 1000 + NRING_USB_FRAME_US,
		.timeout_characters = 4,
	};
	unsigned int i;

	for (i = 0; i < sizeof(transfers) / sizeof(*transfers); i++)
		if (!strcmp(hardware->usb_driver, transfers[i].driver))
			batching.bytes = transfers[i].bytes;
	return batching;
}

static inline struct nring_batching nring_uart_batching(const struct nring_hardware *hardware)
{
	struct nring_batching batching = { .timeout_characters = 4, .exact = true };
	__u32 fifo = hardware->xmit_fifo_size, dma = NRING_DMA_BYTES;

	if (hardware->rx_trig_bytes) {
		/* Without DMA, the 8250 driver empties the FIFO at interrupts for sending too. */
		batching.bytes = hardware->rx_trig_bytes;
		batching.short_is_silence = hardware->rx_dma;
	} else if (hardware->type == PORT_AMBA) {
		/* Half the FIFO. With DMA for sending, the port shows that buffer's size. */
		batching.bytes = fifo < NRING_DMA_BYTES ? fifo / 2 : 32;
		batching.exact = fifo < NRING_DMA_BYTES || hardware->rx_dma;
		batching.short_is_silence = batching.exact;
		batching.timeout_characters = 0;
		batching.timeout_bits = 32;
	} else if (hardware->type == PORT_IMX) {
		batching.bytes = 8;
		batching.short_is_silence = true;
		batching.timeout_characters = 8;
		dma = 1024;
	} else {
		/* The 8250 driver sets no level on this type. A Pi's mini UART claims it. */
		batching.bytes = hardware->type == PORT_16550 ? 1 : fifo;
		batching.exact = false;
	}
	if (hardware->rx_dma)
		batching.bytes = dma;
	return batching;
}

/* @rx_batch and @rx_latency_us are the port's settings, which overrule the driver. */
static inline struct nring_batching nring_batching_of(const struct nring_hardware *hardware,
						      __u32 rx_batch, __u32 rx_latency_us)
{
	struct nring_batching batching = *hardware->usb_driver ? nring_usb_batching(hardware) :
								 nring_uart_batching(hardware);

	if (rx_batch) {
		batching.bytes = rx_batch;
		batching.exact = true;
		/* That is DMA, and to wait for a whole buffer after each frame would be no use. */
		batching.short_is_silence |= rx_batch > NRING_FIFO_MAX;
	}
	if (rx_latency_us)
		batching.latency_us = rx_latency_us;
	/* A timer sends short batches in the midst of a burst, and before a large one is full. */
	if (batching.latency_us && batching.bytes > NRING_FIFO_MAX)
		batching.bytes = 1;
	if (batching.latency_us || batching.bytes <= 1)
		batching.short_is_silence = false;
	return batching;
}

#endif
