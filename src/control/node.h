/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reaching a terminal through its device node without opening it, since an open
 * raises DTR. Whoever could open the node for reading may.
 */
#ifndef NRING_NODE_H
#define NRING_NODE_H

#include <linux/fs.h>
#include <uapi/linux/n_ring_control.h>

struct file *nring_node_get(int fd);
int nring_node_serve(unsigned int command, int fd, struct n_ring_terminal *terminal);

#endif
