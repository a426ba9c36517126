/* SPDX-License-Identifier: GPL-2.0 */
/* The commands, and the parsed command line that each is given. */
#ifndef RINGCTL_COMMANDS_H
#define RINGCTL_COMMANDS_H

#include "port/settings.h"

/**
 * struct arguments - a command's options and operands
 * @changes: the settings
 * @background: --background
 * @json: --json
 * @count: --count, or 0
 * @command: what "run" is to run, ending in NULL
 */
struct arguments {
	struct changes changes;
	bool background;
	bool json;
	unsigned long long count;
	char **command;
};

/* Each returns the program's exit status. */
int command_attach(struct port *port, struct arguments *arguments);
int command_detach(struct port *port, struct arguments *arguments);
int command_run(struct port *port, struct arguments *arguments);
int command_set(struct port *port, struct arguments *arguments);
int command_show(struct port *port, struct arguments *arguments);
int command_frames(struct port *port, struct arguments *arguments);

#endif
