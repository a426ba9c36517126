/* SPDX-License-Identifier: GPL-2.0 */
/* Hardware that hands bytes over in batches, and so makes silences of its own. */
#ifndef RINGCTL_BATCHING_H
#define RINGCTL_BATCHING_H

#include <linux/n_ring.h>

#include "port/port.h"

/* Under a terminal's directory in sysfs. */
#define FIFO_TRIGGER		"rx_trig_bytes"
#define USB_LATENCY_MS		"device/latency_timer"
/* Below this speed the 8250 driver picks a trigger level of 1 itself. */
#define SLOWEST_FIFO_BAUD	2400

unsigned int batching_read(const char *path);
bool batching_write(const char *path, unsigned int value);
bool batching_trigger_defeats(const struct line_format *line, unsigned int level,
			      unsigned int gap_us);
bool batching_latency_defeats(unsigned int latency_ms, unsigned int gap_us);

unsigned int batching_shortest_gap_us(const struct port *port, const struct line_format *line,
				      const struct n_ring_settings *settings);
void batching_warn_of_short_gap(const char *label, const struct line_format *line,
				unsigned int gap_us);
void batching_warn_about(const struct port *port, const struct line_format *line,
			 const struct n_ring_settings *settings);
unsigned int batching_lower_trigger(const struct port *port, unsigned int gap_us);
void batching_restore_trigger(const struct port *port, unsigned int level);

#endif
