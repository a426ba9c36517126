// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "fatal.h"
#include "system.h"

static int open_in(const char *directory, const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", directory, name);
	fd = open(path, flags);
	if (fd < 0)
		fatal("opening %s", path);
	return fd;
}

void file_write(const char *directory, const char *name, const char *text)
{
	int fd = open_in(directory, name, O_WRONLY);

	if (write(fd, text, strlen(text)) < 0)
		fatal("writing %s to %s/%s", text, directory, name);
	close(fd);
}

const char *file_text(const char *directory, const char *name)
{
	static char text[8192];
	int fd = open_in(directory, name, O_RDONLY);

	text[MUST(read(fd, text, sizeof(text) - 1))] = '\0';
	close(fd);
	return text;
}

long file_number(const char *directory, const char *name)
{
	return atol(file_text(directory, name));
}

int kernel_log_open(void)
{
	int log = MUST(open("/dev/kmsg", O_RDONLY | O_NONBLOCK));

	MUST(lseek(log, 0, SEEK_END));
	return log;
}

void become_nobody(void)
{
	MUST(setgroups(0, NULL));
	MUST(setgid(NOBODY));
	MUST(setuid(NOBODY));
}
