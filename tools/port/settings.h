/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that a command line asks for, and putting them on a port. */
#ifndef RINGCTL_SETTINGS_H
#define RINGCTL_SETTINGS_H

#include <linux/n_ring.h>

#include "port/port.h"

enum {
	CHANGE_RING_SIZE	= 1 << 0,
	CHANGE_VTIME_UNIT	= 1 << 1,
	CHANGE_FRAME_GAP	= 1 << 2,
	CHANGE_RETYPE		= 1 << 3,
};

/**
 * struct changes - some settings, to be laid over those that a port has
 * @given: CHANGE_* for each member of @values that counts
 * @values: the new values
 * @modbus_gap: the frame gap waits for changes_resolve() to work it out
 */
struct changes {
	unsigned int given;
	struct n_ring_settings values;
	bool modbus_gap;
};

enum status changes_parse_ring_size(struct changes *changes, const char *text);
enum status changes_parse_vtime_unit(struct changes *changes, const char *text);
enum status changes_parse_frame_gap(struct changes *changes, const char *text);
enum status changes_parse_retype(struct changes *changes, const char *text);

enum status changes_resolve(struct changes *changes, const struct port *port);
enum status changes_apply(const struct changes *changes, const struct port *port);

enum status settings_get(const struct port *port, struct n_ring_settings *settings);
enum status settings_set(const struct port *port, const struct n_ring_settings *settings);

#endif
