// SPDX-License-Identifier: GPL-2.0
/* Finds a pty's node among our own mounts of devpts, and then among other processes'. */
#include <glob.h>
#include <mntent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "port/control.h"
#include "port/devpts.h"

#define USUAL_MOUNT "/dev/pts"

struct mount {
	struct mount *next;
	dev_t device;
	char path[];
};

static struct mount *mounts;

static void add_mount(const char *path)
{
	struct mount **end = &mounts;
	struct stat directory;

	if (stat(path, &directory))
		return;
	for (; *end; end = &(*end)->next)
		if ((*end)->device == directory.st_dev)
			return;
	*end = allocate(1, sizeof(**end) + strlen(path) + 1);
	(*end)->device = directory.st_dev;
	strcpy((*end)->path, path);
}

static void find_mounts(void)
{
	FILE *table = setmntent("/proc/self/mounts", "re");
	struct mntent *entry;
	glob_t roots;

	add_mount(USUAL_MOUNT);
	while (table && (entry = getmntent(table)))
		if (!strcmp(entry->mnt_type, "devpts"))
			add_mount(entry->mnt_dir);
	if (table)
		endmntent(table);

	if (glob("/proc/[0-9]*/root" USUAL_MOUNT, 0, NULL, &roots))
		return;
	for (char **path = roots.gl_pathv; *path; path++)
		add_mount(*path);
	globfree(&roots);
}

static bool is_under(const char *mount, const struct n_ring_terminal *pty, char path[PATH_MAX])
{
	struct n_ring_terminal found;

	snprintf(path, PATH_MAX, "%s/%s", mount, pty->name + strlen("pts"));
	return !control_call_on(path, N_RING_CTL_GET_TERMINAL, &found) &&
	       found.instance == pty->instance;
}

/* For a slave that is on n_ring. False if it has no node that we may read. */
bool devpts_find_node(const struct n_ring_terminal *pty, char path[PATH_MAX])
{
	if (is_under(USUAL_MOUNT, pty, path))
		return true;
	if (!mounts)
		find_mounts();
	for (const struct mount *mount = mounts; mount; mount = mount->next)
		if (is_under(mount->path, pty, path))
			return true;
	return false;
}
