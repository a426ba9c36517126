/* SPDX-License-Identifier: GPL-2.0 */
/* The processes that have a terminal open, as far as /proc shows them to us. */
#ifndef RINGCTL_USERS_H
#define RINGCTL_USERS_H

#include <stdbool.h>
#include <sys/types.h>

struct user {
	pid_t pid;
	char name[32];
	bool reads, writes;
};

/**
 * struct users - who has a terminal open
 * @list: the processes, other than this one
 * @count: how many they are
 * @readers: how many of them opened it for reading apart from all the others
 * @files: the open files that can read or write it, this process's included
 */
struct users {
	struct user *list;
	unsigned int count;
	unsigned int readers;
	unsigned int files;
};

struct users users_of(const char *path);

#endif
