// SPDX-License-Identifier: GPL-2.0
/* Finds a port's conf file, and makes sense of its keys. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "holder/assignments.h"
#include "holder/conf.h"
#include "holder/stty.h"
#include "options.h"
#include "text/lines.h"

#define CONF_SIZE_MAX	(1 << 20)
#define SPACES		" \t\r\n"
#define NO_BREAK_SPACE	"\xc2\xa0"

/**
 * struct key - one of the two keys, and the assignment to it that counts
 * @name: as it is properly spelled
 * @value: NULL if it has none
 * @line: where that is
 * @exact: it was spelled so, with no "export"
 */
struct key {
	const char *name;
	char *value;
	unsigned int line;
	bool exact;
};

static bool try_name(struct conf *conf, const char *directory, const char *name)
{
	if (snprintf(conf->path, sizeof(conf->path), "%s%s.conf", directory, name) >= PATH_MAX)
		return false;
	return !access(conf->path, F_OK) || errno == EACCES;
}

/* As systemd-escape(1) does. @instance has room for four times @name. */
static void escape(const char *name, char *instance)
{
	for (; *name; name++) {
		if (*name == '/')
			*instance++ = '-';
		else if (isalnum((unsigned char)*name) || strchr(":_.", *name))
			*instance++ = *name;
		else
			instance += sprintf(instance, "\\x%02x", (unsigned char)*name);
	}
	*instance = '\0';
}

/* Never by what a link points to: that changes from one plug to the next. */
static bool find(struct conf *conf, const char *directory, const char *device)
{
	const char *name = strncmp(device, "/dev/", 5) ? device : device + 5;
	char instance[4 * PATH_MAX];

	escape(name, instance);
	return try_name(conf, directory, instance) || try_name(conf, directory, name) ||
	       try_name(conf, directory, last_part(name));
}

static bool is_named(const struct key *key, const char *spelling)
{
	if (!strncmp(spelling, "export", 6) && isblank((unsigned char)spelling[6]))
		spelling += 6 + strspn(spelling + 6, SPACES);
	return !strcasecmp(spelling, key->name);
}

/* The last one counts, but one that systemd would not see never beats one that it would. */
static void assign(const char *path, struct key *key, const struct assignment *assignment)
{
	struct key new = { key->name, assignment->value, assignment->line,
			   !strcmp(assignment->key, key->name) };
	bool wins = new.exact || !key->exact;

	if (key->value)
		note("%s:%u: warning: ignoring this %s, since line %u gives it too; put all on one line",
		     path, wins ? key->line : new.line, key->name, wins ? new.line : key->line);
	if (wins)
		*key = new;
}

/* They come with text that is copied from a web page. */
static void blank_no_break_spaces(char *text)
{
	while ((text = strstr(text, NO_BREAK_SPACE)))
		memset(text, ' ', strlen(NO_BREAK_SPACE));
}

static enum status read_keys(const char *path, struct key *stty, struct key *options)
{
	struct assignments text = { .path = path, .line = 1 };
	struct assignment assignment;
	enum status status;

	/* The values lie in the text, so it is never freed. */
	status = text_read(path, CONF_SIZE_MAX, &text.next);
	if (status)
		return status;
	blank_no_break_spaces(text.next);

	while (assignments_next(&text, &assignment)) {
		if (is_named(stty, assignment.key))
			assign(path, stty, &assignment);
		else if (is_named(options, assignment.key))
			assign(path, options, &assignment);
		else
			note("%s:%u: warning: ignoring the unknown key '%s'; the keys are STTY and OPTIONS",
			     path, assignment.line, assignment.key);
	}
	return STATUS_OK;
}

/* Ends the word in place, less the quotes and backslashes if @unquote. Returns what follows. */
static char *cut_word(char *next, bool unquote)
{
	char *end = next, quote = '\0';

	for (; *next && (quote || !strchr(SPACES, *next)); next++) {
		if (!unquote || !strchr("\\\"'", *next))
			*end++ = *next;
		else if (*next == '\\' && next[1])
			*end++ = *++next;
		else if (*next == quote)
			quote = '\0';
		else if (quote)
			*end++ = *next;
		else
			quote = *next;
	}
	if (*next)
		next++;
	*end = '\0';
	return next;
}

static enum status split(const struct key *key, bool unquote, char **words)
{
	char *next = key->value;
	size_t count = 0;

	while (next && *(next += strspn(next, SPACES))) {
		if (count == CONF_WORDS_MAX)
			return fail(STATUS_USAGE, "%s has more than %d words", key->name,
				    CONF_WORDS_MAX);
		words[count++] = next;
		next = cut_word(next, unquote);
	}
	words[count] = NULL;
	return STATUS_OK;
}

static enum status parse_options(const struct key *key, struct changes *changes)
{
	struct arguments arguments = { };
	char *words[CONF_WORDS_MAX + 1];
	enum status status;

	status = split(key, true, words) ?:
		 options_parse("OPTIONS", TAKES_SETTINGS | TAKES_BACKGROUND, words, &arguments);
	if (status)
		return status;
	if (*words)
		return fail(STATUS_USAGE,
			    "'%s' in OPTIONS is no option; write them like: OPTIONS=--ring-size 1M",
			    *words);
	if (arguments.background)
		note("warning: ignoring --background in OPTIONS; a service stays in the foreground");
	*changes = arguments.changes;
	return STATUS_OK;
}

static void report_from(const struct conf *conf, unsigned int line)
{
	report_place(line ? conf->path : NULL, line);
}

/* Whether systemd read @variable from the same line as we did @value. It leaves comments in. */
static bool is_same_line(const char *variable, const char *value)
{
	size_t plain = strcspn(variable, "#;");

	if (!variable[plain])
		return !strcmp(variable, value);
	while (plain && strchr(SPACES, variable[plain - 1]))
		plain--;
	return !strncmp(variable, value, plain);
}

/* systemd has weighed the file against the unit's drop-ins, and its choice stands. */
static void defer_to_environment(struct key *key)
{
	char *variable = getenv(key->name) ? strdup(getenv(key->name)) : NULL;

	if (!variable)
		return;
	blank_no_break_spaces(variable);
	if (!key->value || !is_same_line(variable, key->value))
		*key = (struct key){ key->name, variable, .exact = true };
}

/* Under a drop-in's User=, systemd has read it for us. */
static bool may_read(const char *path)
{
	if (!access(path, R_OK) || errno != EACCES)
		return true;
	note("warning: no permission to read %s; going by the unit's STTY and OPTIONS", path);
	return false;
}

/* A line that systemd does not see has never stopped a unit. */
static enum status forgive(enum status status, bool exact)
{
	if (!status || exact)
		return status;
	note("warning: going on without that line");
	return STATUS_OK;
}

/* @place is a file or, if it ends with a slash, a directory that may have one for @device. */
enum status conf_load(struct conf *conf, const char *place, const char *device)
{
	bool is_directory = *place && place[strlen(place) - 1] == '/';
	struct key stty = { .name = "STTY" }, options = { .name = "OPTIONS" };
	enum status status = STATUS_OK;

	snprintf(conf->path, sizeof(conf->path), "%s", place);
	if (!is_directory || (find(conf, place, device) && may_read(conf->path)))
		status = read_keys(conf->path, &stty, &options);
	if (status)
		return status;
	if (is_directory) {
		defer_to_environment(&stty);
		defer_to_environment(&options);
	}

	conf->stty_line = stty.line;
	conf->stty_is_exact = stty.exact;
	report_from(conf, stty.line);
	status = split(&stty, false, conf->stty);
	report_from(conf, options.line);
	if (!status)
		status = forgive(parse_options(&options, &conf->changes), options.exact);
	report_place(NULL, 0);
	return status;
}

enum status conf_apply_stty(const struct conf *conf, const struct port *port)
{
	enum status status;

	report_from(conf, conf->stty_line);
	status = forgive(stty_apply(port, conf->stty), conf->stty_is_exact);
	report_place(NULL, 0);
	return status;
}
