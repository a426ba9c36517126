/* SPDX-License-Identifier: GPL-2.0 */
/* What only a pty needs, for one of its ends. */
#ifndef NRING_PTY_H
#define NRING_PTY_H

#include "direct.h"
#include "echo_wait.h"
#include "excess.h"
#include "flush.h"
#include "master.h"
#include "wakeup.h"

/**
 * struct nring_pty - each job names its locks in its own header
 * @direct: writing to the far end
 * @wakeup: waking its readers
 * @echo_wait: a slave's input waiting for its echo to be read
 * @excess: what the far end's flushes drop
 */
struct nring_pty {
	struct nring_pty_direct direct;
	struct nring_pty_wakeup wakeup;
	struct nring_pty_echo_wait echo_wait;
	struct nring_pty_excess excess;
};

#endif
