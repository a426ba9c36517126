// SPDX-License-Identifier: GPL-2.0
/* Checks each setting as it is typed, and explains the module's refusals. */
#include <errno.h>
#include <stdio.h>
#include <strings.h>

#include "port/control.h"
#include "port/settings.h"
#include "text/json.h"

/* Modbus over Serial Line, 2.5.1.1: 3.5 characters, but fixed at high speeds. */
#define MODBUS_GAP_HALF_CHARACTERS	7
#define MODBUS_FIXED_GAP_ABOVE_BAUD	19200
#define MODBUS_FIXED_GAP_US		1750

#define NUMBER(member)	#member, .offset = offsetof(struct n_ring_settings, member)
#define ON_OFF		.on = "on", .off = "off"

const struct setting all_settings[] = {
	{ "--ring-size", NUMBER(ring_size), .change = CHANGE_RING_SIZE },
	{ "--vtime-unit", NUMBER(vtime_unit_us), .change = CHANGE_VTIME_UNIT,
	  .least = N_RING_VTIME_UNIT_MIN_US, .most = N_RING_VTIME_UNIT_MAX_US,
	  .examples = "500us, 1ms or 0.1s" },
	{ "--frame-gap", NUMBER(frame_gap_us), .change = CHANGE_FRAME_GAP, .off = "off",
	  .least = N_RING_FRAME_GAP_MIN_US, .most = N_RING_FRAME_GAP_MAX_US,
	  .examples = "500us, 1.75ms, modbus or off" },
	{ "--retype", "retype", CHANGE_RETYPE, ON_OFF, .flag = N_RING_RETYPE },
	{ "--own-echo", "drop_own_echo", CHANGE_OWN_ECHO, .on = "drop", .off = "keep",
	  .flag = N_RING_DROP_OWN_ECHO },
	{ "--frame-break", "frame_break", CHANGE_FRAME_BREAK, ON_OFF,
	  .flag = N_RING_BREAK_STARTS_FRAME },
	{ "--datagram", "datagram", CHANGE_DATAGRAM, ON_OFF, .flag = N_RING_DATAGRAM },
	{ "--discard", "discard", CHANGE_DISCARD, ON_OFF, .flag = N_RING_DISCARD_ON,
	  .other_flag = N_RING_DISCARD_OFF },
	{ "--turnaround", NUMBER(turnaround_us), .change = CHANGE_TURNAROUND, .off = "off",
	  .least = 1, .most = N_RING_DELAY_MAX_US, .examples = "500us, 5ms, modbus or off",
	  .other_flag = N_RING_TURNAROUND_MODBUS },
	{ "--output-delay", NUMBER(output_delay_us), .change = CHANGE_OUTPUT_DELAY, .off = "off",
	  .least = 1, .most = N_RING_DELAY_MAX_US, .examples = "500us, 1ms or off" },
	{ "--output-line-delay", NUMBER(output_line_delay_us), .change = CHANGE_LINE_DELAY,
	  .off = "off", .least = 1, .most = N_RING_DELAY_MAX_US, .examples = "50ms, 0.1s or off" },
	{ "--rx-batch", NUMBER(rx_batch), .change = CHANGE_RX_BATCH, .off = "auto",
	  .least = 1, .most = N_RING_RX_BATCH_MAX },
	{ "--rx-latency", NUMBER(rx_latency_us), .change = CHANGE_RX_LATENCY, .off = "auto",
	  .least = 1, .most = N_RING_RX_LATENCY_MAX_US, .examples = "1ms, 16ms or auto" },
	{ }
};

static uint32_t number_of(const struct setting *setting, const struct n_ring_settings *settings)
{
	return setting->flag ? 0 : *(const __u32 *)((const char *)settings + setting->offset);
}

static uint32_t flags_of(const struct setting *setting, const struct n_ring_settings *settings)
{
	return settings->flags & (setting->flag | setting->other_flag);
}

static void store(const struct setting *setting, struct n_ring_settings *settings, uint32_t number,
		  uint32_t flags)
{
	settings->flags = (settings->flags & ~flags_of(setting, settings)) | flags;
	if (!setting->flag)
		*(__u32 *)((char *)settings + setting->offset) = number;
}

/* Whether it has anything but the zero that stands for its default. */
bool setting_is_given(const struct setting *setting, const struct n_ring_settings *settings)
{
	return number_of(setting, settings) || flags_of(setting, settings);
}

/* Its value, in a form that changes_parse() takes back. */
struct quantity setting_format(const struct setting *setting, const struct n_ring_settings *settings)
{
	uint32_t number = number_of(setting, settings);
	struct quantity value;

	if (setting->flag)
		strcpy(value.text, settings->flags & setting->flag ? setting->on : setting->off);
	else if (flags_of(setting, settings))
		strcpy(value.text, "modbus");
	else if (!number && setting->off)
		strcpy(value.text, setting->off);
	else if (setting->change == CHANGE_RX_BATCH)
		snprintf(value.text, sizeof(value.text), "%u", number);
	else
		value = setting->change == CHANGE_RING_SIZE ? format_size(number) : format_time(number);
	return value;
}

bool settings_make_frames(const struct n_ring_settings *settings)
{
	return settings->frame_gap_us || (settings->flags & N_RING_BREAK_STARTS_FRAME);
}

/* Unless it was told which, only a terminal that is attached by number discards. */
struct n_ring_settings settings_in_effect(const struct n_ring_terminal *terminal)
{
	struct n_ring_settings settings = terminal->settings;

	if (terminal->state == N_RING_STATE_ATTACHED && !(settings.flags & N_RING_DISCARD_OFF))
		settings.flags |= N_RING_DISCARD_ON;
	return settings;
}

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

static enum status parse_batch(struct changes *changes, const struct setting *setting,
			       const char *text)
{
	uint64_t bytes = 0;

	if (strcasecmp(text, setting->off) && (!parse_size(text, &bytes) || bytes > setting->most))
		return fail(STATUS_USAGE, "%s: '%s' is not a number of bytes from %u to %u, or %s",
			    setting->option, text, setting->least, setting->most, setting->off);
	store(setting, &changes->values, bytes, 0);
	return STATUS_OK;
}

static bool means_zero(const struct setting *setting, const char *text)
{
	uint64_t us;

	return setting->off && (!strcasecmp(text, setting->off) || (parse_time(text, &us) && !us) ||
				(means_off(setting->off) && means_off(text)));
}

static enum status parse_duration(struct changes *changes, const struct setting *setting,
				  const char *text)
{
	bool is_modbus = (setting->change & (CHANGE_FRAME_GAP | CHANGE_TURNAROUND)) &&
			 !strcasecmp(text, "modbus");
	uint64_t us;

	if (setting->change == CHANGE_FRAME_GAP)
		changes->modbus_gap = is_modbus;
	if (is_modbus || means_zero(setting, text)) {
		store(setting, &changes->values, 0, is_modbus ? setting->other_flag : 0);
		return STATUS_OK;
	}

	if (!parse_time(text, &us))
		return fail(STATUS_USAGE,
			    "%s: '%s' is not a time with a unit, in whole microseconds; write %s",
			    setting->option, text, setting->examples);
	if (us < setting->least || us > setting->most)
		return fail(STATUS_USAGE, "%s: %s is out of range; use %s to %s", setting->option,
			    text, format_time(setting->least).text, format_time(setting->most).text);
	store(setting, &changes->values, us, 0);
	return STATUS_OK;
}

static enum status parse_toggle(struct changes *changes, const struct setting *setting,
				const char *text)
{
	/* "--own-echo on" could mean either thing. */
	if (!strcasecmp(text, setting->on) || (means_on(setting->on) && means_on(text)))
		store(setting, &changes->values, 0, setting->flag);
	else if (!strcasecmp(text, setting->off) || means_off(text))
		store(setting, &changes->values, 0, setting->other_flag);
	else
		return fail(STATUS_USAGE, "%s: '%s' is neither %s nor %s", setting->option, text,
			    setting->on, setting->off);
	return STATUS_OK;
}

/* @which is one CHANGE_*. */
enum status changes_parse(struct changes *changes, unsigned int which, const char *text)
{
	const struct setting *setting = all_settings;

	while (setting->change != which)
		setting++;
	changes->given |= which;
	if (which == CHANGE_RING_SIZE)
		return parse_ring_size(changes, text);
	if (which == CHANGE_RX_BATCH)
		return parse_batch(changes, setting, text);
	return (setting->flag ? parse_toggle : parse_duration)(changes, setting, text);
}

/* The speed is not 0. */
unsigned int modbus_gap_us(const struct line_format *line)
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
	for_each_setting(setting)
		if (changes->given & setting->change)
			store(setting, settings, number_of(setting, &changes->values),
			      flags_of(setting, &changes->values));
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

/* The one among @settings that an older module is likeliest to lack; NULL if all have them all. */
const char *settings_newest_option(const struct n_ring_settings *settings)
{
	const char *newest = NULL;

	for_each_setting(setting)
		if (setting->change > CHANGE_RETYPE && setting_is_given(setting, settings))
			newest = setting->option;
	return newest;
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
		/* Every value was checked, so the module does not know one of the settings. */
		if (settings_newest_option(settings))
			return control_fail_old_module(settings_newest_option(settings));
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
	for_each_setting(setting) {
		printf("%s\"%s\": ", setting == all_settings ? "{" : ", ", setting->key);
		if (setting->flag)
			fputs(json_bool(settings->flags & setting->flag), stdout);
		else
			printf("%u", number_of(setting, settings));
	}
	printf(", \"modbus_turnaround\": %s}", json_bool(settings->flags & N_RING_TURNAROUND_MODBUS));
}
