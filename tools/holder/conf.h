/* SPDX-License-Identifier: GPL-2.0 */
/* A held port's conf file, /etc/n-ring/NAME.conf. */
#ifndef RINGCTL_CONF_H
#define RINGCTL_CONF_H

#include "port/settings.h"

#define CONF_WORDS_MAX 255

/**
 * struct conf - what a file asks for; all zero if there is none
 * @path: the file
 * @stty: the words of STTY, ending in NULL
 * @stty_line: where they are, or 0 if they came from the environment
 * @stty_is_exact: the key was spelled as systemd takes it
 * @changes: the settings in OPTIONS
 */
struct conf {
	char path[PATH_MAX];
	char *stty[CONF_WORDS_MAX + 1];
	unsigned int stty_line;
	bool stty_is_exact;
	struct changes changes;
};

enum status conf_load(struct conf *conf, const char *place, const char *device);
enum status conf_apply_stty(const struct conf *conf, const struct port *port);

#endif
