/* SPDX-License-Identifier: GPL-2.0 */
/* Options, read from a list of words: a command line's, or those of a line in a file. */
#ifndef RINGCTL_OPTIONS_H
#define RINGCTL_OPTIONS_H

#include "port/settings.h"

/* Which options a list may hold, and how it is read. */
enum {
	TAKES_SETTINGS		= 1 << 0,
	TAKES_BACKGROUND	= 1 << 1,
	TAKES_CONFIG		= 1 << 2,
	TAKES_JSON		= 1 << 3,
	TAKES_COUNT		= 1 << 4,
	TAKES_PCAP		= 1 << 5,
	/* --speed, --raw and the others that only a rule has */
	TAKES_RULE		= 1 << 6,
	TAKES_RUNTIME		= 1 << 7,
	/* --help and --version, either of which ends the reading. */
	TAKES_HELP		= 1 << 8,
	/* The first operand is a program, and what follows is that program's. */
	TAKES_PROGRAM		= 1 << 9,
	/* No abbreviations, which a later option could make ambiguous. */
	TAKES_FULL_NAMES	= 1 << 10,
	TAKES_CHECK		= 1 << 11,
	TAKES_TEXT		= 1 << 12,
};

/**
 * struct arguments - a list's options and operands
 * @changes: the settings
 * @background: --background
 * @json: --json
 * @runtime: --runtime
 * @check: --check
 * @text: --text
 * @help: --help
 * @version: --version
 * @count: --count, or 0
 * @config: --config, or NULL
 * @pcap: --pcap, or NULL
 * @speed: --speed, or 0
 * @format: --format, as c_cflag
 * @flow: --flow, as N_RING_FLOW_*
 * @rule_flags: N_RING_RULE_* for the options that have one
 * @command: the words that are no options, ending in NULL; for "run", what to run
 */
struct arguments {
	struct changes changes;
	bool background;
	bool json;
	bool runtime;
	bool check;
	bool text;
	bool help;
	bool version;
	unsigned long long count;
	const char *config;
	const char *pcap;
	unsigned int speed;
	unsigned int format;
	unsigned int flow;
	unsigned int rule_flags;
	char **command;
};

enum status options_fail_speed(unsigned int takes, const char *word);
enum status options_parse(const char *who, unsigned int takes, char **words,
			  struct arguments *arguments);

#endif
