// SPDX-License-Identifier: GPL-2.0
/*
 * Reads KEY=VALUE lines by the rules of EnvironmentFile in systemd.exec(5), which
 * are the format's. It adds comments after a value.
 */
#include <stdio.h>
#include <string.h>

#include "holder/assignments.h"
#include "holder/stty.h"
#include "text/report.h"

#define BLANKS		" \t"
#define LINE_ENDS	"\r\n"
#define COMMENT_MARKS	"#;"
#define KEY_LETTERS	"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"

/**
 * struct value - a value being built, over the text that it comes from
 * @start: its first character
 * @end: where the next one goes
 * @kept: its end without the blanks that were neither quoted nor escaped
 */
struct value {
	char *start;
	char *end;
	char *kept;
};

static bool is_one_of(char character, const char *set)
{
	return character && strchr(set, character);
}

static bool at_line_end(const struct assignments *text)
{
	return !*text->next || is_one_of(*text->next, LINE_ENDS);
}

static char take(struct assignments *text)
{
	char character = *text->next;

	if (character)
		text->next++;
	if (character == '\n' || (character == '\r' && *text->next != '\n'))
		text->line++;
	return character;
}

static void warn(const struct assignments *text, unsigned int line, const char *what)
{
	note("%s:%u: warning: %s", text->path, line, what);
}

static bool begins_assignment(const char *line)
{
	size_t key;

	line += strspn(line, BLANKS);
	key = strspn(line, KEY_LETTERS);
	return key && line[key + strspn(line + key, BLANKS)] == '=';
}

static void skip_comment_line(struct assignments *text)
{
	while (!at_line_end(text))
		if (take(text) == '\\' && take(text) == '\n' && begins_assignment(text->next))
			warn(text, text->line,
			     "this line is part of the comment above, which ends with a backslash");
}

/* After a backslash, which takes only the CR of a CRLF. */
static void join_lines(struct assignments *text)
{
	if (take(text) == '\r' && *text->next == '\n')
		warn(text, text->line,
		     "a backslash does not continue a line that ends in CRLF; join the lines");
}

/* Returns whether a backslash at its end carries the value on. */
static bool skip_comment_in_value(struct assignments *text)
{
	char last = '\0';

	while (!at_line_end(text))
		last = take(text);
	if (last != '\\')
		return false;
	join_lines(text);
	return true;
}

static void keep(struct value *value, char character)
{
	*value->end++ = character;
	value->kept = value->end;
}

static void read_quoted(struct assignments *text, struct value *value)
{
	unsigned int first_line = text->line;
	char quote = take(text), character;

	while ((character = take(text)) != quote) {
		if (!character) {
			warn(text, first_line, "the quote is never closed, so it takes in the rest of the file");
			return;
		}
		if (quote == '\'' || character != '\\')
			keep(value, character);
		else if (is_one_of(*text->next, "\"\\`$"))
			keep(value, take(text));
		else if (*text->next == '\n')
			take(text);
		else if (*text->next)
			keep(value, character);
	}
}

/* In "STTY=erase #" the mark is a key, as it was on the first Unix terminals. */
static bool at_comment(const struct assignments *text, const struct value *value)
{
	const char *end = value->end, *word;

	if (!is_one_of(*text->next, COMMENT_MARKS))
		return false;
	while (end > value->start && is_one_of(end[-1], BLANKS LINE_ENDS))
		end--;
	for (word = end; word > value->start && !is_one_of(word[-1], BLANKS LINE_ENDS); word--)
		;
	return !stty_takes_character(word, end - word);
}

/* Quotes are plain characters from here to the value's end. */
static void read_unquoted(struct assignments *text, struct value *value)
{
	bool word_starts = true;

	while (!at_line_end(text)) {
		if (word_starts && at_comment(text, value)) {
			if (!skip_comment_in_value(text))
				return;
		} else if (*text->next == '\\') {
			take(text);
			value->kept = value->end;
			if (at_line_end(text)) {
				join_lines(text);
			} else {
				keep(value, take(text));
				word_starts = false;
			}
		} else {
			word_starts = is_one_of(*text->next, BLANKS);
			if (word_starts)
				*value->end++ = take(text);
			else
				keep(value, take(text));
		}
	}
}

/* The value is built from the = on, so that it never catches up with the text. */
static char *read_value(struct assignments *text)
{
	char *start = text->next++;
	struct value value = { start, start, start };

	for (;;) {
		text->next += strspn(text->next, BLANKS);
		if (!is_one_of(*text->next, "\"'"))
			break;
		read_quoted(text, &value);
	}
	read_unquoted(text, &value);
	*value.kept = '\0';
	return start;
}

static void copy_key(struct assignment *assignment, const char *key, size_t length)
{
	while (is_one_of(key[length - 1], BLANKS))
		length--;
	snprintf(assignment->key, sizeof(assignment->key), "%.*s", (int)length, key);
}

/* False at the text's end. The value lies in the text. */
bool assignments_next(struct assignments *text, struct assignment *assignment)
{
	while (*text->next) {
		size_t length = strcspn(text->next, "=" LINE_ENDS);

		if (is_one_of(*text->next, BLANKS LINE_ENDS)) {
			take(text);
		} else if (is_one_of(*text->next, COMMENT_MARKS)) {
			skip_comment_line(text);
		} else if (!length || text->next[length] != '=') {
			warn(text, text->line,
			     "ignoring a line that is not KEY=VALUE; to continue the line above, end that with a backslash");
			text->next += strcspn(text->next, LINE_ENDS);
		} else {
			assignment->line = text->line;
			copy_key(assignment, text->next, length);
			text->next += length;
			assignment->value = read_value(text);
			return true;
		}
	}
	return false;
}
