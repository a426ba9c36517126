/* SPDX-License-Identifier: GPL-2.0 */
/* The rules file: reading it, and changing one rule in it. Its format is in ringctl(8). */
#ifndef RINGCTL_RULES_FILE_H
#define RINGCTL_RULES_FILE_H

#include "rules/rule.h"

/**
 * struct rules_file - a file that has been read
 * @path: its name
 * @text: all of it, in UTF-8
 * @set: its rules, in its own order and bound to no link's device
 * @lines: where in @text the line of each rule begins
 * @draft: the temporary file that is to take its place, or empty
 * @destination: @path with its links followed
 */
struct rules_file {
	const char *path;
	char *text;
	struct rule_set *set;
	const char *lines[N_RING_RULES_MAX];
	char draft[PATH_MAX + 16];
	char destination[PATH_MAX];
};

const char *rules_file_default(void);
enum status rules_file_read(struct rules_file *file, const char *path);
enum status rules_file_draft(struct rules_file *file, const char *label,
			     const struct n_ring_rule *rule);
enum status rules_file_commit(struct rules_file *file);
void rules_file_abandon(struct rules_file *file);

#endif
