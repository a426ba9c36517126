// SPDX-License-Identifier: GPL-2.0
/* Checks each setting as it is typed, and explains the module's refusals. */
#include <errno.h>
#include <stdio.h>
#include <strings.h>

#include "port/control.h"
#include "port/settings.h"
#include "text/json.h"
#include "text/units.h"

/* Modbus over Serial Line, 2.5.1.1: 3.5 characters, but fixed at high speeds. */
#define MODBUS_GAP_HALF_CHARACTERS	7
#define MODBUS_FIXED_GAP_ABOVE_BAUD	19200
#define MODBUS_FIXED_GAP_US		1750

const struct toggle toggles[] = {
	{ "retype", "retype", "on", "off", CHANGE_RETYPE, N_RING_RETYPE },
	{ "own-echo", "drop_own_echo", "drop", "keep", CHANGE_OWN_ECHO, N_RING_DROP_OWN_ECHO },
	{ "frame-break", "frame_break", "on", "off", CHANGE_FRAME_BREAK, N_RING_BREAK_STARTS_FRAME },
	{ "datagram", "datagram", "on", "off", CHANGE_DATAGRAM, N_RING_DATAGRAM },
	{ }
};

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

static enum status parse_ring_size(struct changes *changes, const char *text)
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

static enum status parse_vtime_unit(struct changes *changes, const char *text)
{
	return parse_time_within("--vtime-unit", text, "500us, 1ms or 0.1s",
				 N_RING_VTIME_UNIT_MIN_US, N_RING_VTIME_UNIT_MAX_US,
				 &changes->values.vtime_unit_us);
}

static enum status parse_frame_gap(struct changes *changes, const char *text)
{
	uint64_t us;

	changes->values.frame_gap_us = 0;
	changes->modbus_gap = !strcasecmp(text, "modbus");
	if (changes->modbus_gap || means_off(text) || (parse_time(text, &us) && !us))
		return STATUS_OK;
	return parse_time_within("--frame-gap", text, "500us, 1.75ms, modbus or off",
				 N_RING_FRAME_GAP_MIN_US, N_RING_FRAME_GAP_MAX_US,
				 &changes->values.frame_gap_us);
}

static enum status parse_toggle(struct changes *changes, const struct toggle *toggle,
				const char *text)
{
	/* "--own-echo on" could mean either thing. */
	if (!strcasecmp(text, toggle->on) || (means_on(toggle->on) && means_on(text)))
		changes->values.flags |= toggle->flag;
	else if (!strcasecmp(text, toggle->off) || means_off(text))
		changes->values.flags &= ~toggle->flag;
	else
		return fail(STATUS_USAGE, "--%s: '%s' is neither %s nor %s", toggle->name, text,
			    toggle->on, toggle->off);
	return STATUS_OK;
}

/* @which is one CHANGE_*. */
enum status changes_parse(struct changes *changes, unsigned int which, const char *text)
{
	const struct toggle *toggle = toggles;

	changes->given |= which;
	switch (which) {
	case CHANGE_RING_SIZE:
		return parse_ring_size(changes, text);
	case CHANGE_VTIME_UNIT:
		return parse_vtime_unit(changes, text);
	case CHANGE_FRAME_GAP:
		return parse_frame_gap(changes, text);
	default:
		while (toggle->change != which)
			toggle++;
		return parse_toggle(changes, toggle, text);
	}
}

/* The speed is not 0. */
static unsigned int modbus_gap_us(const struct line_format *line)
{
	if (line->baud > MODBUS_FIXED_GAP_ABOVE_BAUD)
		return MODBUS_FIXED_GAP_US;
	return (line_time_us(line, MODBUS_GAP_HALF_CHARACTERS) + 1) / 2;
}

/* Works out "modbus" from @line, the speed and format of @port. */
enum status changes_resolve_for(struct changes *changes, const struct port *port,
				const struct line_format *line)
{
	if (!changes->modbus_gap)
		return STATUS_OK;
	if (!line->baud)
		return fail(STATUS_FAILED,
			    "%s has no speed to work the Modbus gap out from; set one: stty -F %s 19200",
			    port->path, port->path);

	changes->values.frame_gap_us = modbus_gap_us(line);
	changes->modbus_gap = false;
	return STATUS_OK;
}

/* The same for an open port, as it is now. */
enum status changes_resolve(struct changes *changes, const struct port *port)
{
	struct line_format line;

	if (!changes->modbus_gap)
		return STATUS_OK;
	return port_get_line_format(port, &line) ?: changes_resolve_for(changes, port, &line);
}

void changes_lay_over(const struct changes *changes, struct n_ring_settings *settings)
{
	if (changes->given & CHANGE_RING_SIZE)
		settings->ring_size = changes->values.ring_size;
	if (changes->given & CHANGE_VTIME_UNIT)
		settings->vtime_unit_us = changes->values.vtime_unit_us;
	if (changes->given & CHANGE_FRAME_GAP)
		settings->frame_gap_us = changes->values.frame_gap_us;
	for (const struct toggle *toggle = toggles; toggle->name; toggle++)
		if (changes->given & toggle->change)
			settings->flags = (settings->flags & ~toggle->flag) |
					  (changes->values.flags & toggle->flag);
}

enum status changes_apply(const struct changes *changes, const struct port *port)
{
	struct n_ring_settings settings;
	enum status status;

	status = settings_get(port, &settings);
	if (status)
		return status;

	changes_lay_over(changes, &settings);
	return settings_set(port, &settings);
}

enum status settings_get(const struct port *port, struct n_ring_settings *settings)
{
	if (port_query(port, N_RING_GET_SETTINGS, settings))
		return port_fail_query(port, "read the settings");
	return STATUS_OK;
}

/* Explains errno if it is the module's objection to @settings; otherwise STATUS_OK. */
enum status settings_explain_refusal(const struct port *port,
				     const struct n_ring_settings *settings)
{
	struct quantity size = format_size(settings->ring_size);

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
		return fail(STATUS_FAILED,
			    "the kernel has no memory for these settings; free some, and try again");
	case EINVAL:
		/* Every value was checked, so the module does not know one of the flags. */
		if (settings->flags & ~N_RING_RETYPE)
			return control_fail_old_module("--own-echo, --frame-break or --datagram");
		return STATUS_OK;
	default:
		return STATUS_OK;
	}
}

enum status settings_set(const struct port *port, const struct n_ring_settings *settings)
{
	if (!ioctl(port->fd, N_RING_SET_SETTINGS, settings))
		return STATUS_OK;
	return settings_explain_refusal(port, settings) ?: port_fail(port, "change the settings");
}

void settings_print_json(const struct n_ring_settings *settings)
{
	printf("{\"ring_size\": %u, \"vtime_unit_us\": %u, \"frame_gap_us\": %u",
	       settings->ring_size, settings->vtime_unit_us, settings->frame_gap_us);
	for (const struct toggle *toggle = toggles; toggle->name; toggle++)
		printf(", \"%s\": %s", toggle->key, json_bool(settings->flags & toggle->flag));
	putchar('}');
}
