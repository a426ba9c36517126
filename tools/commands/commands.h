/* SPDX-License-Identifier: GPL-2.0 */
/* The commands. Each returns the program's exit status. */
#ifndef RINGCTL_COMMANDS_H
#define RINGCTL_COMMANDS_H

#include "options.h"

/* These are given the port, open. */
int command_attach(struct port *port, struct arguments *arguments);
int command_detach(struct port *port, struct arguments *arguments);
int command_run(struct port *port, struct arguments *arguments);
int command_set(struct port *port, struct arguments *arguments);
int command_show(struct port *port, struct arguments *arguments);
int command_frames(struct port *port, struct arguments *arguments);

/* These are given their first operand as it was typed, and nothing is opened for them. */
int command_watch(const char *name, struct arguments *arguments);

#endif
