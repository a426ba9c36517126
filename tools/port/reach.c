// SPDX-License-Identifier: GPL-2.0
/*
 * Serial ports and virtual consoles are reached through the control device. A
 * pty has no DTR, and /dev/tty is open already, so those are opened; and so is
 * anything under a module that has no control device.
 */
#include <ctype.h>
#include <errno.h>
#include <linux/major.h>
#include <linux/tty.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "port/advice.h"
#include "port/control.h"
#include "port/ldisc.h"
#include "port/reach.h"
#include "port/sysfs.h"

/* /dev/tty, /dev/console and /dev/ptmx */
#define LAST_ALIAS_MINOR 2
#define NOTHING_TO_DETACH "%s is not attached to n_ring but to %s, so there is nothing to detach"

/* The usual node of a terminal, from the kernel's name for it. */
struct node reach_node_of(const char *name)
{
	bool is_pts = !strncmp(name, "pts", 3) && isdigit((unsigned char)name[3]);
	struct node node;

	snprintf(node.path, sizeof(node.path), "/dev/%s%.*s", is_pts ? "pts/" : "",
		 N_RING_TTY_NAME_SIZE, name + (is_pts ? 3 : 0));
	return node;
}

static bool is_safe_to_open(dev_t device)
{
	return is_pts_device(device) ||
	       (major(device) == TTYAUX_MAJOR && minor(device) <= LAST_ALIAS_MINOR);
}

/* Explains errno after a call on the control device, as if it had come from the port. */
static enum status fail_control(const struct port *port, const char *action)
{
	if (errno == ENOLINK)
		return fail(STATUS_NOT_ATTACHED, "%s has just been closed, or has left n_ring",
			    port->path);
	if (errno == EBUSY)
		return fail(STATUS_BUSY,
			    "%s: cannot %s while a program waits for its output to drain; let the output go on, or end that program",
			    port->path, action);
	if (errno == ETXTBSY)
		errno = EBUSY;
	else if (errno != EACCES && errno != ENODEV && errno != ENOENT)
		return fail(STATUS_FAILED, "%s: cannot %s: %m", port->path, action);
	return port_fail_open(port);
}

/* The first version of the module has no N_RING_GET_TERMINAL, and its ring does not grow. */
static enum status ask_piecemeal(const struct port *port, struct n_ring_terminal *terminal)
{
	struct termios2 termios;
	enum status status;

	status = settings_get(port, &terminal->settings) ?: port_get_termios(port, &termios);
	if (status)
		return status;
	if (port_query(port, N_RING_GET_COUNTERS, &terminal->counters))
		return port_fail_query(port, "read the counters");

	terminal->counters.ring_allocated = terminal->settings.ring_size;
	terminal->state = N_RING_STATE_ATTACHED;
	terminal->flags = N_RING_TERMINAL_COUNTERS |
			  (termios.c_lflag & ICANON ? N_RING_TERMINAL_CANONICAL : 0);
	terminal->ldisc = ldisc_number();
	terminal->readable = port_input_waiting(port);
	terminal->speed = termios.c_ispeed;
	terminal->cflag = termios.c_cflag;
	return STATUS_OK;
}

/* A request about a terminal that we have asked about. It takes its own node, not /dev/tty. */
static int call_on_own_node(const struct reach *reach, unsigned long request,
			    struct n_ring_terminal *terminal)
{
	struct stat node;

	if (!stat(reach->port.path, &node) && node.st_rdev == makedev(TTYAUX_MAJOR, 0))
		return control_call_on(reach_node_of(reach->terminal.name).path, request, terminal);
	return control_call_on(reach->port.path, request, terminal);
}

static enum status require_attached(const struct reach *reach)
{
	const struct port *port = &reach->port;

	if (reach->to_detach && ldisc_number() >= 0 && !ldisc_is_attached(port) && ldisc_of(port) >= 0)
		return fail(STATUS_NOT_ATTACHED, NOTHING_TO_DETACH, port->path,
			    ldisc_numbered(ldisc_of(port)).name);
	return ldisc_require_attached(port);
}

static enum status open_and_ask(struct reach *reach, const char *name)
{
	enum status status = port_open(&reach->port, name) ?: require_attached(reach);
	struct n_ring_terminal ruled;

	if (status)
		return status;
	if (port_query(&reach->port, N_RING_GET_TERMINAL, &reach->terminal))
		return ask_piecemeal(&reach->port, &reach->terminal);

	/* Only the control device knows of rules. */
	if (!call_on_own_node(reach, N_RING_CTL_GET_TERMINAL, &ruled))
		reach->terminal.flags |= ruled.flags & N_RING_TERMINAL_HAS_RULE;
	return STATUS_OK;
}

/* /dev/console and /dev/tty0 stand for the last terminal that their @alias calls active. */
static enum status follow_alias(struct port *port, const char *alias, dev_t device)
{
	char name[N_RING_TTY_NAME_SIZE] = "";
	FILE *active;

	active = port->device == device ? fopen(tty_attribute(alias, "active").path, "re") : NULL;
	if (!active)
		return STATUS_OK;
	while (fscanf(active, "%63s", name) == 1)
		;
	fclose(active);
	return *name ? port_find(port, reach_node_of(name).path) : STATUS_OK;
}

/* The kernel keeps nodes for UARTs that the machine does not have, and gives them type 0. */
static bool lacks_hardware(dev_t device)
{
	FILE *type = fopen(sysfs_attribute(device, "type").path, "re");
	bool lacks;

	if (!type)
		return access(sysfs_attribute(device, "").path, F_OK) && !access(SYSFS_DEVICES, F_OK);
	lacks = fgetc(type) == '0';
	fclose(type);
	return lacks;
}

/* What an open would have said, as far as that can be known without one. */
static enum status check_without_opening(const struct port *port)
{
	if (eaccess(port->path, R_OK))
		return port_fail_open(port);
	if (!lacks_hardware(port->device))
		return STATUS_OK;
	errno = ENXIO;
	return port_fail_open(port);
}

/* A device that has a rule was not misspelt. */
static enum status refuse_if_awaited(const char *name)
{
	const struct n_ring_rule *rules;
	char path[PATH_MAX];
	size_t count;

	snprintf(path, sizeof(path), "%s%s", *name == '/' ? "" : port_directory_of(name), name);
	if (!starts_with(path, "/dev/") || !access(name, F_OK) || !access(path, F_OK) ||
	    errno != ENOENT)
		return STATUS_OK;
	rules = control_rules(&count);
	for (size_t i = 0; rules && i < count; i++)
		if (rules[i].scope == N_RING_SCOPE_DEVICE && !(rules[i].flags & N_RING_RULE_EXCLUDE) &&
		    !strcmp(rules[i].label, path + (*rules[i].label == '/' ? 0 : strlen("/dev/"))))
			return fail(STATUS_BAD_DEVICE,
				    "%s is not there now; its rule waits for it to be plugged in, as ringctl list shows",
				    path);
	return STATUS_OK;
}

/* What has to be opened must also be on n_ring. */
static enum status find(struct reach *reach, const char *name)
{
	struct port *port = &reach->port;
	enum status status;

	status = refuse_if_awaited(name) ?: port_find(port, name);
	memcpy(reach->asked, port->path, sizeof(reach->asked));
	if (!status && control_is_available())
		status = follow_alias(port, "console", makedev(TTYAUX_MAJOR, 1)) ?:
			 follow_alias(port, "tty0", makedev(TTY_MAJOR, 0));
	if (status)
		return status;
	if (is_safe_to_open(port->device) ||
	    (!control_is_available() && (ldisc_number() >= 0 || port_is_virtual_console(port))))
		return open_and_ask(reach, name);

	status = check_without_opening(port) ?: control_require("this");
	if (status)
		return status;
	if (control_call_on(port->path, N_RING_CTL_GET_TERMINAL, &reach->terminal))
		return fail_control(port, "ask the module about it");
	/* A program still holds it, and any open brings it back from its hangup on n_ring. */
	if (reach->terminal.state == N_RING_STATE_CLOSED && reach->terminal.ldisc > 0)
		return open_and_ask(reach, name);
	return STATUS_OK;
}

enum status reach_find(struct reach *reach, const char *name)
{
	*reach = (struct reach){ };
	return find(reach, name);
}

enum status reach_require_on_ring(const struct reach *reach)
{
	const struct n_ring_terminal *terminal = &reach->terminal;
	bool has_rule = terminal->flags & N_RING_TERMINAL_HAS_RULE;
	const char *path = reach->port.path;
	const char *target;

	if (terminal_is_on_ring(terminal))
		return STATUS_OK;
	target = advice_target(path);
	if (port_is_virtual_console(&reach->port) && !has_rule)
		return fail(STATUS_BAD_DEVICE,
			    "%s is a virtual console, which takes n_ring only by a rule; as root: ringctl enable %s, and then have it closed and opened again",
			    path, target);
	if (terminal->state == N_RING_STATE_CLOSED && has_rule)
		return fail(STATUS_NOT_ATTACHED,
			    "%s is closed, and will start as its rule says; to change that, as root: ringctl enable %s SETTINGS, or ringctl disable %s",
			    path, target, target);
	if (terminal->state == N_RING_STATE_CLOSED)
		return fail(STATUS_NOT_ATTACHED,
			    "%s is closed and not attached to n_ring; to have it start there, as root: ringctl enable %s",
			    path, target);
	if (terminal->ldisc != N_TTY)
		return fail(STATUS_NOT_ATTACHED,
			    "%s is not attached to n_ring but to %s; stop the program that did that",
			    path, ldisc_numbered(terminal->ldisc).name);
	if (has_rule)
		return fail(STATUS_NOT_ATTACHED,
			    "%s is not attached to n_ring but to n_tty; its rule acts once every program has closed it and one opens it again",
			    path);
	return fail(STATUS_NOT_ATTACHED,
		    "%s is not attached to n_ring but to n_tty; as root: ringctl enable %s, and then have it closed and opened again",
		    path, target);
}

struct line_format reach_line(const struct reach *reach)
{
	return line_format_of(reach->terminal.speed, reach->terminal.cflag);
}

enum status reach_set(struct reach *reach, const struct n_ring_settings *settings)
{
	const struct port *port = &reach->port;

	if (port->fd >= 0)
		return settings_set(port, settings);

	reach->terminal.settings = *settings;
	if (control_call_on(port->path, N_RING_CTL_SET_SETTINGS, &reach->terminal))
		return settings_explain_refusal(port, settings) ?:
		       fail_control(port, "change the settings");
	return STATUS_OK;
}

static enum status detach(struct reach *reach)
{
	struct n_ring_terminal *terminal = &reach->terminal;
	struct port *port = &reach->port;

	/* Where there is a rule, TIOCSETD to n_tty leads back to n_ring. */
	if (port->fd >= 0 && terminal->state == N_RING_STATE_ATTACHED &&
	    !(terminal->flags & N_RING_TERMINAL_HAS_RULE))
		return ldisc_detach(port);
	if (!control_is_available())
		return control_require("detaching a terminal that has a rule");

	if (call_on_own_node(reach, N_RING_CTL_DETACH, terminal))
		return fail_control(port, "change the discipline");
	ldisc_report_loss(port, terminal->readable);
	return STATUS_OK;
}

static enum status refuse_to_detach(const struct reach *reach)
{
	bool has_rule = reach->terminal.flags & N_RING_TERMINAL_HAS_RULE;
	enum status status = port_is_virtual_console(&reach->port) && !has_rule ?
			     STATUS_BAD_DEVICE : STATUS_NOT_ATTACHED;
	const char *path = reach->port.path;

	if (reach->terminal.state != N_RING_STATE_CLOSED)
		return fail(status, NOTHING_TO_DETACH, path, ldisc_numbered(reach->terminal.ldisc).name);
	if (!has_rule)
		return fail(status, "%s is closed, so there is nothing to detach; it will open on n_tty",
			    path);
	return fail(status,
		    "%s is closed, so there is nothing to detach; a rule starts it on n_ring, and to keep it off, as root: ringctl enable %s --exclude",
		    path, advice_target(path));
}

enum status reach_detach(const char *name)
{
	struct reach reach = { .to_detach = true };
	enum status status = find(&reach, name);

	if (status)
		return status;
	return terminal_is_on_ring(&reach.terminal) ? detach(&reach) : refuse_to_detach(&reach);
}

/* For JSON, of a terminal that is on n_ring or closed. */
const char *reach_state_name(const struct n_ring_terminal *terminal)
{
	if (terminal->state == N_RING_STATE_CLOSED)
		return "closed";
	return terminal->state == N_RING_STATE_BY_RULE ? "rule" : "attached";
}
