/* SPDX-License-Identifier: GPL-2.0 */
/* The terminal that the user named: finding it without opening it, and starting a watch. */
#ifndef RINGCTL_TARGET_H
#define RINGCTL_TARGET_H

#include <limits.h>
#include <linux/n_ring_control.h>
#include <stdbool.h>

#include "text/report.h"

/**
 * struct target - a terminal, which need not be there
 * @path: its node, or a link to that; for a pty's master, the slave's
 * @is_pty: it is either end of a pty
 * @is_master: it is a pty's master
 * @is_link: @path may lead to another device after a replug
 * @name: the kernel's name for it; empty while a link leads nowhere
 */
struct target {
	char path[PATH_MAX];
	bool is_pty, is_master, is_link;
	char name[N_RING_TTY_NAME_SIZE];
};

/* Fails unless the user may watch, and the terminal is on n_ring or has a rule. */
enum status target_find(struct target *target, const char *word);
/* Gives a descriptor that does not block, or -1 while there is no name. */
enum status target_watch(const struct target *target, int *fd);

/* Looks at the link again, and has @inotify report its next change. True if the name changed. */
bool target_follow(struct target *target, int inotify);

#endif
