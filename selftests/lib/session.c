// SPDX-License-Identifier: GPL-2.0
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "fatal.h"
#include "session.h"
#include "wait.h"

static int caught[NSIG];

pid_t fork_tied(void)
{
	pid_t pid;

	fflush(NULL);
	pid = MUST(fork());
	if (!pid)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	return pid;
}

int child_wait(pid_t pid)
{
	int status;

	if (!EVENTUALLY(MUST(waitpid(pid, &status, WNOHANG | WUNTRACED))))
		fatal("process %d neither ended nor stopped", pid);
	return status;
}

static void lead_session(int fd)
{
	if (getsid(0) != getpid()) {
		/* The leader of a process group may not start a session. */
		if (getpgrp() == getpid())
			MUST(setpgid(0, getpgid(getppid())));
		MUST(setsid());
	}
	MUST(ioctl(fd, TIOCSCTTY, 1));
}

void session_enter(struct port *port)
{
	signal_catch(SIGINT, SA_RESTART);
	signal_catch(SIGQUIT, SA_RESTART);
	signal_catch(SIGTSTP, SA_RESTART);
	signal_catch(SIGHUP, SA_RESTART);
	lead_session(port->fd);
}

pid_t session_fork(struct port *port)
{
	int ready[2];
	pid_t pid;
	char byte;

	MUST(pipe(ready));
	pid = fork_tied();
	if (!pid) {
		close(port->far);
		port->far = -1;
		lead_session(port->fd);
	}
	/* The parent reads end of file when the child gets here too. */
	close(ready[1]);
	if (pid)
		MUST(TEMP_FAILURE_RETRY(read(ready[0], &byte, 1)));
	close(ready[0]);
	return pid;
}

static void count_signal(int number)
{
	__atomic_add_fetch(&caught[number], 1, __ATOMIC_RELAXED);
}

void signal_catch(int number, int flags)
{
	struct sigaction action = { .sa_handler = count_signal, .sa_flags = flags };

	MUST(sigaction(number, &action, NULL));
}

int signal_take(int number)
{
	return __atomic_exchange_n(&caught[number], 0, __ATOMIC_RELAXED);
}
