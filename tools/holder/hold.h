/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping a port on n_ring with its settings, until told to stop. */
#ifndef RINGCTL_HOLD_H
#define RINGCTL_HOLD_H

#include "holder/conf.h"

/**
 * struct holder - a held port, and what to put back on it
 * @port: the port
 * @conf: its conf file
 * @settings: those that it last had
 * @instance: the start of n_ring that had them; 0 if that is not known
 * @closes: an inotify descriptor; -1 will do, since poll() skips it
 */
struct holder {
	struct port *port;
	const struct conf *conf;
	struct n_ring_settings settings;
	__u64 instance;
	int closes;
};

struct holder holder_of(struct port *port, const struct n_ring_settings *settings,
			const struct conf *conf);
enum status hold(struct holder *holder);

#endif
