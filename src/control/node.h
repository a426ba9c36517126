/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reaching a terminal through its device node without opening it, since an open
 * raises DTR. Whoever may read the node may. A security module that checks only
 * opens, as AppArmor does, has to keep a process from /dev/n_ring instead.
 */
#ifndef NRING_NODE_H
#define NRING_NODE_H

#include <linux/fs.h>
#include <uapi/linux/n_ring_control.h>

struct file *nring_node_get(int fd);
int nring_node_serve(unsigned int command, int fd, struct n_ring_terminal *terminal);

#endif
