/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of terminals that start on n_ring by a rule share. */
#ifndef BORN_H
#define BORN_H

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include <linux/tty.h>

#include "call.h"
#include "control.h"
#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "system.h"
#include "wait.h"

#define UART		"/dev/" NEAR_UART_NAME
#define OPEN_FLAGS	(O_RDWR | O_NOCTTY | O_NONBLOCK)
#define DEFAULT_RING	65536
#define LONG_LINE	6000

#define COUNT_OF(array)			(sizeof(array) / sizeof((array)[0]))
#define EXPECT_ERROR(error, call)	EXPECT_EQ(-(error), (call) < 0 ? -errno : 0)

#define PORT		(&self->port)

/* Types a line of LONG_LINE bytes without echo, and gives how many of them are read. */
size_t long_line_arrives(struct port *port);
/* What a new terminal starts on, as get_ldisc() has it. */
int new_pty_ldisc(void);
int new_ldisc_at(const char *path);
/* As pppd and slattach do. */
void switch_away_and_back(int fd);
/* Hangs the port up, and replaces its descriptor with a live one. */
void hang_up_and_reopen(struct port *port);
/* Whether UART has DTR raised, seen without opening it. */
bool uart_has_dtr(void);

/* @node is a pty's slave, or NULL. */
int watcher_open(const char *name, const char *node);
/* The bytes of the events of @type that @watcher has not yet read. Valid until the next call. */
struct bytes watcher_bytes(int watcher, unsigned int type);
/* A child that reads a password and, if the kernel preempts, has echo back before its sender runs. */
pid_t start_hasty_prompt(struct port *port);

/* These return 0 or -errno. */
int try_get(const char *path);
int try_detach(const char *path);
int try_ring_size(const char *path, unsigned int size);

/* Fills in at most @room of the terminals that the control device lists, and counts all. */
size_t list_terminals(struct n_ring_terminal *terminals, size_t room);
/* The listed one with this instance, or one that is all zero. */
struct n_ring_terminal listed_instance(__u64 instance);

#endif
