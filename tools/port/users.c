// SPDX-License-Identifier: GPL-2.0
/* Looks through every process's descriptors for one terminal. */
#include <fcntl.h>
#include <glob.h>
#include <linux/kcmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "port/port.h"
#include "port/users.h"

struct descriptor {
	int pid, fd;
	unsigned int access;
};

/* Only what lies under /dev is looked at, since a dead file server would hold a stat() up. */
static bool leads_to(const char *link, const struct stat *terminal)
{
	char start[sizeof("/dev/")] = "";
	struct stat node;

	if (readlink(link, start, sizeof(start) - 1) < 0 || strcmp(start, "/dev/") ||
	    stat(link, &node) || !S_ISCHR(node.st_mode) || node.st_rdev != terminal->st_rdev)
		return false;
	/* Each devpts numbers its ptys from 0. */
	return !is_pts_device(node.st_rdev) || node.st_dev == terminal->st_dev;
}

/* False if it has been closed, or only stands for the node. */
static bool read_access(struct descriptor *descriptor)
{
	unsigned int flags = O_PATH;
	char path[64];
	FILE *info;

	snprintf(path, sizeof(path), "/proc/%d/fdinfo/%d", descriptor->pid, descriptor->fd);
	info = fopen(path, "re");
	if (!info)
		return false;
	if (fscanf(info, "pos: %*d flags: %o", &flags) != 1)
		flags = O_PATH;
	fclose(info);
	descriptor->access = flags & IOCTLS_ONLY;
	return !(flags & O_PATH);
}

/* As a shell's jobs inherit its terminal, and take turns at it. */
static bool shares_a_file(const struct descriptor *first, const struct descriptor *new)
{
	for (const struct descriptor *old = first; old < new; old++)
		if (!syscall(SYS_kcmp, old->pid, new->pid, KCMP_FILE, old->fd, new->fd))
			return true;
	return false;
}

static struct user user_named(pid_t pid)
{
	struct user user = { .pid = pid };
	char path[64];
	FILE *name;

	snprintf(path, sizeof(path), "/proc/%d/comm", pid);
	name = fopen(path, "re");
	if (!name)
		return user;
	if (fgets(user.name, sizeof(user.name), name))
		user.name[strcspn(user.name, "\n")] = '\0';
	fclose(name);
	return user;
}

/* A process's descriptors come one after another. */
static void add(struct users *users, const struct descriptor *descriptor, bool is_new_file)
{
	bool reads = descriptor->access == O_RDONLY || descriptor->access == O_RDWR;
	struct user *user;

	users->files += is_new_file && descriptor->access != IOCTLS_ONLY;
	if (descriptor->pid == getpid())
		return;
	if (!users->count || users->list[users->count - 1].pid != descriptor->pid)
		users->list[users->count++] = user_named(descriptor->pid);
	user = &users->list[users->count - 1];
	users->readers += is_new_file && reads && !user->reads;
	user->reads |= reads;
	user->writes |= descriptor->access == O_WRONLY || descriptor->access == O_RDWR;
}

/* The list lasts as long as the program does. */
struct users users_of(const char *path)
{
	struct descriptor *found, *next;
	struct users users = { };
	struct stat terminal;
	glob_t links;

	if (stat(path, &terminal) || glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links))
		return users;
	users.list = allocate(links.gl_pathc, sizeof(*users.list));
	found = allocate(links.gl_pathc, sizeof(*found));
	next = found;
	for (char **link = links.gl_pathv; *link; link++) {
		if (!leads_to(*link, &terminal) ||
		    sscanf(*link, "/proc/%d/fd/%d", &next->pid, &next->fd) != 2 || !read_access(next))
			continue;
		add(&users, next, !shares_a_file(found, next));
		next++;
	}
	free(found);
	globfree(&links);
	return users;
}
