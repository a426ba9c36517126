// SPDX-License-Identifier: GPL-2.0
/* Runs modprobe, and advises it only where it could work. */
#include <limits.h>
#include <linux/n_ring.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "port/module.h"

#define OLDEST_KERNEL "6.1"

static bool modprobe_was_run;

/* modprobe gives its own reasons for failing. */
void module_load(void)
{
	static char *const words[] = { "modprobe", N_RING_NAME, NULL };
	pid_t child;

	/* After su(1), PATH may lack the directory. */
	modprobe_was_run = !posix_spawnp(&child, words[0], NULL, NULL, words, environ) ||
			   !posix_spawn(&child, "/sbin/modprobe", NULL, NULL, words, environ);
	if (modprobe_was_run)
		waitpid(child, NULL, 0);
}

/* Whether the kernel @release has a list of its modules, and we are not in it. */
static bool is_missing(const char *release)
{
	char path[PATH_MAX], *line = NULL;
	bool found = false;
	size_t size = 0;
	FILE *list;

	snprintf(path, sizeof(path), "/lib/modules/%s/modules.dep", release);
	list = fopen(path, "re");
	if (!list)
		return false;
	while (!found && getline(&line, &size, list) > 0)
		found = strstr(line, N_RING_NAME ".ko");
	free(line);
	fclose(list);
	return !found;
}

enum status module_fail_not_loaded(void)
{
	struct utsname kernel;

	uname(&kernel);
	if (strverscmp(kernel.release, OLDEST_KERNEL) < 0)
		return fail(STATUS_NO_MODULE,
			    "the n_ring module is not loaded, since Linux %s is too old for it; boot " OLDEST_KERNEL " or later",
			    kernel.release);
	if (modprobe_was_run || is_missing(kernel.release))
		return fail(STATUS_NO_MODULE,
			    "the n_ring module is not loaded, and Linux %s has none that loads; install this kernel's headers (linux-headers-%s), see that \"dkms status\" calls n-ring installed for it, and under Secure Boot enrol the key that signs it (mokutil --import)",
			    kernel.release, kernel.release);
	return fail(STATUS_NO_MODULE, "the n_ring module is not loaded; load it as root: modprobe n_ring");
}
