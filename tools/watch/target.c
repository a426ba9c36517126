// SPDX-License-Identifier: GPL-2.0
/* The terminal that the user named: finding it without opening it, and starting a watch. */
#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "port/advice.h"
#include "port/control.h"
#include "port/ldisc.h"
#include "watch/target.h"

static enum status fail_to_watch(const char *what)
{
	if (errno == EPERM)
		return fail(STATUS_NO_PERMISSION,
			    "only the machine's admin may watch a port; run as root, outside any container");
	if (errno == EACCES)
		return fail(STATUS_NO_PERMISSION,
			    "the kernel is locked down for confidentiality, which forbids watching; boot with lockdown=integrity");
	return fail(STATUS_FAILED, "cannot watch %s: %m", what);
}

/* The module looks at who is asking before it refuses an empty name. */
static enum status require_permission(const char *word)
{
	struct n_ring_watch nothing = { .node = -1 };
	int fd = control_call(N_RING_CTL_WATCH, &nothing);

	if (fd >= 0)
		close(fd);
	else if (errno != EINVAL)
		return fail_to_watch(word);
	return STATUS_OK;
}

/* Takes ttyS1, pts/3 and a path, and the kernel's pts3 and ptm3. */
static void choose_path(struct target *target, const char *word)
{
	bool in_dev = word[0] != '/' && word[0] != '.';
	const char *number = word + strnlen(word, 3);
	struct stat node;

	/* A capture that is named after its port does not hide it. */
	if (in_dev && !stat(word, &node) && S_ISCHR(node.st_mode))
		in_dev = false;

	if ((starts_with(word, "pts") || starts_with(word, "ptm")) && *number &&
	    !number[strspn(number, "0123456789")]) {
		snprintf(target->path, sizeof(target->path), "/dev/pts/%s", number);
		target->is_master = starts_with(word, "ptm");
	} else {
		snprintf(target->path, sizeof(target->path), "%s%s",
			 in_dev ? port_directory_of(word) : "", word);
	}
}

static enum status fail_not_terminal(const struct target *target)
{
	return fail(STATUS_BAD_DEVICE,
		    "%s is not a terminal of its own; name a serial port or a pty, such as ttyS1 or pts/3",
		    target->path);
}

static enum status fail_absent(const struct target *target)
{
	return fail(STATUS_BAD_DEVICE,
		    "%s does not exist and has no rule; check the name, or to watch it once it is plugged in: ringctl enable %s",
		    target->path, target->path);
}

/* A master has no node to ask about. */
static bool is_listed(const char *name)
{
	struct n_ring_request request = { .node = -1 };

	while (!control_call(N_RING_CTL_NEXT_TERMINAL, &request)) {
		if (!strcmp(request.terminal.name, name))
			return true;
		request = (struct n_ring_request){ .node = -1, .cursor = request.cursor };
	}
	return false;
}

static enum status check_pty(struct target *target, const struct n_ring_terminal *slave)
{
	if (target->is_master) {
		memcpy(target->name, "ptm", 3);
		if (!is_listed(target->name))
			return fail(STATUS_NOT_ATTACHED,
				    "%s is not on n_ring; make the pty anew after: ringctl enable pty",
				    target->name);
	} else if (!terminal_is_on_ring(slave)) {
		return fail(STATUS_NOT_ATTACHED,
			    "%s is not on n_ring; make the pty anew after \"ringctl enable pty\", or put it there now: ringctl attach %s --background",
			    target->path, target->path);
	}
	return STATUS_OK;
}

static enum status check_present(struct target *target, dev_t device)
{
	struct n_ring_terminal terminal;

	/* These stand for whichever terminal is current, or make a new one. */
	if (device == makedev(TTY_MAJOR, 0) ||
	    (major(device) == TTYAUX_MAJOR && minor(device) <= 2))
		return fail_not_terminal(target);
	if (control_call_on(target->path, N_RING_CTL_GET_TERMINAL, &terminal))
		return errno == ENODEV ? fail_not_terminal(target) :
		       fail(STATUS_FAILED, "cannot ask about %s: %m", target->path);

	memcpy(target->name, terminal.name, sizeof(target->name));
	target->is_pty = major(device) == UNIX98_PTY_SLAVE_MAJOR;
	if (target->is_pty) {
		target->is_link = false;
		return check_pty(target, &terminal);
	}

	if (terminal_is_on_ring(&terminal))
		return STATUS_OK;
	if (!(terminal.flags & N_RING_TERMINAL_HAS_RULE))
		return fail(STATUS_NOT_ATTACHED,
			    "%s is not on n_ring, and no rule puts it there; before its program opens it, run: ringctl enable %s",
			    target->path, advice_target(target->path));
	if (terminal.state == N_RING_STATE_OTHER)
		note("%s is open on another discipline, %s (%d); nothing shows until it is closed and opened again",
		     target->path, ldisc_numbered(terminal.ldisc).name, terminal.ldisc);
	return STATUS_OK;
}

/* How closely the rule fits a serial port that is not there, from 1 up; or 0. */
static int closeness(const struct n_ring_rule *rule, const struct target *target)
{
	if (rule->scope != N_RING_SCOPE_DEVICE)
		return rule->scope == N_RING_SCOPE_SERIAL ? 2 : rule->scope == N_RING_SCOPE_ALL;
	if (target->is_link ? !strcmp(rule->label, target->path) :
			      !strcmp(rule->device, target->name))
		return 3;
	return 0;
}

static enum status check_absent(struct target *target)
{
	const struct n_ring_rule *rules, *best = NULL;
	const char *name = target->path + strlen("/dev/");
	size_t count;

	if (!starts_with(target->path, "/dev/") || starts_with(name, "pts/"))
		return fail(STATUS_BAD_DEVICE, "%s does not exist; check the name", target->path);
	target->is_link |= strchr(name, '/') || strlen(name) >= sizeof(target->name);
	if (!target->is_link)
		strcpy(target->name, name);

	rules = control_rules(&count);
	if (!rules)
		return fail(STATUS_FAILED, "cannot get the rules: %m");
	for (size_t i = 0; i < count; i++) {
		if (closeness(&rules[i], target) > (best ? closeness(best, target) : 0))
			best = &rules[i];
	}
	if (!best || best->flags & N_RING_RULE_EXCLUDE)
		return fail_absent(target);

	/* A name such as /dev/gps may turn out to be a link. */
	target->is_link |= !starts_with(name, "tty");
	note("%s does not exist; waiting for it", target->path);
	return STATUS_OK;
}

enum status target_find(struct target *target, const char *word)
{
	enum status status = control_require("ringctl watch") ?: require_permission(word);
	struct stat node, output;

	if (status)
		return status;
	*target = (struct target){ };
	choose_path(target, word);
	target->is_link = !lstat(target->path, &node) && S_ISLNK(node.st_mode);

	if (stat(target->path, &node))
		return errno == ENOENT ? check_absent(target) :
		       fail(STATUS_BAD_DEVICE, "%s: %m; check the name", target->path);
	if (!S_ISCHR(node.st_mode))
		return fail_not_terminal(target);
	if (isatty(STDOUT_FILENO) && !fstat(STDOUT_FILENO, &output) &&
	    output.st_rdev == node.st_rdev && output.st_dev == node.st_dev)
		return fail(STATUS_USAGE,
			    "%s would show its own output without end; watch it from another terminal, or send the output to a file",
			    target->path);
	return check_present(target, node.st_rdev);
}

enum status target_watch(const struct target *target, int *fd)
{
	struct n_ring_watch watch = { .node = -1 };
	enum status status = STATUS_OK;

	*fd = -1;
	if (!*target->name)
		return STATUS_OK;

	memcpy(watch.name, target->name, sizeof(watch.name));
	if (target->is_pty)
		watch.node = open(target->path, O_PATH | O_CLOEXEC);
	*fd = control_call(N_RING_CTL_WATCH, &watch);
	if (*fd < 0 || fcntl(*fd, F_SETFL, O_NONBLOCK))
		status = fail_to_watch(target->name);
	if (watch.node >= 0)
		close(watch.node);
	return status;
}

/* udev removes a link's directories with their last link, so each one above it counts. */
static void await_change(const char *path, int inotify)
{
	const uint32_t changes = IN_CREATE | IN_DELETE | IN_MOVE;
	char directory[PATH_MAX];

	while (read(inotify, directory, sizeof(directory)) > 0)
		;
	if (*path != '/')
		inotify_add_watch(inotify, ".", changes);
	for (const char *end = strchr(path, '/'); end; end = strchr(end + 1, '/')) {
		snprintf(directory, sizeof(directory), "%.*s", (int)(end + 1 - path), path);
		inotify_add_watch(inotify, directory, changes);
	}
	/* A link of the user's own outlasts its device. */
	inotify_add_watch(inotify, "/dev", changes);
}

bool target_follow(struct target *target, int inotify)
{
	char node[PATH_MAX], name[N_RING_TTY_NAME_SIZE] = "";

	await_change(target->path, inotify);
	if (realpath(target->path, node))
		snprintf(name, sizeof(name), "%.*s", (int)sizeof(name) - 1, last_part(node));
	if (!strcmp(name, target->name))
		return false;
	memcpy(target->name, name, sizeof(name));
	return true;
}
