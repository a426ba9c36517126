/* SPDX-License-Identifier: GPL-2.0 */
/* Children, controlling terminals and the signals that come from them. */
#ifndef SELFTESTS_SESSION_H
#define SELFTESTS_SESSION_H

#include <signal.h>
#include <sys/types.h>

#include "port.h"

/* A fork() whose child is killed when its parent ends. */
pid_t fork_tied(void);
/* Waits for a child to end or stop, and returns its wait(2) status. */
int child_wait(pid_t pid);

/*
 * Puts this process in a session of its own with the port as its controlling
 * terminal, and counts SIGINT, SIGQUIT, SIGTSTP and SIGHUP from then on.
 */
void session_enter(struct port *port);
/*
 * Forks a child that leads such a session, with signals left as they are, and
 * returns as fork() does once the session exists. The child has no far end.
 * When it ends, a UART is hung up.
 */
pid_t session_fork(struct port *port);

/* Counts a signal instead of taking its usual action. @flags is sa_flags. */
void signal_catch(int number, int flags);
/* How often it was caught since the last call. */
int signal_take(int number);

#endif
