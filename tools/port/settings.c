// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <strings.h>

#include "port/settings.h"
#include "text/units.h"

/* Modbus over Serial Line, 2.5.1.1: 3.5 characters, but fixed at high speeds. */
#define MODBUS_GAP_HALF_CHARACTERS	7
#define MODBUS_FIXED_GAP_ABOVE_BAUD	19200
#define MODBUS_FIXED_GAP_US		1750

static bool means_on(const char *text)
{
	return !strcasecmp(text, "on") || !strcasecmp(text, "yes") ||
	       !strcasecmp(text, "true") || !strcasecmp(text, "1");
}

static bool means_off(const char *text)
{
	return !strcasecmp(text, "off") || !strcasecmp(text, "no") ||
	       !strcasecmp(text, "false") || !strcasecmp(text, "0");
}

enum status changes_parse_ring_size(struct changes *changes, const char *text)
{
	uint64_t size, below = N_RING_SIZE_MIN;

	if (!parse_size(text, &size))
		return fail(STATUS_USAGE,
			    "--ring-size: '%s' is not a size; write it like 65536, 64k or 1MiB",
			    text);
	if (size < N_RING_SIZE_MIN || size > N_RING_SIZE_MAX)
		return fail(STATUS_USAGE, "--ring-size: %s is out of range; use %s to %s", text,
			    format_size(N_RING_SIZE_MIN).text, format_size(N_RING_SIZE_MAX).text);

	while (below * 2 <= size)
		below *= 2;
	if (size != below)
		return fail(STATUS_USAGE, "--ring-size: %s is not a power of two; use %s or %s",
			    text, format_size(below).text, format_size(below * 2).text);

	changes->values.ring_size = size;
	changes->given |= CHANGE_RING_SIZE;
	return STATUS_OK;
}

static enum status parse_time_within(const char *option, const char *text, const char *examples,
				     uint32_t least, uint32_t most, __u32 *value)
{
	uint64_t us;

	if (!parse_time(text, &us))
		return fail(STATUS_USAGE,
			    "%s: '%s' is not a time with a unit, in whole microseconds; write %s",
			    option, text, examples);
	if (us < least || us > most)
		return fail(STATUS_USAGE, "%s: %s is out of range; use %s to %s", option, text,
			    format_time(least).text, format_time(most).text);
	*value = us;
	return STATUS_OK;
}

enum status changes_parse_vtime_unit(struct changes *changes, const char *text)
{
	changes->given |= CHANGE_VTIME_UNIT;
	return parse_time_within("--vtime-unit", text, "500us, 1ms or 0.1s",
				 N_RING_VTIME_UNIT_MIN_US, N_RING_VTIME_UNIT_MAX_US,
				 &changes->values.vtime_unit_us);
}

enum status changes_parse_frame_gap(struct changes *changes, const char *text)
{
	uint64_t us;

	changes->given |= CHANGE_FRAME_GAP;
	changes->values.frame_gap_us = 0;
	changes->modbus_gap = !strcasecmp(text, "modbus");
	if (changes->modbus_gap || means_off(text) || (parse_time(text, &us) && !us))
		return STATUS_OK;
	return parse_time_within("--frame-gap", text, "500us, 1.75ms, modbus or off",
				 N_RING_FRAME_GAP_MIN_US, N_RING_FRAME_GAP_MAX_US,
				 &changes->values.frame_gap_us);
}

enum status changes_parse_retype(struct changes *changes, const char *text)
{
	if (!means_on(text) && !means_off(text))
		return fail(STATUS_USAGE, "--retype: '%s' is neither on nor off", text);

	changes->values.flags = means_on(text) ? N_RING_RETYPE : 0;
	changes->given |= CHANGE_RETYPE;
	return STATUS_OK;
}

/* Works out "modbus" from the speed and format that the port has now. */
enum status changes_resolve(struct changes *changes, const struct port *port)
{
	struct line_format line;
	enum status status;

	if (!changes->modbus_gap)
		return STATUS_OK;

	status = port_get_line_format(port, &line);
	if (status)
		return status;
	if (!line.baud)
		return fail(STATUS_FAILED,
			    "%s has no speed to work the Modbus gap out from; set one: stty -F %s 19200",
			    port->path, port->path);

	if (line.baud > MODBUS_FIXED_GAP_ABOVE_BAUD)
		changes->values.frame_gap_us = MODBUS_FIXED_GAP_US;
	else
		changes->values.frame_gap_us =
			(line_time_us(&line, MODBUS_GAP_HALF_CHARACTERS) + 1) / 2;
	changes->modbus_gap = false;
	return STATUS_OK;
}

enum status changes_apply(const struct changes *changes, const struct port *port)
{
	struct n_ring_settings settings;
	enum status status;

	status = settings_get(port, &settings);
	if (status)
		return status;

	if (changes->given & CHANGE_RING_SIZE)
		settings.ring_size = changes->values.ring_size;
	if (changes->given & CHANGE_VTIME_UNIT)
		settings.vtime_unit_us = changes->values.vtime_unit_us;
	if (changes->given & CHANGE_FRAME_GAP)
		settings.frame_gap_us = changes->values.frame_gap_us;
	if (changes->given & CHANGE_RETYPE)
		settings.flags = (settings.flags & ~N_RING_RETYPE) |
				 (changes->values.flags & N_RING_RETYPE);
	return settings_set(port, &settings);
}

enum status settings_get(const struct port *port, struct n_ring_settings *settings)
{
	if (port_query(port, N_RING_GET_SETTINGS, settings))
		return port_fail(port, "read the settings");
	return STATUS_OK;
}

enum status settings_set(const struct port *port, const struct n_ring_settings *settings)
{
	struct quantity size = format_size(settings->ring_size);

	if (!ioctl(port->fd, N_RING_SET_SETTINGS, settings))
		return STATUS_OK;

	switch (errno) {
	case EPERM:
		return fail(STATUS_NO_PERMISSION,
			    "a ring of %s needs CAP_SYS_RESOURCE; run as root, or ask for %s or less",
			    size.text, format_size(N_RING_SIZE_UNPRIVILEGED).text);
	case EBUSY:
		return fail(STATUS_BUSY,
			    "more input waits on %s than a ring of %s holds; read it first, or ask for a larger ring",
			    port->path, size.text);
	case ENOMEM:
		return fail(STATUS_FAILED, "no memory for a ring of %s; ask for a smaller one",
			    size.text);
	default:
		return port_fail(port, "change the settings");
	}
}
