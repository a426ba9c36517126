// SPDX-License-Identifier: GPL-2.0
/* ringctl run: put the current terminal on n_ring for one command. */
#include <errno.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands/commands.h"
#include "port/ldisc.h"
#include "port/lease.h"
#include "rules/hardware.h"

/**
 * struct job - the command, and what we learn while waiting for it
 * @awaited: the signals that we block and wait for
 * @inherited_mask: the signal mask for the command to start with
 * @inherited_sigchld: likewise, what SIGCHLD does
 * @wait_status: how it ended
 * @was_suspended: it was stopped, so the shell may have taken the terminal back
 */
struct job {
	sigset_t awaited;
	sigset_t inherited_mask;
	sighandler_t inherited_sigchld;
	int wait_status;
	bool was_suspended;
};

/* From here on no signal ends us before the terminal is restored; ^Z still stops us. */
static void hold_signals(struct job *job)
{
	sigfillset(&job->awaited);
	sigdelset(&job->awaited, SIGTSTP);
	sigdelset(&job->awaited, SIGTTIN);
	sigdelset(&job->awaited, SIGTTOU);
	sigprocmask(SIG_BLOCK, &job->awaited, &job->inherited_mask);
	job->inherited_sigchld = signal(SIGCHLD, SIG_DFL);
}

static void execute(const struct job *job, char **command)
{
	int status;

	signal(SIGCHLD, job->inherited_sigchld);
	sigprocmask(SIG_SETMASK, &job->inherited_mask, NULL);
	execvp(command[0], command);

	status = errno == ENOENT ? STATUS_NO_SUCH_COMMAND : STATUS_CANNOT_EXECUTE;
	_exit(fail(status, "cannot run %s: %m", command[0]));
}

/* The terminal's keys signal the command too; a hangup, only a session's leader. */
static bool reached_only_us(const siginfo_t *info)
{
	if (info->si_code == SI_KERNEL)
		return (info->si_signo == SIGHUP || info->si_signo == SIGCONT) &&
		       getsid(0) == getpid();
	return info->si_signo != SIGCHLD;
}

static enum status run_job(struct job *job, char **command)
{
	pid_t child = fork();
	siginfo_t info;

	if (child < 0)
		return fail(STATUS_FAILED, "cannot start %s: %m", command[0]);
	if (!child)
		execute(job, command);

	do {
		if (sigwaitinfo(&job->awaited, &info) < 0)
			continue;
		if (info.si_signo == SIGCONT)
			job->was_suspended = true;
		if (reached_only_us(&info))
			kill(child, info.si_signo);
	} while (waitpid(child, &job->wait_status, WNOHANG) != child);
	return STATUS_OK;
}

/* A command that is killed leaves its own modes, and perhaps its own foreground group. */
static void restore_modes(const struct job *job, const struct port *port, struct termios2 *termios)
{
	pid_t foreground = port_foreground(port);
	sigset_t pending;

	if (foreground >= 0 && foreground != getpgrp()) {
		sigpending(&pending);
		/* The shell has the terminal, and has put its own modes on it. */
		if (job->was_suspended || sigismember(&pending, SIGCONT))
			return;
		tcsetpgrp(port->fd, getpgrp());
	}
	termios->c_line = ldisc_of(port);
	port_set_termios(port, termios);
}

/* Dying of the same signal lets a shell tell ^C from "exit 130", and leave a loop. */
static int end_like(int wait_status)
{
	const struct rlimit no_core = { 0, 0 };
	sigset_t fatal;

	if (WIFEXITED(wait_status))
		return WEXITSTATUS(wait_status);

	setrlimit(RLIMIT_CORE, &no_core);
	signal(WTERMSIG(wait_status), SIG_DFL);
	sigemptyset(&fatal);
	sigaddset(&fatal, WTERMSIG(wait_status));
	sigprocmask(SIG_UNBLOCK, &fatal, NULL);
	raise(WTERMSIG(wait_status));
	return 128 + WTERMSIG(wait_status);
}

int command_run(struct port *port, struct arguments *arguments)
{
	struct termios2 termios;
	struct job job = { };
	struct lease lease;
	enum status status;

	/* Started in the background, stop here: before any change, and still killable. */
	if (port_drain(port))
		return fail(STATUS_RUN_FAILED, "cannot use %s: %m", port->path);

	hold_signals(&job);
	if (port_get_termios(port, &termios) || lease_begin(&lease, port, &arguments->changes))
		return STATUS_RUN_FAILED;
	status = run_job(&job, arguments->command);

	signal(SIGTTOU, SIG_IGN);
	/* After a ^S the user is there to type ^Q: wait, where other commands give up. */
	port_drain(port);
	if (port_revive(port))
		restore_modes(&job, port, &termios);
	hardware_end_lease(&lease, port);

	return status ? STATUS_RUN_FAILED : end_like(job.wait_status);
}
