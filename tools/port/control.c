// SPDX-License-Identifier: GPL-2.0
/* Opens the control device once, and says why when there is none. */
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "port/control.h"
#include "port/ldisc.h"
#include "port/module.h"

#define CONTROL_IN_SYSFS "/sys/class/misc/" N_RING_NAME

static int control = -1;

/* Silent. Once it is true, the module cannot be unloaded until we exit. */
bool control_is_available(void)
{
	if (control < 0)
		control = open(N_RING_CONTROL_PATH, O_RDONLY | O_CLOEXEC);
	return control >= 0;
}

/* Whether a module that has a control device is loaded, even if we cannot open that. */
bool control_may_hold_rules(void)
{
	return control_is_available() || !access(CONTROL_IN_SYSFS, F_OK);
}

void control_load_module(void)
{
	if (ldisc_number() < 0)
		module_load();
}

enum status control_fail_old_module(const char *purpose)
{
	return fail(STATUS_NO_MODULE,
		    "%s needs a newer n_ring module than the one that is loaded; reboot, or stop all that uses it and reload it as root: modprobe -r n_ring && modprobe n_ring",
		    purpose);
}

/* @purpose is what needs the device, such as "ringctl watch". */
enum status control_require(const char *purpose)
{
	if (control_is_available())
		return STATUS_OK;
	if (errno != ENOENT && errno != ENODEV && errno != ENXIO)
		return fail(errno == EACCES || errno == EPERM ? STATUS_NO_PERMISSION : STATUS_FAILED,
			    "cannot open " N_RING_CONTROL_PATH ": %m; run as root, outside any container");
	if (ldisc_number() < 0)
		return module_fail_not_loaded();
	if (control_may_hold_rules())
		return fail(STATUS_FAILED,
			    "%s needs " N_RING_CONTROL_PATH ", which this /dev lacks; run it outside any container or chroot",
			    purpose);
	return control_fail_old_module(purpose);
}

/* An N_RING_CTL_* ioctl; -1 and errno on failure. */
int control_call(unsigned long request, void *argument)
{
	return control_is_available() ? ioctl(control, request, argument) : -1;
}

/* The rules in force, valid until the next call; NULL and errno on failure. */
const struct n_ring_rule *control_rules(size_t *count)
{
	static struct n_ring_rule rules[N_RING_RULES_MAX];
	struct n_ring_rules all = { .rules = (uintptr_t)rules, .count = ARRAY_SIZE(rules) };

	if (control_call(N_RING_CTL_GET_RULES, &all))
		return NULL;
	*count = all.count < ARRAY_SIZE(rules) ? all.count : ARRAY_SIZE(rules);
	return rules;
}

/* One that takes a struct n_ring_request, about the terminal whose node is @path. */
int control_call_on(const char *path, unsigned long request, struct n_ring_terminal *terminal)
{
	struct n_ring_request about = { .node = open(path, O_PATH | O_CLOEXEC) };
	int result, error;

	if (about.node < 0)
		return -1;
	if (request == N_RING_CTL_SET_SETTINGS)
		about.terminal.settings = terminal->settings;
	result = control_call(request, &about);
	error = errno;
	close(about.node);

	if (!result && request == N_RING_CTL_GET_TERMINAL)
		*terminal = about.terminal;
	errno = error;
	return result;
}
