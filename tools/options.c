// SPDX-License-Identifier: GPL-2.0
/* Reads options as getopt_long() does, but from any list, and any number of times. */
#include <ctype.h>
#include <errno.h>
#include <linux/n_ring_control.h>
#include <stdlib.h>
#include <string.h>

#include "options.h"
#include "text/format.h"

#define SPEED_MAX	100000000
#define LATEST_RELEASE	2

/**
 * struct option - one option
 * @name: without its dashes
 * @letter: its short form, or 0
 * @group: the TAKES_* that allows it
 * @example: of its value; NULL if it has none
 * @detail: a setting's CHANGE_*, or the N_RING_RULE_* that it stands for
 * @release: the one that brought it, from 0; it keeps the abbreviations that it had then
 */
static const struct option {
	const char *name;
	char letter;
	unsigned int group;
	const char *example;
	unsigned int detail;
	unsigned int release;
} options[] = {
	{ "ring-size",	       0,   TAKES_SETTINGS,   "1M",	CHANGE_RING_SIZE,	 0 },
	{ "vtime-unit",	       0,   TAKES_SETTINGS,   "1ms",	CHANGE_VTIME_UNIT,	 0 },
	{ "frame-gap",	       0,   TAKES_SETTINGS,   "5ms",	CHANGE_FRAME_GAP,	 0 },
	{ "retype",	       0,   TAKES_SETTINGS,   "on",	CHANGE_RETYPE,		 0 },
	{ "own-echo",	       0,   TAKES_SETTINGS,   "drop",	CHANGE_OWN_ECHO,	 1 },
	{ "frame-break",       0,   TAKES_SETTINGS,   "on",	CHANGE_FRAME_BREAK,	 1 },
	{ "datagram",	       0,   TAKES_SETTINGS,   "on",	CHANGE_DATAGRAM,	 1 },
	{ "discard",	       0,   TAKES_SETTINGS,   "on",	CHANGE_DISCARD,		 2 },
	{ "turnaround",	       0,   TAKES_SETTINGS,   "modbus",	CHANGE_TURNAROUND,	 2 },
	{ "output-delay",      0,   TAKES_SETTINGS,   "1ms",	CHANGE_OUTPUT_DELAY,	 2 },
	{ "output-line-delay", 0,   TAKES_SETTINGS,   "50ms",	CHANGE_LINE_DELAY,	 2 },
	{ "rx-batch",	       0,   TAKES_SETTINGS,   "16",	CHANGE_RX_BATCH,	 2 },
	{ "rx-latency",	       0,   TAKES_SETTINGS,   "16ms",	CHANGE_RX_LATENCY,	 2 },
	{ "speed",	       0,   TAKES_RULE,	      "115200",	0,			 1 },
	{ "format",	       0,   TAKES_RULE,	      "8E1",	N_RING_RULE_FORMAT,	 2 },
	{ "flow",	       0,   TAKES_RULE,	      "rtscts",	0,			 2 },
	{ "raw",	       0,   TAKES_RULE,	      NULL,	N_RING_RULE_RAW,	 1 },
	{ "no-dtr-rts",	       0,   TAKES_RULE,	      NULL,	N_RING_RULE_NO_DTR_RTS,	 2 },
	{ "low-latency",       0,   TAKES_RULE,	      NULL,	N_RING_RULE_LOW_LATENCY, 1 },
	{ "exclude",	       0,   TAKES_RULE,	      NULL,	N_RING_RULE_EXCLUDE,	 1 },
	{ "runtime",	       0,   TAKES_RUNTIME,    NULL,	0,			 1 },
	{ "check",	       0,   TAKES_CHECK,      NULL,	0,			 2 },
	{ "text",	       0,   TAKES_TEXT,	      NULL,	0,			 2 },
	{ "background",	       'b', TAKES_BACKGROUND, NULL,	0,			 0 },
	{ "config",	       0,   TAKES_CONFIG,     "FILE",	0,			 1 },
	{ "json",	       'j', TAKES_JSON,	      NULL,	0,			 0 },
	{ "count",	       'n', TAKES_COUNT,      "10",	0,			 0 },
	{ "pcap",	       0,   TAKES_PCAP,	      "FILE",	0,			 1 },
	{ "help",	       'h', TAKES_HELP,	      NULL,	0,			 0 },
	{ "version",	       'V', TAKES_HELP,	      NULL,	0,			 0 },
};

#define for_each_option(option) \
	for (const struct option *option = options; option < options + ARRAY_SIZE(options); option++)

struct parser {
	const char *who;
	unsigned int takes;
	char **next;
	struct arguments *arguments;
};

static const struct option *sole_completion(const char *name, size_t length, unsigned int release)
{
	const struct option *found = NULL;

	for_each_option(option) {
		if (strncmp(option->name, name, length) || option->release > release)
			continue;
		if (found)
			return NULL;
		found = option;
	}
	return found;
}

static const struct option *find_by_name(const struct parser *parser, const char *name,
					 size_t length)
{
	const struct option *found = NULL;

	for_each_option(option)
		if (strlen(option->name) == length && !strncmp(option->name, name, length))
			return option;
	if (parser->takes & TAKES_FULL_NAMES)
		return NULL;
	for (unsigned int release = 0; !found && release <= LATEST_RELEASE; release++)
		found = sole_completion(name, length, release);
	return found;
}

static const struct option *find_by_letter(char letter)
{
	for_each_option(option)
		if (option->letter == letter)
			return option;
	return NULL;
}

static bool parse_number(const char *text, unsigned long long *number)
{
	char *end;

	errno = 0;
	*number = strtoull(text, &end, 10);
	return isdigit((unsigned char)*text) && !*end && !errno && *number;
}

static enum status parse_speed(const char *text, unsigned int *speed)
{
	unsigned long long baud;

	if (!parse_number(text, &baud) || baud > SPEED_MAX)
		return fail(STATUS_USAGE,
			    "--speed: '%s' is not a speed in baud; write it like 9600 or 115200",
			    text);
	*speed = baud;
	return STATUS_OK;
}

static enum status store_for_rule(const struct option *option, const char *value,
				  struct arguments *arguments)
{
	arguments->rule_flags |= option->detail;
	if (!strcmp(option->name, "speed"))
		return parse_speed(value, &arguments->speed);
	if (!strcmp(option->name, "format") && !parse_character_format(value, &arguments->format))
		return fail(STATUS_USAGE,
			    "--format: '%s' is not data bits (5 to 8), parity (N, E, O, M or S) and stop bits (1 or 2); write it like 8N1 or 7E2",
			    value);
	if (!strcmp(option->name, "flow") && !parse_flow(value, &arguments->flow))
		return fail(STATUS_USAGE, "--flow: '%s' is not none, rtscts or xonxoff", value);
	return STATUS_OK;
}

static enum status store(const struct option *option, const char *value,
			 struct arguments *arguments)
{
	switch (option->group) {
	case TAKES_SETTINGS:
		return changes_parse(&arguments->changes, option->detail, value);
	case TAKES_RULE:
		return store_for_rule(option, value, arguments);
	case TAKES_COUNT:
		if (!parse_number(value, &arguments->count))
			return fail(STATUS_USAGE, "--count: '%s' is not a number from 1 up", value);
		break;
	case TAKES_RUNTIME:
		arguments->runtime = true;
		break;
	case TAKES_CHECK:
		arguments->check = true;
		break;
	case TAKES_TEXT:
		arguments->text = true;
		break;
	case TAKES_BACKGROUND:
		arguments->background = true;
		break;
	case TAKES_CONFIG:
		arguments->config = value;
		break;
	case TAKES_JSON:
		arguments->json = true;
		break;
	case TAKES_PCAP:
		arguments->pcap = value;
		break;
	case TAKES_HELP:
		arguments->help = option->letter == 'h';
		arguments->version = !arguments->help;
		break;
	}
	return STATUS_OK;
}

static const char *outside_rules(unsigned int takes)
{
	return takes & TAKES_RULE ? "" : ", which only a rule takes (ringctl enable); or use stty(1)";
}

/* For a @word that was meant to give a speed. */
enum status options_fail_speed(unsigned int takes, const char *word)
{
	return fail(STATUS_USAGE, "'%s': a speed is given as --speed 9600%s", word,
		    outside_rules(takes));
}

/* Terminal programs have other names for what a rule sets. */
static enum status fail_unknown(const struct parser *parser, const char *word)
{
	static const struct {
		const char *theirs, *ours;
	} names[] = {
		{ "--baud", "--speed 9600" },		{ "--parity", "--format 8E1" },
		{ "--databits", "--format 8E1" },	{ "--stopbits", "--format 8E1" },
		{ "--rtscts", "--flow rtscts" },	{ "--xonxoff", "--flow xonxoff" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (starts_with(word, names[i].theirs))
			return fail(STATUS_USAGE, "unknown option '%s'; write it like %s%s", word,
				    names[i].ours, outside_rules(parser->takes));
	return fail(STATUS_USAGE, "unknown option '%s'" SEE_HELP, word);
}

/* @value is what was joined to the option's own word, or NULL. */
static enum status take_option(struct parser *parser, const struct option *option,
			       const char *value)
{
	if (value && !option->example)
		return fail(STATUS_USAGE, "--%s takes no value" SEE_HELP, option->name);
	if (!value && option->example) {
		if (!*parser->next)
			return fail(STATUS_USAGE, "--%s needs a value, as in: --%s %s", option->name,
				    option->name, option->example);
		value = *parser->next++;
	}
	if (!(parser->takes & option->group) && option->group == TAKES_RULE)
		return fail(STATUS_USAGE, "%s does not take --%s, which only a rule has; see ringctl enable --help",
			    parser->who, option->name);
	if (!(parser->takes & option->group))
		return fail(STATUS_USAGE, "%s does not take --%s" SEE_HELP, parser->who,
			    option->name);
	return store(option, value, parser->arguments);
}

static enum status take_long(struct parser *parser, const char *word)
{
	const char *name = word + strlen("--"), *end = strchrnul(name, '=');
	const struct option *option = find_by_name(parser, name, end - name);

	if (!option)
		return fail_unknown(parser, word);
	return take_option(parser, option, *end ? end + 1 : NULL);
}

static enum status take_letters(struct parser *parser, const char *word)
{
	enum status status = STATUS_OK;

	/* In picocom and tio, -b is the speed. */
	if (word[1] == 'b' && (isdigit((unsigned char)word[2]) ||
			       (!word[2] && (parser->takes & TAKES_RULE))))
		return options_fail_speed(parser->takes, word);
	for (const char *letter = word + 1; *letter && !status; letter++) {
		const struct option *option = find_by_letter(*letter);

		if (!option)
			return fail_unknown(parser, word);
		if (option->example)
			return take_option(parser, option, letter[1] ? letter + 1 : NULL);
		status = take_option(parser, option, NULL);
	}
	return status;
}

/*
 * Lays the options among @words, which end in NULL, over @arguments, and leaves
 * only the operands in the list. @who names what refuses an option outside @takes.
 */
enum status options_parse(const char *who, unsigned int takes, char **words,
			  struct arguments *arguments)
{
	struct parser parser = { who, takes, words, arguments };
	enum status status = STATUS_OK;
	bool options_ended = false;

	arguments->command = words;
	while (*parser.next && !status && !arguments->help && !arguments->version) {
		char *word = *parser.next++;

		if (options_ended || word[0] != '-' || !word[1]) {
			*words++ = word;
			options_ended |= !!(takes & TAKES_PROGRAM);
		} else if (!strcmp(word, "--")) {
			options_ended = true;
		} else {
			status = word[1] == '-' ? take_long(&parser, word) :
						  take_letters(&parser, word);
		}
	}
	*words = NULL;
	return status;
}
