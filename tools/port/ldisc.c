// SPDX-License-Identifier: GPL-2.0
/* Finds n_ring among the disciplines, and moves a port on to it and off it. */
#include <errno.h>
#include <linux/n_ring_control.h>
#include <linux/tty.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "port/ldisc.h"
#include "port/module.h"
#include "text/json.h"

#define LDISC_LIST		"/proc/tty/ldiscs"
/* Output that does not move for this long is held up by flow control. */
#define DRAIN_TIMEOUT_SECONDS	3
#define N_TTY_HOLDS		4095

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

struct ldisc ldisc_numbered(int number)
{
	return look_up(NULL, number);
}

/* To follow other members of an object. */
void ldisc_print_json_members(int number)
{
	printf(", \"ldisc\": %d, \"ldisc_name\": ", number);
	json_print_string(ldisc_numbered(number).name);
}

/* -1 and errno after a hangup. */
int ldisc_of(const struct port *port)
{
	int number;

	return ioctl(port->fd, TIOCGETD, &number) ? -1 : number;
}

/* By its number or by a rule, which makes it pass for n_tty. */
bool ldisc_is_attached(const struct port *port)
{
	struct n_ring_settings settings;
	int number = ldisc_of(port);

	if (number == N_TTY)
		return !port_query(port, N_RING_GET_SETTINGS, &settings);
	return number > N_TTY && number == ldisc_number();
}

static enum status fail_not_loaded(void)
{
	struct ldisc other = ldisc_numbered(N_RING_DEFAULT_LDISC);

	if (access(LDISC_LIST, R_OK))
		return fail(STATUS_FAILED, "cannot read " LDISC_LIST ": %m; mount /proc");
	if (other.number >= 0)
		return fail(STATUS_NO_MODULE,
			    "n_ring is not loaded, and another discipline, %s, has its number %d; unload that, or give n_ring a free number: modprobe n_ring ldisc=NUMBER",
			    other.name, other.number);
	return module_fail_not_loaded();
}

static enum status fail_virtual_console(const struct port *port)
{
	return fail(STATUS_BAD_DEVICE,
		    "%s is a virtual console, which takes n_ring only by a rule, at its next login; as root: ringctl enable console",
		    port->path);
}

enum status ldisc_require_attached(const struct port *port)
{
	int number;

	if (ldisc_is_attached(port))
		return STATUS_OK;

	number = ldisc_of(port);
	if (number < 0)
		return port_fail(port, "read the discipline");
	if (port_is_virtual_console(port))
		return fail_virtual_console(port);
	if (ldisc_number() < 0)
		return fail_not_loaded();
	return fail(STATUS_NOT_ATTACHED,
		    "%s is not attached to n_ring but to %s; %s: ringctl attach %s --background",
		    port->path, ldisc_numbered(number).name,
		    number == N_TTY ? "to attach it" : "stop the program that did that, and then",
		    port->path);
}

/* For a port that is not on n_ring. */
enum status ldisc_require_attachable(const struct port *port)
{
	int number = ldisc_of(port);

	if (number < 0)
		return port_fail(port, "read the discipline");
	if (port_is_virtual_console(port))
		return fail_virtual_console(port);
	if (number != N_TTY && number != ldisc_number())
		return fail(STATUS_BUSY,
			    "%s is on another discipline, %s (%d); stop the program that attached it",
			    port->path, ldisc_numbered(number).name, number);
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
 * An ioctl that first waits for output to drain, for ever if the far end has
 * stopped it. Returns 0 or an errno: ETIMEDOUT if the output does not move.
 */
static int after_drain(const struct port *port, unsigned long request, unsigned long argument)
{
	struct sigaction wake = { .sa_handler = interrupt_only }, previous;
	sigset_t alarm_only, mask;
	int error, unsent;

	sigemptyset(&alarm_only);
	sigaddset(&alarm_only, SIGALRM);
	sigaction(SIGALRM, &wake, &previous);
	sigprocmask(SIG_UNBLOCK, &alarm_only, &mask);
	do {
		unsent = output_waiting(port);
		alarm(DRAIN_TIMEOUT_SECONDS);
		error = ioctl(port->fd, request, argument) ? errno : 0;
		alarm(0);
		if (error == EINTR && unsent && output_waiting(port) == unsent)
			error = ETIMEDOUT;
	} while (error == EINTR);
	sigprocmask(SIG_SETMASK, &mask, NULL);
	sigaction(SIGALRM, &previous, NULL);
	return error;
}

static int switch_to(const struct port *port, int number)
{
	return after_drain(port, TIOCSETD, (unsigned long)&number);
}

/*
 * FIONREAD leaves out a half-typed line unless ICANON is off. Turning it off
 * ends that line, so this is only for input that is about to be lost.
 */
static int count_all_input(const struct port *port)
{
	int readable = port_input_waiting(port), all;
	struct termios2 found, raw;

	if (ioctl(port->fd, TCGETS2, &found) || !(found.c_lflag & ICANON))
		return readable;

	raw = found;
	raw.c_lflag &= ~ICANON;
	ioctl(port->fd, TCSETS2, &raw);
	all = port_input_waiting(port);
	ioctl(port->fd, TCSETS2, &found);
	return all > readable ? all : readable;
}

/* @unread bytes were waiting. n_ring passes on some of what n_tty would not have taken yet. */
void ldisc_report_loss(const struct port *port, int unread)
{
	if (unread > N_TTY_HOLDS)
		note("%s: changing discipline discarded at least %d of %d unread bytes", port->path,
		     N_TTY_HOLDS, unread);
	else if (unread)
		note("%s: changing discipline discarded %d unread bytes", port->path, unread);
}

static int switch_and_report_loss(const struct port *port, int number)
{
	/* That is tcdrain(): what can fail comes before the count. */
	int error = after_drain(port, TCSBRK, 1);
	int unread;

	if (error)
		return error;
	unread = count_all_input(port);
	error = switch_to(port, number);
	if (!error)
		ldisc_report_loss(port, unread);
	return error;
}

static enum status fail_switch(const struct port *port, int error)
{
	if (error == ETIMEDOUT)
		return fail(STATUS_BUSY,
			    "flow control holds up output on %s, which must drain first; release it from the far end (^Q, or CTS)",
			    port->path);
	/* A module with no control device is of version 1.0, which cannot audit. */
	if (error == EPERM)
		return fail(STATUS_NO_PERMISSION,
			    "no permission to attach n_ring: it is loaded with privileged_only (run as root)%s",
			    access(N_RING_CONTROL_PATH, F_OK) ?
			    ", or this session is under tty auditing (attach from one that is not)" : "");
	errno = error;
	return port_fail(port, "change the discipline");
}

/*
 * Asking for a free number makes the kernel load its module, if the caller has
 * CAP_SYS_MODULE or dev.tty.ldisc_autoload is set. The module's options may then
 * give it some other number, and some other module may answer.
 */
static void try_autoload(int (*change)(const struct port *, int), const struct port *port)
{
	if (ldisc_numbered(N_RING_DEFAULT_LDISC).number >= 0)
		return;
	if (!change(port, N_RING_DEFAULT_LDISC) && !ldisc_is_attached(port))
		switch_to(port, N_TTY);
}

static enum status attach_by(int (*change)(const struct port *, int), const struct port *port)
{
	int number, error;

	if (ldisc_number() < 0)
		try_autoload(change, port);
	number = ldisc_number();
	if (number < 0)
		return fail_not_loaded();
	if (ldisc_of(port) == number)
		return STATUS_OK;

	error = change(port, number);
	return error ? fail_switch(port, error) : STATUS_OK;
}

/* Leaves a port that is on n_ring alone, and says how much input any other loses. */
enum status ldisc_attach(const struct port *port)
{
	if (ldisc_is_attached(port))
		return STATUS_OK;
	return ldisc_require_attachable(port) ?: attach_by(switch_and_report_loss, port);
}

/*
 * For a port that has no input, being new or just hung up. Termios is not
 * touched, since a getty may be setting it.
 */
enum status ldisc_attach_by_number(const struct port *port)
{
	return ldisc_require_attachable(port) ?: attach_by(switch_to, port);
}

/* Does nothing to a port that is on n_ring by a rule. */
enum status ldisc_detach(const struct port *port)
{
	int error = ldisc_of(port) == N_TTY ? 0 : switch_and_report_loss(port, N_TTY);

	return error ? fail_switch(port, error) : STATUS_OK;
}
