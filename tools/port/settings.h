/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that a command line asks for, and putting them on a port. */
#ifndef RINGCTL_SETTINGS_H
#define RINGCTL_SETTINGS_H

#include <linux/n_ring.h>

#include "port/port.h"
#include "text/units.h"

enum {
	CHANGE_RING_SIZE	= 1 << 0,
	CHANGE_VTIME_UNIT	= 1 << 1,
	CHANGE_FRAME_GAP	= 1 << 2,
	CHANGE_RETYPE		= 1 << 3,
	CHANGE_OWN_ECHO		= 1 << 4,
	CHANGE_FRAME_BREAK	= 1 << 5,
	CHANGE_DATAGRAM		= 1 << 6,
	CHANGE_DISCARD		= 1 << 7,
	CHANGE_TURNAROUND	= 1 << 8,
	CHANGE_OUTPUT_DELAY	= 1 << 9,
	CHANGE_LINE_DELAY	= 1 << 10,
	CHANGE_RX_BATCH		= 1 << 11,
	CHANGE_RX_LATENCY	= 1 << 12,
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
 * struct setting - one option, and its part of struct n_ring_settings
 * @option: as it is typed
 * @key: in JSON
 * @change: its CHANGE_*
 * @offset: of its number, unless it has a @flag
 * @least: the smallest that the number can be, apart from 0
 * @most: the largest
 * @examples: of its values, for messages
 * @on: the value that sets @flag
 * @off: the value that clears @flag or the number; NULL if it takes no 0
 * @flag: its bit, if it is only on or off
 * @other_flag: the bit that says "off", or "modbus" in place of a number
 */
struct setting {
	const char *option;
	const char *key;
	unsigned int change;
	size_t offset;
	uint32_t least, most;
	const char *examples;
	const char *on, *off;
	unsigned int flag, other_flag;
};

/* Oldest first. Ends with one that has no option. */
extern const struct setting all_settings[];

#define for_each_setting(setting) \
	for (const struct setting *setting = all_settings; setting->option; setting++)

bool setting_is_given(const struct setting *setting, const struct n_ring_settings *settings);
struct quantity setting_format(const struct setting *setting, const struct n_ring_settings *settings);
bool settings_make_frames(const struct n_ring_settings *settings);
struct n_ring_settings settings_in_effect(const struct n_ring_terminal *terminal);
void settings_print_json(const struct n_ring_settings *settings);

unsigned int modbus_gap_us(const struct line_format *line);
enum status changes_parse(struct changes *changes, unsigned int which, const char *text);
void changes_lay_over(const struct changes *changes, struct n_ring_settings *settings);
enum status changes_resolve_for(struct changes *changes, const struct port *port,
				const struct line_format *line);
enum status changes_resolve(struct changes *changes, const struct port *port);
enum status changes_apply(const struct changes *changes, const struct port *port);

enum status settings_get(const struct port *port, struct n_ring_settings *settings);
enum status settings_set(const struct port *port, const struct n_ring_settings *settings);
const char *settings_newest_option(const struct n_ring_settings *settings);
enum status settings_explain_refusal(const struct port *port,
				     const struct n_ring_settings *settings);

#endif
