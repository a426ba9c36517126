// SPDX-License-Identifier: GPL-2.0
/*
 * A UART for tests only, whose bytes take their time: ttyW0 is wired to ttyW1.
 * Each starts as the PL011 of a Raspberry Pi. Under /sys/kernel/debug/paced_uart:
 *
 *   bus          1: each port hears itself too, and bytes that overlap are garbled
 *   record       takes what has happened, as struct wire_event
 *   play         sends these to a port at their times, with no process to be late
 *   rx_dma       a write makes both ports show a DMA channel for receiving
 *   reset        a write restores the defaults, and empties the record and the player
 *   0/, 1/       the fields of struct chip, and the type and fifosize that the port claims
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "driver.h"

#define PL011_FIFO		16
#define PL011_TIMEOUT_BITS	32
/* As the DMA engine names it. */
#define RX_DMA_LINK		"dma:rx"

static struct dentry *directory;

static void set_defaults(void)
{
	unsigned int line;

	for (line = 0; line < CHIPS; line++) {
		struct chip *chip = &wire.chips[line];

		chip->rx_fifo = PL011_FIFO;
		chip->rx_level = PL011_FIFO / 2;
		chip->rx_timeout_bits = PL011_TIMEOUT_BITS;
		chip->rx_period_us = 0;
		chip->tx_fifo = PL011_FIFO;
		paced_ports[line].type = PORT_AMBA;
		paced_ports[line].fifosize = PL011_FIFO;
	}
	wire.bus = false;
	wire.player.busy = false;
	kfifo_reset(&wire.timetable);
	kfifo_reset(&wire.record);
}

static ssize_t reset_write(struct file *file, const char __user *from, size_t size, loff_t *at)
{
	unsigned long flags = paced_enter();

	set_defaults();
	paced_leave(flags);
	sysfs_remove_link(&paced_ports[0].dev->kobj, RX_DMA_LINK);
	return size;
}

static ssize_t rx_dma_write(struct file *file, const char __user *from, size_t size, loff_t *at)
{
	struct kobject *uart = &paced_ports[0].dev->kobj;

	return sysfs_create_link_nowarn(uart, uart, RX_DMA_LINK) ?: size;
}

static ssize_t record_read(struct file *file, char __user *to, size_t size, loff_t *at)
{
	struct wire_event event;
	size_t done;

	for (done = 0; size - done >= sizeof(event); done += sizeof(event)) {
		unsigned long flags = paced_enter();
		bool got = kfifo_get(&wire.record, &event);

		paced_leave(flags);
		if (!got)
			break;
		if (copy_to_user(to + done, &event, sizeof(event)))
			return -EFAULT;
	}
	return done;
}

static ssize_t play_write(struct file *file, const char __user *from, size_t size, loff_t *at)
{
	struct wire_event event;
	size_t done;

	if (size % sizeof(event))
		return -EINVAL;
	for (done = 0; done < size; done += sizeof(event)) {
		unsigned long flags;
		bool fits;

		if (copy_from_user(&event, from + done, sizeof(event)))
			return -EFAULT;
		if (event.port >= CHIPS || event.kind > WIRE_BREAK)
			return -EINVAL;
		flags = paced_enter();
		fits = kfifo_put(&wire.timetable, event);
		paced_leave(flags);
		if (!fits)
			return -ENOSPC;
	}
	return done;
}

static const struct file_operations reset_fops = { .owner = THIS_MODULE, .write = reset_write };
static const struct file_operations rx_dma_fops = { .owner = THIS_MODULE, .write = rx_dma_write };
static const struct file_operations record_fops = { .owner = THIS_MODULE, .read = record_read };
static const struct file_operations play_fops = { .owner = THIS_MODULE, .write = play_write };

static void add_port_controls(const char *name, struct chip *chip, struct uart_port *port)
{
	struct dentry *parent = debugfs_create_dir(name, directory);

	debugfs_create_u32("rx_fifo", 0600, parent, &chip->rx_fifo);
	debugfs_create_u32("rx_level", 0600, parent, &chip->rx_level);
	debugfs_create_u32("rx_timeout_bits", 0600, parent, &chip->rx_timeout_bits);
	debugfs_create_u32("rx_period_us", 0600, parent, &chip->rx_period_us);
	debugfs_create_u32("tx_fifo", 0600, parent, &chip->tx_fifo);
	debugfs_create_u32("type", 0600, parent, &port->type);
	debugfs_create_u32("fifosize", 0600, parent, &port->fifosize);
}

static int __init paced_uart_init(void)
{
	int ret = wire_init();

	if (!ret) {
		set_defaults();
		ret = paced_driver_init();
	}
	if (ret) {
		wire_exit();
		return ret;
	}
	directory = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_u32("bus", 0600, directory, &wire.bus);
	debugfs_create_file("record", 0400, directory, NULL, &record_fops);
	debugfs_create_file("play", 0200, directory, NULL, &play_fops);
	debugfs_create_file("rx_dma", 0200, directory, NULL, &rx_dma_fops);
	debugfs_create_file("reset", 0200, directory, NULL, &reset_fops);
	add_port_controls("0", &wire.chips[0], &paced_ports[0]);
	add_port_controls("1", &wire.chips[1], &paced_ports[1]);
	return 0;
}
module_init(paced_uart_init);

static void __exit paced_uart_exit(void)
{
	debugfs_remove(directory);
	paced_driver_exit();
	wire_exit();
}
module_exit(paced_uart_exit);

MODULE_DESCRIPTION("A pair of UARTs with a real line speed, for n_ring's tests");
MODULE_LICENSE("GPL");
