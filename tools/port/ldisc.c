// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <linux/n_ring.h>
#include <linux/tty.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "port/ldisc.h"

#define LDISC_LIST		"/proc/tty/ldiscs"
/* Output that does not move for this long is held up by flow control. */
#define DRAIN_PATIENCE_SECONDS	3

struct ldisc {
	char name[32];
	int number;
};

/* Finds by @name or, if that is NULL, by @number. Not found: a number of -1. */
static struct ldisc look_up(const char *name, int number)
{
	FILE *list = fopen(LDISC_LIST, "re");
	struct ldisc entry;
	bool found = false;

	if (list) {
		while (!found && fscanf(list, "%31s %d", entry.name, &entry.number) == 2)
			found = name ? !strcmp(entry.name, name) : entry.number == number;
		fclose(list);
	}
	return found ? entry : (struct ldisc){ "unknown", -1 };
}

/* -1 if the module is not loaded. */
int ldisc_number(void)
{
	return look_up(N_RING_NAME, 0).number;
}

/* -1 and errno after a hangup. */
int ldisc_of(const struct port *port)
{
	int number;

	return ioctl(port->fd, TIOCGETD, &number) ? -1 : number;
}

bool ldisc_is_attached(const struct port *port)
{
	int number = ldisc_of(port);

	return number > N_TTY && number == ldisc_number();
}

static enum status fail_not_loaded(void)
{
	struct ldisc other = look_up(NULL, N_RING_DEFAULT_LDISC);

	if (access(LDISC_LIST, R_OK))
		return fail(STATUS_FAILED, "cannot read " LDISC_LIST ": %m; mount /proc");
	if (other.number >= 0)
		return fail(STATUS_NO_MODULE,
			    "n_ring is not loaded, and another discipline, %s, has its number %d; unload that, or give n_ring a free number: modprobe n_ring ldisc=NUMBER",
			    other.name, other.number);
	return fail(STATUS_NO_MODULE,
		    "the n_ring module is not loaded; load it as root: modprobe n_ring");
}

enum status ldisc_require_attached(const struct port *port)
{
	int ours = ldisc_number();
	int number = ldisc_of(port);

	if (number < 0)
		return port_fail(port, "read the discipline");
	if (ours < 0)
		return fail_not_loaded();
	if (number != ours)
		return fail(STATUS_NOT_ATTACHED,
			    "%s is not attached to n_ring but to %s; to attach it: ringctl attach %s",
			    port->path, look_up(NULL, number).name, port->path);
	return STATUS_OK;
}

static void interrupt_only(int signal)
{
}

static int output_waiting(const struct port *port)
{
	int bytes;

	return ioctl(port->fd, TIOCOUTQ, &bytes) ? 0 : bytes;
}

/*
 * TIOCSETD first waits for output to drain, for ever if the far end has stopped
 * it. Returns 0 or an errno: ETIMEDOUT if the output does not move.
 */
static int switch_to(const struct port *port, int number)
{
	struct sigaction wake = { .sa_handler = interrupt_only }, previous;
	int unread = port_input_waiting(port);
	sigset_t alarm_only, mask;
	int error, unsent;

	sigemptyset(&alarm_only);
	sigaddset(&alarm_only, SIGALRM);
	sigaction(SIGALRM, &wake, &previous);
	sigprocmask(SIG_UNBLOCK, &alarm_only, &mask);
	do {
		unsent = output_waiting(port);
		alarm(DRAIN_PATIENCE_SECONDS);
		error = ioctl(port->fd, TIOCSETD, &number) ? errno : 0;
		alarm(0);
		if (error == EINTR && unsent && output_waiting(port) == unsent)
			error = ETIMEDOUT;
	} while (error == EINTR);
	sigprocmask(SIG_SETMASK, &mask, NULL);
	sigaction(SIGALRM, &previous, NULL);

	if (!error && unread)
		note("%s: changing discipline discarded %d unread bytes", port->path, unread);
	return error;
}

static enum status fail_switch(const struct port *port, int error)
{
	if (error == ETIMEDOUT)
		return fail(STATUS_BUSY,
			    "flow control holds up output on %s, which must drain first; release it from the far end (^Q, or CTS)",
			    port->path);
	errno = error;
	return port_fail(port, "change the discipline");
}

/*
 * Asking for a free number makes the kernel load its module, if the caller has
 * CAP_SYS_MODULE or dev.tty.ldisc_autoload is set. The module's options may then
 * give it some other number, and some other module may answer.
 */
static void try_autoload(const struct port *port)
{
	if (look_up(NULL, N_RING_DEFAULT_LDISC).number >= 0)
		return;
	if (!switch_to(port, N_RING_DEFAULT_LDISC) && !ldisc_is_attached(port))
		switch_to(port, N_TTY);
}

enum status ldisc_attach(const struct port *port)
{
	int number = ldisc_of(port);
	int error;

	if (number < 0)
		return port_fail(port, "read the discipline");
	if (number != N_TTY && number != ldisc_number())
		return fail(STATUS_BUSY,
			    "%s is on another discipline, %s (%d); stop the program that attached it",
			    port->path, look_up(NULL, number).name, number);

	if (ldisc_number() < 0)
		try_autoload(port);
	if (ldisc_is_attached(port))
		return STATUS_OK;
	number = ldisc_number();
	if (number < 0)
		return fail_not_loaded();

	error = switch_to(port, number);
	if (error == EPERM)
		return fail(STATUS_NO_PERMISSION,
			    "no permission to attach n_ring: it is loaded with privileged_only (run as root), or this session is under tty auditing (attach from one that is not)");
	return error ? fail_switch(port, error) : STATUS_OK;
}

enum status ldisc_detach(const struct port *port)
{
	int error = switch_to(port, N_TTY);

	return error ? fail_switch(port, error) : STATUS_OK;
}
