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
	CHANGE_OWN_ECHO		= 1 << 4,
	CHANGE_FRAME_BREAK	= 1 << 5,
	CHANGE_DATAGRAM		= 1 << 6,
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

/**
 * struct toggle - a setting that is one bit of n_ring_settings.flags
 * @name: its option, without the dashes
 * @key: its JSON key
 * @on: the value that sets the bit
 * @off: the value that clears it
 * @change: its CHANGE_*
 * @flag: the bit
 */
struct toggle {
	const char *name;
	const char *key;
	const char *on;
	const char *off;
	unsigned int change;
	unsigned int flag;
};

/* Ends with one that has no name. */
extern const struct toggle toggles[];

enum status changes_parse(struct changes *changes, unsigned int which, const char *text);
void changes_lay_over(const struct changes *changes, struct n_ring_settings *settings);
enum status changes_resolve_for(struct changes *changes, const struct port *port,
				const struct line_format *line);
enum status changes_resolve(struct changes *changes, const struct port *port);
enum status changes_apply(const struct changes *changes, const struct port *port);

enum status settings_get(const struct port *port, struct n_ring_settings *settings);
enum status settings_set(const struct port *port, const struct n_ring_settings *settings);
enum status settings_explain_refusal(const struct port *port,
				     const struct n_ring_settings *settings);
void settings_print_json(const struct n_ring_settings *settings);

#endif
