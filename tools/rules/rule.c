// SPDX-License-Identifier: GPL-2.0
/* Rules are kept in the kernel's own structure, and known by their labels. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rules/rule.h"
#include "text/format.h"
#include "text/json.h"
#include "text/units.h"

static const char *newest_serial_option(const struct n_ring_rule *rule)
{
	if (rule->flags & N_RING_RULE_NO_DTR_RTS)
		return "--no-dtr-rts";
	if (rule->flags & N_RING_RULE_FORMAT)
		return "--format";
	return rule->flow ? "--flow" : NULL;
}

/* An option of @rule that the first module to have rules lacks, or NULL. */
const char *rule_newest_option(const struct n_ring_rule *rule)
{
	for_each_setting(setting)
		if (setting->change > CHANGE_DATAGRAM && setting_is_given(setting, &rule->settings))
			return setting->option;
	return newest_serial_option(rule);
}

bool rule_makes_frames(const struct n_ring_rule *rule)
{
	return (rule->flags & N_RING_RULE_MODBUS_GAP) || settings_make_frames(&rule->settings);
}

static const char *serial_option(const struct n_ring_rule *rule)
{
	if (rule->speed)
		return "--speed";
	if (rule->flags & N_RING_RULE_RAW)
		return "--raw";
	if (rule->flags & N_RING_RULE_LOW_LATENCY)
		return "--low-latency";
	return newest_serial_option(rule);
}

enum status rule_make(const char *target, const struct arguments *arguments,
		      struct n_ring_rule *rule)
{
	const struct changes *changes = &arguments->changes;
	enum status status;

	*rule = (struct n_ring_rule){
		.flags = arguments->rule_flags | (changes->modbus_gap ? N_RING_RULE_MODBUS_GAP : 0),
		.speed = arguments->speed,
		.format = arguments->format,
		.flow = arguments->flow,
		.settings = changes->values,
	};
	status = target_parse(target, rule);
	if (status)
		return status;

	if ((rule->flags & N_RING_RULE_EXCLUDE) && (changes->given || serial_option(rule)))
		return fail(STATUS_USAGE,
			    "--exclude leaves %s on n_tty, where settings do nothing; give one or the other",
			    rule->label);
	if (serial_option(rule) && !target_is_serial(rule))
		return fail(STATUS_USAGE,
			    "%s is only for serial ports, not for '%s'; give it to a port such as ttyS1, or to the class serial",
			    serial_option(rule), rule->label);
	return STATUS_OK;
}

static __printf(2, 3) void add(struct words *words, const char *format, ...)
{
	size_t length = strlen(words->text);
	va_list args;

	if (length)
		words->text[length++] = ' ';
	va_start(args, format);
	vsnprintf(words->text + length, sizeof(words->text) - length, format, args);
	va_end(args);
}

static void add_settings(struct words *words, const struct n_ring_settings *settings)
{
	for_each_setting(setting)
		if (setting_is_given(setting, settings))
			add(words, "%s %s", setting->option, setting_format(setting, settings).text);
}

/* Those that are not zero, as options. */
struct words rule_format_settings(const struct n_ring_settings *settings)
{
	struct words words = { };

	add_settings(&words, settings);
	return words;
}

/* As a line of the rules file. */
struct words rule_format(const struct n_ring_rule *rule)
{
	struct words words = { };

	add(&words, "%s", rule->label);
	if (rule->flags & N_RING_RULE_EXCLUDE)
		add(&words, "--exclude");
	if (rule->speed)
		add(&words, "--speed %u", rule->speed);
	if (rule->flags & N_RING_RULE_FORMAT)
		add(&words, "--format %s", format_character_format(rule->format).text);
	if (rule->flow)
		add(&words, "--flow %s", format_flow(rule->flow));
	if (rule->flags & N_RING_RULE_RAW)
		add(&words, "--raw");
	if (rule->flags & N_RING_RULE_NO_DTR_RTS)
		add(&words, "--no-dtr-rts");
	if (rule->flags & N_RING_RULE_LOW_LATENCY)
		add(&words, "--low-latency");
	if (rule->flags & N_RING_RULE_MODBUS_GAP)
		add(&words, "--frame-gap modbus");
	add_settings(&words, &rule->settings);
	return words;
}

/* Without the braces, so that the caller can add members. */
void rule_print_json_members(const struct n_ring_rule *rule)
{
	printf("\"target\": ");
	json_print_string(rule->label);
	printf(", \"exclude\": %s, \"speed\": %u, \"raw\": %s",
	       json_bool(rule->flags & N_RING_RULE_EXCLUDE), rule->speed,
	       json_bool(rule->flags & N_RING_RULE_RAW));
	printf(", \"format\": ");
	json_print_string(rule->flags & N_RING_RULE_FORMAT ?
			  format_character_format(rule->format).text : NULL);
	printf(", \"flow\": ");
	json_print_string(rule->flow ? format_flow(rule->flow) : NULL);
	printf(", \"no_dtr_rts\": %s", json_bool(rule->flags & N_RING_RULE_NO_DTR_RTS));
	printf(", \"low_latency\": %s, \"modbus_gap\": %s, \"settings\": ",
	       json_bool(rule->flags & N_RING_RULE_LOW_LATENCY),
	       json_bool(rule->flags & N_RING_RULE_MODBUS_GAP));
	settings_print_json(&rule->settings);
}

/* Whatever devices they are bound to. Either may be NULL, which equals nothing. */
bool rule_equals(const struct n_ring_rule *one, const struct n_ring_rule *other)
{
	return one && other && !strcmp(rule_format(one).text, rule_format(other).text);
}

/* Empty. Sets last as long as the program does. */
struct rule_set *rule_set_new(void)
{
	return allocate(1, sizeof(struct rule_set));
}

const struct n_ring_rule *rule_set_find(const struct rule_set *set, const char *label)
{
	for_each_rule(rule, set)
		if (!strcmp(rule->label, label))
			return rule;
	return NULL;
}

static const struct n_ring_rule *first_of_scope(const struct rule_set *set, unsigned int scope,
						const char *name)
{
	for_each_rule(rule, set)
		if (rule->scope == scope && (!name || !strcmp(rule->device, name)))
			return rule;
	return NULL;
}

/* The rule that the kernel picks for the terminal @name, which may exclude it; or NULL. */
const struct n_ring_rule *rule_set_choose(const struct rule_set *set, const char *name)
{
	return first_of_scope(set, N_RING_SCOPE_DEVICE, name) ?:
	       first_of_scope(set, tty_class(name), NULL) ?:
	       first_of_scope(set, N_RING_SCOPE_ALL, NULL);
}

/* In the place of any rule with the same label. */
enum status rule_set_put(struct rule_set *set, const struct n_ring_rule *rule)
{
	const struct n_ring_rule *old = rule_set_find(set, rule->label);

	if (!old && set->count == N_RING_RULES_MAX)
		return fail(STATUS_USAGE,
			    "'%s' is over the limit of %u rules; remove some, or use a class such as serial",
			    rule->label, N_RING_RULES_MAX);
	set->rules[old ? (unsigned int)(old - set->rules) : set->count++] = *rule;
	return STATUS_OK;
}

void rule_set_remove(struct rule_set *set, const char *label)
{
	unsigned int kept = 0;

	for_each_rule(rule, set)
		if (strcmp(rule->label, label))
			set->rules[kept++] = *rule;
	set->count = kept;
}

/* An adapter's own link comes before other links, and those before the kernel's name. */
static int rank(const struct n_ring_rule *rule)
{
	if (strstr(rule->label, "/by-id/"))
		return -2;
	return target_is_link(rule) ? -1 : (int)rule->scope;
}

static int compare(const void *first, const void *second)
{
	const struct n_ring_rule *one = first, *other = second;

	return rank(one) - rank(other) ?: strverscmp(one->label, other->label);
}

/* Most specific first, since of two rules for one device the kernel takes the first. */
void rule_set_sort(struct rule_set *set)
{
	qsort(set->rules, set->count, sizeof(set->rules[0]), compare);
}
