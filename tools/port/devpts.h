/* SPDX-License-Identifier: GPL-2.0 */
/* Each mount of devpts, as in a container, has its own pts/0. */
#ifndef RINGCTL_DEVPTS_H
#define RINGCTL_DEVPTS_H

#include <limits.h>
#include <linux/n_ring.h>
#include <stdbool.h>

bool devpts_find_node(const struct n_ring_terminal *pty, char path[PATH_MAX]);

#endif
