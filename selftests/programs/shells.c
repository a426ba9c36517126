// SPDX-License-Identifier: GPL-2.0
/* Job control under real shells. */
#include "kselftest_harness.h"

#include "terminal.h"

#define PORT	(&self->port)

FIXTURE(shell) {
	struct port port;
	pid_t pid;
};

FIXTURE_VARIANT(shell) {
	enum port_kind kind;
	const char *command;
};

#define BASH	"PS1='" PROMPT "' exec bash --norc -i"
#define DASH	"PS1='" PROMPT "' exec dash -i"

FIXTURE_VARIANT_ADD(shell, bash)	{ PORT_PTY, BASH };
FIXTURE_VARIANT_ADD(shell, dash)	{ PORT_PTY, DASH };
FIXTURE_VARIANT_ADD(shell, bash_uart)	{ PORT_UART, BASH };
FIXTURE_VARIANT_ADD(shell, dash_uart)	{ PORT_UART, DASH };

FIXTURE_SETUP(shell)
{
	port_open(PORT, variant->kind);
	self->pid = terminal_run(PORT, variant->command);
	AWAIT(PORT, PROMPT);
}

FIXTURE_TEARDOWN(shell)
{
	port_close(PORT);
}

static pid_t foreground_of(pid_t shell)
{
	char path[32];
	int group = 0;
	FILE *stat;

	snprintf(path, sizeof(path), "/proc/%d/stat", shell);
	stat = fopen(path, "r");
	if (stat && fscanf(stat, "%*d %*s %*c %*d %*d %*d %*d %d", &group) != 1)
		group = 0;
	if (stat)
		fclose(stat);
	return group;
}

/* Waits until a job other than the shell has the terminal and has settled down. */
static pid_t await_job(pid_t shell)
{
	if (!EVENTUALLY(foreground_of(shell) != shell && process_state(foreground_of(shell)) == 'S'))
		return 0;
	return foreground_of(shell);
}

TEST_F_TIMEOUT(shell, stops_continues_and_interrupts_a_job, TIME_LIMIT)
{
	pid_t job;

	SEND(PORT, "sh -c 'echo start\"\"ed; exec sleep 1000'\r");
	AWAIT(PORT, "started");
	job = await_job(self->pid);
	ASSERT_NE(0, job);

	SEND(PORT, "\032");
	AWAIT(PORT, "Stopped");
	AWAIT(PORT, PROMPT);
	EXPECT_EQ('T', process_state(job));

	SEND(PORT, "bg\r");
	AWAIT(PORT, PROMPT);
	EXPECT_TRUE(EVENTUALLY(process_state(job) == 'S'));
	EXPECT_EQ(self->pid, foreground_of(self->pid));

	SEND(PORT, "fg\r");
	ASSERT_EQ(job, await_job(self->pid));
	SEND(PORT, "\003");
	AWAIT(PORT, PROMPT);
	SEND(PORT, "echo status $?\r");
	AWAIT(PORT, "status 130");
	EXPECT_EQ(ldisc_under_test(), get_ldisc(PORT->fd));
}

TEST_F_TIMEOUT(shell, gives_input_to_the_foreground_job_only, TIME_LIMIT)
{
	pid_t job;

	SEND(PORT, "cat >typed\r");
	job = await_job(self->pid);
	ASSERT_NE(0, job);
	SEND(PORT, "junk\025one twp\177o thre\027three\r");
	ASSERT_TRUE(file_holds("typed", "one two three\n"));

	SEND(PORT, "\032");
	AWAIT(PORT, PROMPT);
	SEND(PORT, "bg\r");
	AWAIT(PORT, PROMPT);
	ASSERT_TRUE(EVENTUALLY(process_state(job) == 'T'));
	SEND(PORT, "jobs -l\r");
	AWAIT(PORT, "Stopped (tty input)");
	AWAIT(PORT, PROMPT);

	SEND(PORT, "fg\r");
	ASSERT_EQ(job, await_job(self->pid));
	SEND(PORT, "four\r\004");
	AWAIT(PORT, PROMPT);
	EXPECT_TRUE(file_holds("typed", "one two three\nfour\n"));

	SEND(PORT, "exit 7\r");
	EXPECT_EQ(W_EXITCODE(7, 0), child_wait(self->pid));
}

TEST_HARNESS_MAIN
