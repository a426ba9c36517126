/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A terminal with the discipline under test on it, and a raw far end that
 * stands for its keyboard and screen. What cannot be set up is fatal().
 */
#ifndef SELFTESTS_PORT_H
#define SELFTESTS_PORT_H

#include <stdbool.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <linux/n_ring.h>

#include "bytes.h"
#include "uarts.h"

#define N_TTY_RING_SIZE	4096
/*
 * Stands for a discipline's number in this library: n_ring as discipline 0, by
 * a rule. N_TTY always means the kernel's own, whatever the rules say.
 */
#define LDISC_BORN	1000

enum port_kind {
	PORT_PTY,		/* the slave; its far end is the master */
	PORT_PTY_MASTER,	/* always raw: its termios calls act on the slave */
	PORT_UART,		/* the near one of uarts.h */
};

struct port {
	enum port_kind kind;
	int fd;			/* the end under test, non-blocking */
	int far;		/* non-blocking; on n_tty, unless of a born pty */
	char path[32];		/* of the slave or of the UART */
	/* A UART's count of bytes received less its peer's of bytes sent, at rest. */
	int skew, far_skew;
	bool made_rules;
};

/* $N_RING_LDISC, or LDISC_BORN if $N_RING_BORN is 1, or n_ring's default number. */
int ldisc_under_test(void);

/*
 * Opens a port with "sane" settings, on the discipline under test or on @ldisc.
 * LDISC_BORN replaces the rules with ones for ptys and the UART, until port_close().
 */
void port_open(struct port *port, enum port_kind kind);
void port_open_on(struct port *port, enum port_kind kind, int ldisc);
/* The same, on whichever discipline the present rules give it. */
void port_open_by_rules(struct port *port, enum port_kind kind);
/* Discards what is unsent. Set an end that the test closed itself to -1. */
void port_close(struct port *port);
/* Another descriptor for the end under test, blocking unless @flags says not. */
int port_reopen(const struct port *port, int flags);
void set_ldisc(int fd, int ldisc);
int get_ldisc(int fd);

/* Changes termios at once, by the words of stty.h. */
void fd_stty(int fd, const char *words);
void port_stty(struct port *port, const char *words);
/* Raw, 115,200 baud, 8N1, and no wait for carrier. */
void fd_make_raw_line(int fd);

/*
 * Returns when every byte that can move has moved, in both directions, and
 * the disciplines have dealt with it. It reads nothing and changes nothing.
 */
void port_settle(struct port *port);
/* Writes everything to the far end, and settles. */
void port_type(struct port *port, struct bytes keys);
/* Writes everything to the end under test, and settles. */
void port_print(struct port *port, struct bytes output);
/* Has the host send the UART a break, and settles. */
void port_send_break(struct port *port);
/* Only has it sent. */
void uart_send_break(void);
/* Writes everything to a non-blocking descriptor, waiting for room. */
void write_all(int fd, struct bytes bytes);

/* Everything that has reached the screen, valid until the next call. */
struct bytes port_screen(struct port *port);
/* Everything that can be read, over many reads, valid until the next call. */
struct bytes port_input(struct port *port);
/* FIONREAD, and the events that poll() reports, once settled. */
int port_readable(struct port *port);
int port_events(struct port *port);

/* The size of the input ring of whichever discipline is attached. */
size_t port_ring_size(const struct port *port);
/*
 * Fills an empty ring with 64-byte lines and leaves 512 bytes more in the flip
 * buffers, without echo. Returns what was typed.
 */
struct bytes port_make_backlog(struct port *port);

/* Only on n_ring. */
struct n_ring_counters port_counters(const struct port *port);
struct n_ring_settings port_settings(const struct port *port);
void port_resize_ring(struct port *port, size_t size);

#endif
