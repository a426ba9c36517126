// SPDX-License-Identifier: GPL-2.0
/* Judges a FIFO or a USB adapter's timer against a frame gap, by the module's own table. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "port/batching.h"
#include "port/sysfs.h"
#include "text/units.h"

#include "../../src/core/drivers.h"

/* A 16550 gives up waiting for its trigger level after this much silence. */
#define FIFO_TIMEOUT_CHARACTERS	4
/* What the host's polling and its kernel add to an adapter's timer. */
#define USB_MARGIN_MS		2

/* 0 if there is no such attribute. */
unsigned int batching_read(const char *path)
{
	FILE *file = fopen(path, "re");
	unsigned int value;

	if (!file)
		return 0;
	if (fscanf(file, "%u", &value) != 1)
		value = 0;
	fclose(file);
	return value;
}

bool batching_write(const char *path, unsigned int value)
{
	FILE *file = fopen(path, "we");

	if (!file)
		return false;
	fprintf(file, "%u\n", value);
	return !fclose(file);
}

static unsigned int read_attribute(const struct port *port, const char *name)
{
	return batching_read(sysfs_attribute(port->device, name).path);
}

static bool write_trigger(const struct port *port, unsigned int level)
{
	return batching_write(sysfs_attribute(port->device, FIFO_TRIGGER).path, level);
}

/* A pty has a speed in its termios too, but no wire. */
static bool has_wire(const struct port *port)
{
	return !access(sysfs_attribute(port->device, "device").path, F_OK);
}

static bool get_wire(const struct port *port, struct line_format *line)
{
	return has_wire(port) && !port_get_line_format(port, line) && line->baud;
}

/*
 * The longest silence that the FIFO puts inside an unbroken burst: the burst
 * ends one byte short of the trigger level, and those bytes wait for the timeout.
 */
static uint64_t fifo_silence_us(const struct line_format *line, unsigned int level)
{
	return line_time_us(line, level - 1 + FIFO_TIMEOUT_CHARACTERS);
}

bool batching_trigger_defeats(const struct line_format *line, unsigned int level,
			      unsigned int gap_us)
{
	return level > 1 && fifo_silence_us(line, level) >= gap_us;
}

bool batching_latency_defeats(unsigned int latency_ms, unsigned int gap_us)
{
	return latency_ms > 1 && (latency_ms + USB_MARGIN_MS) * 1000ULL > gap_us;
}

static bool has_attribute(const struct port *port, const char *name)
{
	return !access(sysfs_attribute(port->device, name).path, F_OK);
}

static void read_usb_driver(const struct port *port, struct nring_hardware *hardware)
{
	char link[PATH_MAX] = "";

	if (readlink(sysfs_attribute(port->device, "device/driver").path, link, sizeof(link) - 1) < 0)
		return;
	if (strstr(link, "/bus/usb"))
		snprintf(hardware->usb_driver, sizeof(hardware->usb_driver), "%.*s",
			 (int)sizeof(hardware->usb_driver) - 1, last_part(link));
}

static struct nring_hardware hardware_of(const struct port *port, const struct line_format *line)
{
	struct nring_hardware hardware = {
		.latency_timer = read_attribute(port, USB_LATENCY_MS),
		.type = read_attribute(port, "type"),
		.xmit_fifo_size = read_attribute(port, "xmit_fifo_size"),
		.rx_trig_bytes = read_attribute(port, FIFO_TRIGGER),
		/* From Linux 6.5 two devices lie between a tty and its UART. */
		.rx_dma = has_attribute(port, "device/dma:rx") ||
			  has_attribute(port, "device/../../dma:rx"),
	};

	read_usb_driver(port, &hardware);
	if (hardware.type == PORT_16550A && line->baud < SLOWEST_FIFO_BAUD)
		hardware.rx_trig_bytes = 1;
	return hardware;
}

static struct nring_batching batching_of(const struct nring_hardware *hardware,
					 const struct n_ring_settings *settings)
{
	return nring_batching_of(hardware, settings->rx_batch, settings->rx_latency_us);
}

/* The shortest silence that is sure to end a frame, or 0 if none does. @port may be closed. */
unsigned int batching_shortest_gap_us(const struct port *port, const struct line_format *line,
				      const struct n_ring_settings *settings)
{
	struct nring_hardware hardware = hardware_of(port, line);
	struct nring_batching batching = batching_of(&hardware, settings);
	struct nring_timing timing = nring_timing_of(&batching, line->baud, line->bits_per_character);
	uint64_t ns = nring_timing_shortest_gap_ns(&timing, settings->frame_gap_us * 1000ULL);

	if (!settings->frame_gap_us)
		return 0;
	return ns / 1000 < UINT_MAX ? (ns + 999) / 1000 : UINT_MAX;
}

static void warn_of_cause(const struct port *port, const struct nring_hardware *hardware,
			  const struct nring_batching *batching, const char *limit)
{
	if (hardware->latency_timer > 1)
		note("%s: its adapter holds bytes for up to %ums; as root: echo 1 > %s", limit,
		     hardware->latency_timer, sysfs_attribute(port->device, USB_LATENCY_MS).path);
	else if (hardware->rx_trig_bytes > 1 && batching->bytes == hardware->rx_trig_bytes)
		note("%s: its FIFO hands over %u bytes at a time; as root: echo 1 > %s", limit,
		     batching->bytes, sysfs_attribute(port->device, FIFO_TRIGGER).path);
	else if (batching->bytes > 1 && !batching->exact)
		note("%s: it may hand over up to %u bytes at a time; if you know better, give --rx-batch",
		     limit, batching->bytes);
	else if (batching->bytes > 1)
		note("%s: it hands over %u bytes at a time", limit, batching->bytes);
	else
		note("%s: it holds bytes for up to %s", limit, format_time(batching->latency_us).text);
}

/* For hardware that holds nothing back, or that is not known. */
void batching_warn_of_short_gap(const char *label, const struct line_format *line,
				unsigned int gap_us)
{
	if (gap_us <= line_time_us(line, 1))
		note("warning: one character takes %s on %s, so a gap of %s makes each a frame; use a longer gap",
		     format_time(line_time_us(line, 1)).text, label, format_time(gap_us).text);
}

/* Says if the hardware cannot tell the gap that @settings ask for, why, and what can be done. */
void batching_warn_about(const struct port *port, const struct line_format *line,
			 const struct n_ring_settings *settings)
{
	unsigned int gap_us = settings->frame_gap_us, shortest_us;
	struct nring_hardware hardware;
	struct nring_batching batching;
	char limit[PATH_MAX + 256];

	if (!gap_us || !line->baud || !has_wire(port))
		return;
	hardware = hardware_of(port, line);
	batching = batching_of(&hardware, settings);
	shortest_us = batching_shortest_gap_us(port, line, settings);

	if (shortest_us > gap_us) {
		snprintf(limit, sizeof(limit),
			 "warning: at %u baud %s is sure to tell only a silence of %s, not %s, so closer frames may be joined",
			 line->baud, port->path, format_time(shortest_us).text, format_time(gap_us).text);
		warn_of_cause(port, &hardware, &batching, limit);
	}
	if (batching.bytes <= 1 && !batching.latency_us)
		batching_warn_of_short_gap(port->path, line, gap_us);
}

/*
 * Lowers a trigger level that defeats the gap, and returns what it was; 0 if it
 * is left alone. The driver empties the FIFOs to do it: not for a port in use.
 */
unsigned int batching_lower_trigger(const struct port *port, unsigned int gap_us)
{
	unsigned int level = read_attribute(port, FIFO_TRIGGER);
	struct line_format line;

	if (!gap_us || !get_wire(port, &line) || !batching_trigger_defeats(&line, level, gap_us) ||
	    !write_trigger(port, 1))
		return 0;

	note("%s: lowered " FIFO_TRIGGER " from %u, which would join frames, to %u", port->path,
	     level, read_attribute(port, FIFO_TRIGGER));
	return level;
}

void batching_restore_trigger(const struct port *port, unsigned int level)
{
	if (level)
		write_trigger(port, level);
}
