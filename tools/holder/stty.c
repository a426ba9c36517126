// SPDX-License-Identifier: GPL-2.0
/* Runs stty(1) on a port, and tells when a driver has undone what it set. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "holder/conf.h"
#include "holder/stty.h"

static const char *const special_characters[] = {
	"discard", "dsusp", "eof", "eol", "eol2", "erase", "flush", "intr", "kill", "lnext", "quit",
	"rprnt", "start", "status", "stop", "susp", "swtch", "werase",
};

/* Whether the word that follows this one is a character to bind. */
bool stty_takes_character(const char *word, size_t length)
{
	for (size_t i = 0; i < ARRAY_SIZE(special_characters); i++)
		if (strlen(special_characters[i]) == length &&
		    !memcmp(special_characters[i], word, length))
			return true;
	return false;
}

static void execute(const struct port *port, char *const *words, int errors)
{
	const char *command[CONF_WORDS_MAX + 4] = { "stty", "-F", port->path };

	for (size_t i = 0; words[i]; i++)
		command[i + 3] = words[i];
	dup2(errors, STDERR_FILENO);
	execvp(command[0], (char **)command);
	fprintf(stderr, "cannot run stty: %m\n");
	_exit(STATUS_NO_SUCH_COMMAND);
}

/* Reads to the end, and keeps the first line. */
static void read_complaint(int fd, char *text, size_t size)
{
	size_t length = 0;
	char character;
	ssize_t got;

	while ((got = read(fd, &character, 1)) > 0 || (got < 0 && errno == EINTR))
		if (got > 0 && length < size - 1)
			text[length++] = character;
	text[length] = '\0';
	text[strcspn(text, "\n")] = '\0';
}

/* @words are at most CONF_WORDS_MAX, and end in NULL. */
enum status stty_apply(const struct port *port, char *const *words)
{
	int errors[2], wait_status;
	char complaint[256];
	pid_t child;

	if (!*words)
		return STATUS_OK;

	signal(SIGCHLD, SIG_DFL);
	if (pipe2(errors, O_CLOEXEC))
		return port_fail(port, "run stty");
	child = fork();
	if (!child)
		execute(port, words, errors[1]);
	close(errors[1]);
	read_complaint(errors[0], complaint, sizeof(complaint));
	close(errors[0]);
	if (child < 0)
		return port_fail(port, "run stty");
	while (waitpid(child, &wait_status, 0) < 0)
		if (errno != EINTR)
			return port_fail(port, "run stty");

	if (wait_status)
		return fail(STATUS_FAILED, "STTY failed: %s; see stty(1)",
			    *complaint ? complaint : "stty was killed");
	return STATUS_OK;
}

/*
 * hvc, virtual consoles and ptys go back to the kernel's first termios at a hangup.
 * Any other is one that the driver has kept, or that a getty has set since.
 */
bool stty_was_undone(const struct port *port)
{
	struct termios2 termios;

	return !ioctl(port->fd, TCGETS2, &termios) &&
	       (termios.c_iflag & ~IUTF8) == (ICRNL | IXON) &&
	       termios.c_oflag == (OPOST | ONLCR) &&
	       (termios.c_cflag & ~HUPCL) == (B38400 | CS8 | CREAD) &&
	       termios.c_lflag == (ISIG | ICANON | ECHO | ECHOE | ECHOK | ECHOCTL | ECHOKE | IEXTEN);
}
