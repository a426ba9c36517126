// SPDX-License-Identifier: GPL-2.0
/* The module takes its rules all at once, so a change is lock, get, alter, set. */
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "port/control.h"
#include "rules/kernel.h"

#define LOCK_FILE RUN_DIRECTORY "/lock"

static enum status fail_not_admin(void)
{
	return fail(STATUS_NO_PERMISSION,
		    "only the machine's root may change rules; run this with sudo, outside any container");
}

/* Until the program ends. Only root can open the file, so nobody else can hold us up. */
enum status kernel_rules_lock(void)
{
	int fd = -1;

	if (!mkdir(RUN_DIRECTORY, 0755) || errno == EEXIST)
		fd = open(LOCK_FILE, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (fd < 0 && errno == EACCES)
		return fail_not_admin();
	if (fd < 0 || flock(fd, LOCK_EX))
		return fail(STATUS_FAILED, "cannot lock " LOCK_FILE ": %m; /run must be writable");
	return STATUS_OK;
}

enum status kernel_rules_get(struct kernel_rules *rules)
{
	struct rule_set *set = rule_set_new();
	struct n_ring_rules request = { .rules = (uintptr_t)set->rules, .count = N_RING_RULES_MAX };

	*rules = (struct kernel_rules){ .set = set };
	if (!control_is_available())
		return STATUS_OK;
	if (control_call(N_RING_CTL_GET_RULES, &request))
		return fail(STATUS_FAILED, "cannot read the module's rules: %m");
	if (request.count > N_RING_RULES_MAX)
		return fail(STATUS_FAILED, "the module has more rules than this ringctl can hold; upgrade it");

	set->count = request.count;
	rules->are_off = request.flags & N_RING_RULES_OFF;
	rules->fallbacks = request.fallbacks;
	return STATUS_OK;
}

/* All or nothing. Sorts @set. */
enum status kernel_rules_set(struct rule_set *set)
{
	struct n_ring_rules request = { .rules = (uintptr_t)set->rules, .count = set->count };

	rule_set_sort(set);
	if (!control_call(N_RING_CTL_SET_RULES, &request))
		return STATUS_OK;
	if (errno == EPERM)
		return fail_not_admin();
	if (errno == EBUSY)
		return fail(STATUS_BUSY,
			    "another module has replaced n_tty, as /proc/tty/ldiscs shows; unload it to use rules");
	/* Every value was checked, so the module does not know one of the options. */
	for_each_rule(rule, set)
		if (errno == EINVAL && rule_newest_option(rule))
			return control_fail_old_module(rule_newest_option(rule));
	return fail(STATUS_FAILED, "the module refused the rules, and keeps those it had: %m");
}

void kernel_rules_warn_if_off(const struct kernel_rules *rules)
{
	if (rules->are_off)
		note("warning: rules do nothing, since n_ring was loaded with rules=off; take that out of the kernel's command line or /etc/modprobe.d, and reboot");
}
