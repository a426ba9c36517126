// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "corpus.h"
#include "fatal.h"
#include "session.h"
#include "tmux.h"
#include "transfer.h"
#include "wait.h"

#define TEXT_FILE	"/tmp/bench-text"
/* Their last bytes are in neither the text nor tmux's escape sequences. */
#define READY		"¶"
#define FINISHED	"§"
#define IN_PANE		"echo " READY "; read go; cat " TEXT_FILE " && echo " FINISHED "; read end"

static void write_text(size_t size)
{
	int fd = MUST(open(TEXT_FILE, O_WRONLY | O_CREAT | O_TRUNC, 0600));
	struct bytes text = corpus_lines(size);

	write_all(fd, text);
	buffer_free(text);
	close(fd);
}

static pid_t start_tmux(struct port *port)
{
	struct winsize size = { .ws_row = 24, .ws_col = 80 };
	char socket[32];
	pid_t pid;

	MUST(ioctl(port->fd, TIOCSWINSZ, &size));
	pid = fork_tied();
	if (pid)
		return pid;
	for (int fd = 0; fd <= STDERR_FILENO; fd++)
		MUST(dup2(port->fd, fd));
	snprintf(socket, sizeof(socket), "bench-%d", getpid());
	setenv("TERM", "vt100", 1);
	setenv("SHELL", "/bin/sh", 1);
	execlp("tmux", "tmux", "-u", "-L", socket, "-f", "/dev/null", "new", IN_PANE, NULL);
	fatal("running tmux");
}

static void read_screen_up_to(struct port *port, const char *mark)
{
	static char screen[CALL_SIZE];

	while (!memchr(screen, mark[1], MUST(read(port->far, screen, sizeof(screen)))))
		;
}

int64_t cat_in_tmux(struct port *port, size_t size)
{
	int64_t ns;
	pid_t tmux;
	int status;

	write_text(size);
	tmux = start_tmux(port);
	read_screen_up_to(port, READY);

	ns = -now_ns();
	write_all(port->far, BYTES("\r"));
	read_screen_up_to(port, FINISHED);
	ns += now_ns();

	write_all(port->far, BYTES("\r"));
	MUST(waitpid(tmux, &status, 0));
	if (status)
		fatal("tmux ended with status %#x", status);
	return ns;
}
