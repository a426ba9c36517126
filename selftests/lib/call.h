/* SPDX-License-Identifier: GPL-2.0 */
/* A blocking read() or write(), made by a child so that the test can go on. */
#ifndef SELFTESTS_CALL_H
#define SELFTESTS_CALL_H

#include <stdint.h>
#include <sys/types.h>

#include "port.h"

/* Shared with the child. All but @pid is valid once the call has returned. */
struct call {
	pid_t pid;
	bool started, returned;
	ssize_t result;
	int error;
	long sleeps;			/* voluntary context switches */
	int64_t start_ns, end_ns;
	char data[];			/* what was read */
};

/*
 * Both come back when the child is asleep in its call or has finished it.
 * SIGUSR1 interrupts the call, and SIGUSR2 interrupts and restarts it.
 * On a PORT_PTY_MASTER they leave port->fd blocking.
 */
struct call *call_read(struct port *port, size_t size);
struct call *call_write(struct port *port, struct bytes output);

/* The call is still asleep, once the child has had its turn. */
bool call_is_blocked(struct call *call);
/* Waits for the call, and returns its result or -errno. */
ssize_t call_result(struct call *call);
/* Waits for a read, and checks that it returned @want. */
bool call_returns(struct call *call, struct bytes want);

#endif
