// SPDX-License-Identifier: GPL-2.0
/* Compares an absent device's name with those that are there, and with the usual kinds. */
#include <ctype.h>
#include <glob.h>
#include <stdio.h>

#include "rules/spelling.h"
#include "rules/target.h"

static const char *const usual_kinds[] = { "ttyUSB", "ttyACM", "ttyAMA", "ttyS" };

/* Returned by value. */
struct spelling {
	char text[N_RING_LABEL_SIZE];
};

static struct spelling visible_part(const char *name)
{
	struct spelling visible = { };
	size_t length = 0;

	for (; *name && length < sizeof(visible.text) - 1; name += invisible_length(name) ?: 1)
		if (!invisible_length(name))
			visible.text[length++] = *name;
	return visible;
}

/* The same for names that are easily taken for each other. */
static struct spelling folded(const char *name)
{
	struct spelling spelling = visible_part(last_part(name));

	for (char *letter = spelling.text; *letter; letter++) {
		*letter = tolower((unsigned char)*letter);
		if (*letter == 'o')
			*letter = '0';
		else if (*letter == 'l')
			*letter = '1';
	}
	return spelling;
}

/* ttyS1 is no short form of ttyS10, but a link is easily copied without its end. */
static bool is_cut_short(const char *label, const char *typed, const char *real)
{
	const char *rest = real + strlen(typed);

	if (!*typed || !starts_with(real, typed))
		return false;
	if (isdigit((unsigned char)*rest))
		return !isdigit((unsigned char)rest[-1]) && !rest[strspn(rest, "0123456789")];
	return starts_with(last_part(label), "usb-");
}

/* The likeliest among the terminals and links that are there, or NULL. */
static const char *find_present(const char *label)
{
	static glob_t present;
	struct spelling typed = folded(label);
	const char *longer = NULL;

	if (!present.gl_pathc) {
		glob("/sys/class/tty/*[!0-9y][0-9]*", 0, NULL, &present);
		glob("/dev/serial/by-*/*", GLOB_APPEND, NULL, &present);
	}
	for (size_t i = 0; i < present.gl_pathc; i++) {
		const char *path = present.gl_pathv[i];
		const char *name = starts_with(path, "/dev/") ? path : last_part(path);
		struct spelling real = folded(name);

		if (!strcmp(real.text, typed.text))
			return name;
		if (!longer && is_cut_short(label, typed.text, real.text))
			longer = name;
	}
	return longer;
}

/* Empty unless @label is one of the usual kinds, in the wrong case or with no number. */
static struct spelling as_usual_kind(const char *label)
{
	struct spelling usual = { };

	for (size_t i = 0; i < ARRAY_SIZE(usual_kinds); i++) {
		const char *number = label + strnlen(label, strlen(usual_kinds[i]));

		if (!strncasecmp(label, usual_kinds[i], strlen(usual_kinds[i])) &&
		    !number[strspn(number, "0123456789")])
			snprintf(usual.text, sizeof(usual.text), "%s%s", usual_kinds[i],
				 *number ? number : "0");
	}
	return usual;
}

/* For the @label of a device that is not there. */
void spelling_check(const char *label)
{
	struct spelling guess = as_usual_kind(target_in_dev(label));
	const char *meant = find_present(label);

	if (!*guess.text)
		guess = visible_part(label);
	meant = meant ?: guess.text;
	if (strcmp(meant, label))
		note("warning: there is no '%s', so its rule does nothing; did you mean %s?", label,
		     meant);
}
