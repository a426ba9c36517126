// SPDX-License-Identifier: GPL-2.0
/*
 * A target has one spelling, its label, which does not depend on what is plugged
 * in: "pty", "ttyS1", "/dev/serial/by-id/usb-x". Nothing here opens a terminal.
 */
#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "port/port.h"
#include "port/sysfs.h"
#include "rules/target.h"

#define DEV		"/dev/"
#define TTY_CLASS	"/sys/class/tty"
#define DIGITS		"0123456789"
#define ALPHANUMERICS	DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define TARGETS		"name a device such as ttyUSB0, or a class: serial, pty, console or all"

static const char *const classes[] = {
	[N_RING_SCOPE_SERIAL]	= "serial",
	[N_RING_SCOPE_PTY]	= "pty",
	[N_RING_SCOPE_CONSOLE]	= "console",
	[N_RING_SCOPE_ALL]	= "all",
};

static bool consists_of(const char *text, const char *characters)
{
	return *text && !text[strspn(text, characters)];
}

static bool is_numbered(const char *name, const char *stem)
{
	return starts_with(name, stem) && consists_of(name + strlen(stem), DIGITS);
}

static unsigned char last_character(const char *text)
{
	return *text ? text[strlen(text) - 1] : 0;
}

/* N_RING_SCOPE_* for a terminal's name. */
unsigned int tty_class(const char *name)
{
	if (is_numbered(name, "pts") || is_numbered(name, "ptm"))
		return N_RING_SCOPE_PTY;
	return is_numbered(name, "tty") ? N_RING_SCOPE_CONSOLE : N_RING_SCOPE_SERIAL;
}

/* These nodes lead to some other terminal. */
bool tty_is_alias(const char *name)
{
	return !strcmp(name, "tty") || !strcmp(name, "tty0") || !strcmp(name, "console") ||
	       !strcmp(name, "ptmx");
}

bool tty_exists(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), TTY_CLASS "/%.*s", NAME_MAX, name);
	return *name && !access(path, F_OK);
}

static void visit_directory(const char *path, const char *prefix,
			    void (*visit)(const char *name, void *context), void *context)
{
	struct dirent **entries;
	int count = scandir(path, &entries, NULL, versionsort);

	for (int i = 0; i < count; i++) {
		const char *entry = entries[i]->d_name;
		char name[NAME_MAX + 8];

		snprintf(name, sizeof(name), "%s%s", prefix, entry);
		if (entry[0] != '.' && !tty_is_alias(entry))
			visit(name, context);
		free(entries[i]);
	}
	if (count >= 0)
		free(entries);
}

/* Every terminal there is, open or not, by the kernel's name. Of a pty, only the slave. */
void tty_for_each(void (*visit)(const char *name, void *context), void *context)
{
	visit_directory(TTY_CLASS, "", visit, context);
	visit_directory(DEV "pts", "pts", visit, context);
}

/* @name without any leading /dev/. */
const char *target_in_dev(const char *name)
{
	return strncmp(name, DEV, strlen(DEV)) ? name : name + strlen(DEV);
}

/* Such a name needs no /dev/ to tell it from a misspelt class. */
static bool looks_like_tty(const char *name)
{
	if (!consists_of(name, ALPHANUMERICS "_.-"))
		return false;
	return (starts_with(name, "tty") && name[strlen("tty")]) ||
	       (islower((unsigned char)*name) && isdigit(last_character(name)));
}

static bool is_plain_path(const char *name)
{
	for (const char *byte = name; *byte; byte++)
		if ((unsigned char)*byte <= ' ' || strchr("\x7f*?[\"'", *byte))
			return false;
	if (!strchr(name, '/'))
		return consists_of(name, ALPHANUMERICS "_.:+-") && isalnum(last_character(name));

	/* No part of it is empty, "." or "..". */
	for (const char *part = name;; part++) {
		size_t length = strcspn(part, "/");

		if (length <= strlen("..") && strspn(part, ".") == length)
			return false;
		part += length;
		if (!*part)
			return true;
	}
}

static enum status fail_pty(const char *word)
{
	return fail(STATUS_USAGE,
		    "%s is a pty, whose number passes to others and so takes no rule; use the class pty for all new ones, or ringctl attach for this one",
		    word);
}

static enum status parse_device(const char *word, struct n_ring_rule *rule)
{
	const char *name = target_in_dev(word);
	bool is_path = strchr(name, '/');

	if (!strcmp(name, "pts") || starts_with(name, "pts/") || !strcmp(name, "ptmx") ||
	    tty_class(name) == N_RING_SCOPE_PTY)
		return fail_pty(word);
	if (tty_is_alias(name))
		return fail(STATUS_USAGE, "%s only stands for another terminal; " TARGETS, word);
	if (word[0] == '/' && name == word)
		return fail(STATUS_USAGE, "'%s' is not under /dev; " TARGETS, word);
	if (strlen(name) >= (is_path ? sizeof(rule->label) - strlen(DEV) : sizeof(rule->device)))
		return fail(STATUS_USAGE, "'%.40s...' is too long for a device's name", word);
	if (!is_plain_path(name))
		return fail(STATUS_USAGE, "'%s' is not a device's name; " TARGETS, word);
	if (name == word && !looks_like_tty(name) && !starts_with(name, "serial/"))
		return fail(STATUS_USAGE,
			    "'%s' is not a target; " TARGETS " (for a device of that name, write /dev/%s)",
			    word, word);

	snprintf(rule->label, sizeof(rule->label), "%s%s",
		 looks_like_tty(name) && !is_by_id_name(name) ? "" : DEV, name);
	target_unbind(rule);
	return STATUS_OK;
}

/* The class that @word names, or N_RING_SCOPE_DEVICE. */
unsigned int target_scope(const char *word)
{
	for (unsigned int scope = N_RING_SCOPE_SERIAL; scope < ARRAY_SIZE(classes); scope++)
		if (!strcasecmp(word, classes[scope]))
			return scope;
	return N_RING_SCOPE_DEVICE;
}

/* Fills in the scope, label and device of @rule from the word alone. */
enum status target_parse(const char *word, struct n_ring_rule *rule)
{
	char link[PATH_MAX];

	rule->scope = target_scope(word);
	if (strcmp(port_directory_of(word), DEV)) {
		snprintf(link, sizeof(link), "%s%s", port_directory_of(word), word);
		return parse_device(link, rule);
	}
	if (rule->scope == N_RING_SCOPE_DEVICE)
		return parse_device(word, rule);
	snprintf(rule->label, sizeof(rule->label), "%s", classes[rule->scope]);
	return STATUS_OK;
}

/* Whether its label is something other than the kernel's name for the device. */
bool target_is_link(const struct n_ring_rule *rule)
{
	return rule->scope == N_RING_SCOPE_DEVICE && strcmp(target_in_dev(rule->label), rule->device);
}

bool target_is_serial(const struct n_ring_rule *rule)
{
	return (rule->scope == N_RING_SCOPE_DEVICE ? tty_class(rule->device) : rule->scope) ==
	       N_RING_SCOPE_SERIAL;
}

/* False if nothing is there. @name is left empty if what is there takes no rule. */
static bool look_at_node(const struct n_ring_rule *rule, struct tty_name *name)
{
	char path[PATH_MAX], device[PATH_MAX];
	struct stat node;

	*name = (struct tty_name){ };
	snprintf(path, sizeof(path), DEV "%s", target_in_dev(rule->label));
	if (stat(path, &node))
		return false;

	if (S_ISCHR(node.st_mode) && realpath(sysfs_attribute(node.st_rdev, "").path, device) &&
	    tty_exists(last_part(device)) && !tty_is_alias(last_part(device)))
		snprintf(name->text, sizeof(name->text), "%.*s", (int)sizeof(name->text) - 1,
			 last_part(device));
	return true;
}

/* A target may be absent, but what is there must be a terminal. */
enum status target_check_node(const struct n_ring_rule *rule)
{
	struct tty_name name;

	if (rule->scope != N_RING_SCOPE_DEVICE || !look_at_node(rule, &name) || name.text[0])
		return STATUS_OK;
	return fail(STATUS_BAD_DEVICE,
		    DEV "%s is neither a serial port nor a virtual console; " TARGETS,
		    target_in_dev(rule->label));
}

/* Points a rule at the terminal that its label leads to, if that is plugged in. */
void target_bind(struct n_ring_rule *rule)
{
	struct tty_name name;

	if (rule->scope == N_RING_SCOPE_DEVICE && look_at_node(rule, &name) && name.text[0])
		memcpy(rule->device, name.text, sizeof(rule->device));
}

/* A label with no directory may yet turn out to be the kernel's own name for a device. */
void target_unbind(struct n_ring_rule *rule)
{
	const char *name = target_in_dev(rule->label);

	memset(rule->device, 0, sizeof(rule->device));
	if (!strchr(name, '/'))
		memcpy(rule->device, name, strnlen(name, sizeof(rule->device) - 1));
}
