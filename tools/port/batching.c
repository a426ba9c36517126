// SPDX-License-Identifier: GPL-2.0
/* Judges a FIFO trigger level or a USB latency timer against a frame gap. */
#include <stdio.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "port/batching.h"
#include "text/units.h"

/* A 16550 gives up waiting for its trigger level after this much silence. */
#define FIFO_TIMEOUT_CHARACTERS	4
/* What the host's polling and its kernel add to an adapter's timer. */
#define USB_MARGIN_MS		2

struct attribute {
	char path[64];
};

static struct attribute attribute_of(const struct port *port, const char *name)
{
	struct attribute attribute;

	snprintf(attribute.path, sizeof(attribute.path), "/sys/dev/char/%u:%u/%s",
		 major(port->device), minor(port->device), name);
	return attribute;
}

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
	return batching_read(attribute_of(port, name).path);
}

static bool write_trigger(const struct port *port, unsigned int level)
{
	return batching_write(attribute_of(port, FIFO_TRIGGER).path, level);
}

/* A pty has a speed in its termios too, but no wire. */
static bool has_wire(const struct port *port)
{
	return !access(attribute_of(port, "device").path, F_OK);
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

/* Says what in the hardware would cut frames short, and how to put it right. */
void batching_warn_for(const struct port *port, const struct line_format *line,
		       unsigned int gap_us)
{
	struct attribute trigger = attribute_of(port, FIFO_TRIGGER);
	unsigned int level, latency_ms;

	if (!gap_us || !line->baud || !has_wire(port))
		return;

	if (gap_us <= line_time_us(line, 1))
		note("warning: one character takes %s on %s, so a gap of %s makes each a frame; use a longer gap",
		     format_time(line_time_us(line, 1)).text, port->path,
		     format_time(gap_us).text);

	level = read_attribute(port, FIFO_TRIGGER);
	if (batching_trigger_defeats(line, level, gap_us))
		note("warning: the FIFO of %s hands over %u bytes at a time, up to %s apart, which will cut frames; as root: echo 1 > %s",
		     port->path, level, format_time(fifo_silence_us(line, level)).text,
		     trigger.path);

	latency_ms = read_attribute(port, USB_LATENCY_MS);
	if (batching_latency_defeats(latency_ms, gap_us))
		note("warning: the USB adapter of %s holds bytes for up to %ums, which will cut frames; as root: echo 1 > %s",
		     port->path, latency_ms, attribute_of(port, USB_LATENCY_MS).path);
}

/* The same for an open port, as it is now. */
void batching_warn(const struct port *port, unsigned int gap_us)
{
	struct line_format line;

	if (gap_us && get_wire(port, &line))
		batching_warn_for(port, &line, gap_us);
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

	note("%s: lowered " FIFO_TRIGGER " from %u, which would cut frames, to %u", port->path,
	     level, read_attribute(port, FIFO_TRIGGER));
	return level;
}

void batching_restore_trigger(const struct port *port, unsigned int level)
{
	if (level)
		write_trigger(port, level);
}
