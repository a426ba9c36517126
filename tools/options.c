// SPDX-License-Identifier: GPL-2.0
/* Reads options as getopt_long() does, but from any list, and any number of times. */
#include <ctype.h>
#include <errno.h>
#include <linux/n_ring_control.h>
#include <stdlib.h>
#include <string.h>

#include "options.h"

#define SPEED_MAX 100000000

/**
 * struct option - one option
 * @name: without its dashes
 * @letter: its short form, or 0
 * @group: the TAKES_* that allows it
 * @example: of its value; NULL if it has none
 * @detail: a setting's CHANGE_*, or the N_RING_RULE_* that it stands for
 * @senior: it keeps the abbreviations that it had before the others came
 */
static const struct option {
	const char *name;
	char letter;
	unsigned int group;
	const char *example;
	unsigned int detail;
	bool senior;
} options[] = {
	{ "ring-size",	 0,   TAKES_SETTINGS,	"1M",	  CHANGE_RING_SIZE,	   true },
	{ "vtime-unit",	 0,   TAKES_SETTINGS,	"1ms",	  CHANGE_VTIME_UNIT,	   true },
	{ "frame-gap",	 0,   TAKES_SETTINGS,	"5ms",	  CHANGE_FRAME_GAP,	   true },
	{ "retype",	 0,   TAKES_SETTINGS,	"on",	  CHANGE_RETYPE,	   true },
	{ "own-echo",	 0,   TAKES_SETTINGS,	"drop",	  CHANGE_OWN_ECHO,	   false },
	{ "frame-break", 0,   TAKES_SETTINGS,	"on",	  CHANGE_FRAME_BREAK,	   false },
	{ "datagram",	 0,   TAKES_SETTINGS,	"on",	  CHANGE_DATAGRAM,	   false },
	{ "speed",	 0,   TAKES_RULE,	"115200", 0,			   false },
	{ "raw",	 0,   TAKES_RULE,	NULL,	  N_RING_RULE_RAW,	   false },
	{ "low-latency", 0,   TAKES_RULE,	NULL,	  N_RING_RULE_LOW_LATENCY, false },
	{ "exclude",	 0,   TAKES_RULE,	NULL,	  N_RING_RULE_EXCLUDE,	   false },
	{ "runtime",	 0,   TAKES_RUNTIME,	NULL,	  0,			   false },
	{ "background",	 'b', TAKES_BACKGROUND,	NULL,	  0,			   true },
	{ "config",	 0,   TAKES_CONFIG,	"FILE",	  0,			   false },
	{ "json",	 'j', TAKES_JSON,	NULL,	  0,			   true },
	{ "count",	 'n', TAKES_COUNT,	"10",	  0,			   true },
	{ "pcap",	 0,   TAKES_PCAP,	"FILE",	  0,			   false },
	{ "help",	 'h', TAKES_HELP,	NULL,	  0,			   true },
	{ "version",	 'V', TAKES_HELP,	NULL,	  0,			   true },
};

#define for_each_option(option) \
	for (const struct option *option = options; option < options + ARRAY_SIZE(options); option++)

struct parser {
	const char *who;
	unsigned int takes;
	char **next;
	struct arguments *arguments;
};

static const struct option *sole_completion(const char *name, size_t length, bool seniors_only)
{
	const struct option *found = NULL;

	for_each_option(option) {
		if (strncmp(option->name, name, length) || (seniors_only && !option->senior))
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
	for_each_option(option)
		if (strlen(option->name) == length && !strncmp(option->name, name, length))
			return option;
	if (parser->takes & TAKES_FULL_NAMES)
		return NULL;
	return sole_completion(name, length, true) ?: sole_completion(name, length, false);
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

static enum status store(const struct option *option, const char *value,
			 struct arguments *arguments)
{
	switch (option->group) {
	case TAKES_SETTINGS:
		return changes_parse(&arguments->changes, option->detail, value);
	case TAKES_RULE:
		arguments->rule_flags |= option->detail;
		return value ? parse_speed(value, &arguments->speed) : STATUS_OK;
	case TAKES_COUNT:
		if (!parse_number(value, &arguments->count))
			return fail(STATUS_USAGE, "--count: '%s' is not a number from 1 up", value);
		break;
	case TAKES_RUNTIME:
		arguments->runtime = true;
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
		return fail(STATUS_USAGE, "unknown option '%s'" SEE_HELP, word);
	return take_option(parser, option, *end ? end + 1 : NULL);
}

static enum status take_letters(struct parser *parser, const char *word)
{
	enum status status = STATUS_OK;

	for (const char *letter = word + 1; *letter && !status; letter++) {
		const struct option *option = find_by_letter(*letter);

		if (!option)
			return fail(STATUS_USAGE, "unknown option '%s'" SEE_HELP, word);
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
