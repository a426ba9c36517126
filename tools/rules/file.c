// SPDX-License-Identifier: GPL-2.0
/* A change touches one line, and reaches the disk by a rename. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rules/file.h"
#include "text/lines.h"
#include "text/units.h"

#define DEFAULT_PATH	"/etc/n-ring/ports"
#define SIZE_LIMIT	(1024 * 1024)
#define BLANKS		" \t\f\v"
#define NO_BREAK_SPACE	"\xc2\xa0"
#define HEADING		"# Terminals that start on n_ring: one \"TARGET [settings]\" a line.\n" \
			"# After editing, run \"ringctl reload\". See ringctl(8).\n"

const char *rules_file_default(void)
{
	const char *path = secure_getenv("RINGCTL_RULES_FILE");

	return path && *path ? path : DEFAULT_PATH;
}

/* Text that is pasted from a web page has no-break spaces. */
static size_t blank_length(const char *text)
{
	if (!strncmp(text, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)))
		return strlen(NO_BREAK_SPACE);
	return *text && strchr(BLANKS, *text);
}

/* To the end of the last word. Only a word's first # begins a comment: a link may hold one. */
static size_t rule_length(const char *line)
{
	size_t length = text_line_length(line), end = 0;

	for (size_t i = 0; i < length;) {
		if (line[i] == '#' && (!i || i > end))
			break;
		if (blank_length(line + i))
			i += blank_length(line + i);
		else
			end = ++i;
	}
	return end;
}

/* Cuts @text up, and returns a list that ends in NULL for the caller to free. */
static char **split(char *text)
{
	char **words = allocate(strlen(text) / 2 + 2, sizeof(*words)), **next = words;
	bool in_word = false;

	while (*text) {
		size_t blank = blank_length(text);

		if (blank)
			*text = '\0';
		else if (!in_word)
			*next++ = text;
		in_word = !blank;
		text += blank ?: 1;
	}
	return words;
}

/* As a word processor makes of two hyphens. */
static bool begins_with_long_dash(const char *word)
{
	return starts_with(word, "\u2013") || starts_with(word, "\u2014");
}

static enum status parse_words(char **words, struct n_ring_rule *rule)
{
	struct arguments arguments = { };
	enum status status;

	if (words[0][0] == '-')
		return fail(STATUS_USAGE,
			    "the line begins with '%s'; a rule is one line, and begins with its target",
			    words[0]);
	status = options_parse("a rule", TAKES_SETTINGS | TAKES_RULE | TAKES_FULL_NAMES, words + 1,
			       &arguments);
	if (!status)
		status = rule_make(words[0], &arguments, rule);
	if (!status && words[1] && begins_with_long_dash(words[1]))
		return fail(STATUS_USAGE, "'%s' begins with a long dash; write two hyphens: --",
			    words[1]);
	if (!status && words[1])
		return fail(STATUS_USAGE,
			    "'%s' is not a setting; a rule has one target, and then settings such as --frame-gap 5ms",
			    words[1]);
	return status;
}

static unsigned int line_number(const struct rules_file *file, const char *wanted)
{
	unsigned int number = 1;

	for (const char *line = file->text; line < wanted; line = text_next_line(line))
		number++;
	return number;
}

static const char *line_of(const struct rules_file *file, const char *label)
{
	const struct n_ring_rule *rule = rule_set_find(file->set, label);

	return rule ? file->lines[rule - file->set->rules] : NULL;
}

/* A file that names an adapter both with and without its directory has always loaded. */
static bool is_bare_link(const char *line)
{
	while (blank_length(line))
		line += blank_length(line);
	return starts_with(line, "usb-");
}

static enum status parse_line(struct rules_file *file, const char *line)
{
	size_t length = rule_length(line);
	char *copy = memcpy(allocate(length + 1, 1), line, length);
	char **words = split(copy);
	struct n_ring_rule rule;
	const char *earlier;
	enum status status;

	status = parse_words(words, &rule);
	free(words);
	free(copy);
	if (status)
		return status;

	earlier = line_of(file, rule.label);
	if (earlier && is_bare_link(earlier) == is_bare_link(line))
		return fail(STATUS_USAGE, "'%s' has a rule already, on line %u; keep one of the two",
			    rule.label, line_number(file, earlier));
	if (earlier)
		note("warning: line %u names '%s' too; remove the line without the directory, which is ignored",
		     line_number(file, earlier), rule.label);
	if (earlier && is_bare_link(line))
		return STATUS_OK;

	status = rule_set_put(file->set, &rule);
	if (!status)
		file->lines[rule_set_find(file->set, rule.label) - file->set->rules] = line;
	return status;
}

/*
 * For a file that is not there. One that lies behind a link to nowhere, as on a
 * partition that is not mounted, may well have rules.
 */
static enum status require_no_broken_link(const char *path)
{
	char link[PATH_MAX], destination[PATH_MAX] = "";
	struct stat node;

	snprintf(link, sizeof(link), "%s", path);
	while (lstat(link, &node) && strrchr(link, '/'))
		*strrchr(link, '/') = '\0';
	if (readlink(link, destination, sizeof(destination) - 1) < 0 || !stat(link, &node))
		return STATUS_OK;
	return fail(STATUS_FAILED,
		    "%s is a link to %s, which is not there; mount or make that, or remove the link. Nothing is changed",
		    link, destination);
}

/* A NULL @path is the default file, which need not exist. */
enum status rules_file_read(struct rules_file *file, const char *path)
{
	unsigned int number = 1;
	enum status status;

	*file = (struct rules_file){ .path = path ?: rules_file_default(), .set = rule_set_new() };
	if (access(file->path, F_OK) && errno == ENOENT) {
		file->text = HEADING;
		status = require_no_broken_link(file->path);
		if (status || !path)
			return status;
	}

	status = text_read(file->path, SIZE_LIMIT, &file->text);
	for (const char *line = file->text; !status && *line; line = text_next_line(line)) {
		report_place(file->path, number++);
		if (rule_length(line))
			status = parse_line(file, line);
	}
	report_place(NULL, 0);
	return status;
}

static void print_appended(FILE *out, const char *text, const struct n_ring_rule *rule)
{
	const char *ending = strstr(text, "\r\n") ? "\r\n" : "\n";
	bool is_ended = !*text || strchr("\r\n", text[strlen(text) - 1]);

	fprintf(out, "%s%s%s%s", text, is_ended ? "" : ending, rule_format(rule).text, ending);
}

/* A comment on the line stays, even if the rule goes. */
static void print_changed(FILE *out, const char *text, const char *line,
			  const struct n_ring_rule *rule)
{
	const char *rest = line + rule_length(line);

	fwrite(text, 1, line - text, out);
	if (rule)
		fprintf(out, "%s%s", rule_format(rule).text, rest);
	else
		fputs(memchr(rest, '#', text_line_length(rest)) ?: text_next_line(rest), out);
}

static enum status fail_write(struct rules_file *file)
{
	enum status status = errno == EACCES || errno == EPERM ? STATUS_NO_PERMISSION : STATUS_FAILED;

	note("cannot write %s: %m; nothing is changed, and --runtime needs no file", file->path);
	rules_file_abandon(file);
	return status;
}

/* Returned by value. */
struct directory {
	char path[PATH_MAX];
};

static struct directory directory_of(const char *path)
{
	struct directory copy, directory;

	snprintf(copy.path, sizeof(copy.path), "%s", path);
	snprintf(directory.path, sizeof(directory.path), "%s", dirname(copy.path));
	return directory;
}

/* Beside the file, with its owner and mode. NULL and errno on failure. */
static FILE *create_draft(struct rules_file *file)
{
	struct stat old = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };
	int fd;

	if (!realpath(file->path, file->destination)) {
		snprintf(file->destination, sizeof(file->destination), "%s", file->path);
		if (!mkdir(directory_of(file->path).path, 0755))
			chmod(directory_of(file->path).path, 0755);
		else if (errno != EEXIST)
			return NULL;
	}
	if (!stat(file->destination, &old) && !S_ISREG(old.st_mode)) {
		errno = EINVAL;
		return NULL;
	}

	snprintf(file->draft, sizeof(file->draft), "%s.XXXXXX", file->destination);
	fd = mkostemp(file->draft, O_CLOEXEC);
	if (fd < 0 || fchown(fd, old.st_uid, old.st_gid) || fchmod(fd, old.st_mode & ~S_IFMT))
		return NULL;
	return fdopen(fd, "w");
}

/*
 * Writes out the file as it would be with @rule as the rule for @label, or with
 * none if that is NULL. Unless this fails, commit or abandon the draft.
 */
enum status rules_file_draft(struct rules_file *file, const char *label,
			     const struct n_ring_rule *rule)
{
	const char *line = line_of(file, label);
	enum status status;
	FILE *out;
	long size;

	if (rule ? rule_equals(rule, rule_set_find(file->set, label)) : !line)
		return STATUS_OK;
	status = rule ? rule_set_put(file->set, rule) : STATUS_OK;
	if (status)
		return status;

	out = create_draft(file);
	if (!out)
		return fail_write(file);
	if (line)
		print_changed(out, file->text, line, rule);
	else
		print_appended(out, file->text, rule);
	size = ftell(out);
	if (fflush(out) || ferror(out) || fsync(fileno(out)) || fclose(out))
		return fail_write(file);

	if (size <= SIZE_LIMIT)
		return STATUS_OK;
	rules_file_abandon(file);
	return fail(STATUS_USAGE, "%s would be larger than the limit of %s; shorten its comments",
		    file->path, format_size(SIZE_LIMIT).text);
}

enum status rules_file_commit(struct rules_file *file)
{
	int directory;

	if (!file->draft[0])
		return STATUS_OK;
	if (rename(file->draft, file->destination))
		return fail_write(file);

	/* So that the new name survives a loss of power. */
	directory = open(directory_of(file->destination).path, O_RDONLY | O_CLOEXEC);
	if (directory >= 0) {
		fsync(directory);
		close(directory);
	}
	return STATUS_OK;
}

void rules_file_abandon(struct rules_file *file)
{
	if (file->draft[0])
		unlink(file->draft);
	file->draft[0] = '\0';
}
