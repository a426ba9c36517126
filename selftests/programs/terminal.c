// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "fatal.h"
#include "terminal.h"

#define SLOW_START_TRIES	3

static char screen[1 << 18];
static size_t screen_len;

pid_t terminal_run(struct port *port, const char *command)
{
	struct winsize size = { .ws_row = 24, .ws_col = 80 };
	char home[] = "/tmp/programs-XXXXXX";
	pid_t pid;
	int fd;

	if (!mkdtemp(home))
		fatal("making %s", home);
	MUST(chdir(home));
	MUST(ioctl(port->fd, TIOCSWINSZ, &size));
	pid = session_fork(port);
	if (pid)
		return pid;

	fd = port_reopen(port, O_CLOEXEC);
	for (int i = 0; i <= STDERR_FILENO; i++)
		MUST(dup2(fd, i));
	setenv("HOME", home, 1);
	setenv("TERM", "vt100", 1);
	setenv("SHELL", "/bin/dash", 1);
	execl("/bin/sh", "sh", "-c", command, NULL);
	fatal("running %s", command);
}

static bool has_appeared(struct port *port, const char *text)
{
	ssize_t len = read(port->far, screen + screen_len, sizeof(screen) - screen_len);
	char *end;

	screen_len += len > 0 ? len : 0;
	end = memmem(screen, screen_len, text, strlen(text));
	if (!end)
		return false;
	end += strlen(text);
	screen_len -= end - screen;
	memmove(screen, end, screen_len);
	return true;
}

bool terminal_shows(struct port *port, const char *text)
{
	for (int i = 0; i < SLOW_START_TRIES; i++) {
		if (EVENTUALLY(has_appeared(port, text)))
			return true;
	}
	fprintf(stderr, "# \"%s\" is not in ", text);
	bytes_print(stderr, bytes_of(screen, screen_len));
	fputc('\n', stderr);
	return false;
}

static struct bytes contents(const char *path)
{
	static char data[4096];
	int fd = open(path, O_RDONLY);
	ssize_t len = read(fd, data, sizeof(data));

	close(fd);
	return bytes_of(data, len > 0 ? len : 0);
}

bool file_holds(const char *path, const char *text)
{
	struct bytes want = bytes_of(text, strlen(text));

	return EVENTUALLY(bytes_equal(contents(path), want)) ||
	       bytes_match(path, contents(path), want);
}
