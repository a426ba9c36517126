/* SPDX-License-Identifier: GPL-2.0 */
/* The commands. Each returns the program's exit status. */
#ifndef RINGCTL_COMMANDS_H
#define RINGCTL_COMMANDS_H

#include "options.h"

/* These are given the port, open. */
int command_attach(struct port *port, struct arguments *arguments);
int command_run(struct port *port, struct arguments *arguments);
int command_frames(struct port *port, struct arguments *arguments);

/* These are given their first operand as it was typed, and nothing is opened for them. */
int command_enable(const char *name, struct arguments *arguments);
int command_disable(const char *name, struct arguments *arguments);
int command_reload(const char *path, struct arguments *arguments);
int command_hotplug(const char *device, struct arguments *arguments);
int command_list(const char *nothing, struct arguments *arguments);
int command_show(const char *name, struct arguments *arguments);
int command_set(const char *name, struct arguments *arguments);
int command_detach(const char *name, struct arguments *arguments);
int command_watch(const char *name, struct arguments *arguments);

#endif
