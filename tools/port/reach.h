/* SPDX-License-Identifier: GPL-2.0 */
/* Asking about a terminal and changing it, without opening it where that would move DTR. */
#ifndef RINGCTL_REACH_H
#define RINGCTL_REACH_H

#include "port/settings.h"

/**
 * struct reach - a terminal that has been found
 * @port: its path and device; its descriptor is -1 if the control device stands in
 * @asked: its path before an alias such as /dev/console was followed
 * @terminal: what the module said of it
 * @to_detach: that is why, so advice on attaching it would mislead
 */
struct reach {
	struct port port;
	char asked[PATH_MAX];
	struct n_ring_terminal terminal;
	bool to_detach;
};

/* Returned by value. */
struct node {
	char path[N_RING_TTY_NAME_SIZE + 16];
};

struct node reach_node_of(const char *name);
enum status reach_find(struct reach *reach, const char *name);
enum status reach_require_on_ring(const struct reach *reach);
struct line_format reach_line(const struct reach *reach);
enum status reach_set(struct reach *reach, const struct n_ring_settings *settings);
enum status reach_detach(const char *name);
const char *reach_state_name(const struct n_ring_terminal *terminal);

#endif
