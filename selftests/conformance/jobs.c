// SPDX-License-Identifier: GPL-2.0
/* Job control. The test leads the session, and its child is the job. */
#include <sys/stat.h>

#include "suite.h"

#define CONSOLE		"/dev/console"
/* A job exits with its call's errno, or with this plus the call's result. */
#define RETURNED	200

enum disposition { DEFAULT, IGNORED, BLOCKED, CAUGHT, ORPHANED };

static long read_line(int fd)
{
	char line[16];

	return read(fd, line, sizeof(line));
}

static long write_word(int fd)
{
	return write(fd, "job", 3);
}

static long write_nothing(int fd)
{
	return write(fd, "", 0);
}

static long set_attributes(int fd)
{
	struct termios termios;

	return tcgetattr(fd, &termios) ?: tcsetattr(fd, TCSANOW, &termios);
}

static long flush_input(int fd)
{
	return tcflush(fd, TCIFLUSH);
}

static long start_output(int fd)
{
	return tcflow(fd, TCOON);
}

static long look_only(int fd)
{
	struct pollfd pollfd = { .fd = fd, .events = POLLIN };
	struct termios termios;
	int count;

	return tcgetattr(fd, &termios) ?: ioctl(fd, FIONREAD, &count) ?: poll(&pollfd, 1, 0);
}

static void dispose(int number, enum disposition disposition)
{
	sigset_t set;

	signal(number, disposition == IGNORED ? SIG_IGN : SIG_DFL);
	if (disposition == CAUGHT)
		signal_catch(number, 0);
	sigemptyset(&set);
	sigaddset(&set, number);
	sigprocmask(disposition == BLOCKED ? SIG_BLOCK : SIG_UNBLOCK, &set, NULL);
}

static int status_of(long result)
{
	return result < 0 ? errno : RETURNED + result;
}

/* A group is orphaned when no member's parent is elsewhere in the session. */
static int run_orphaned(int fd, long (*call)(int fd))
{
	int result[2], status = 0;

	MUST(pipe(result));
	if (!MUST(fork())) {
		pid_t parent = getpid();

		if (MUST(fork()))
			_exit(0);
		MUST(setpgid(0, 0));
		EVENTUALLY(getppid() != parent);
		status = status_of(call(fd));
		_exit(write(result[1], &status, sizeof(status)) < 0);
	}
	MUST(read(result[0], &status, sizeof(status)));
	return status;
}

/* Makes @call in a background job of this process's session. */
static pid_t start_job(int fd, long (*call)(int fd), enum disposition disposition)
{
	pid_t job = fork_tied();

	if (job)
		return job;
	MUST(setpgid(0, 0));
	dispose(SIGTTIN, disposition);
	dispose(SIGTTOU, disposition);
	dispose(SIGTSTP, DEFAULT);
	_exit(disposition == ORPHANED ? run_orphaned(fd, call) : status_of(call(fd)));
}

static void give_terminal(struct port *port, pid_t group)
{
	dispose(SIGTTOU, IGNORED);
	MUST(tcsetpgrp(port->fd, group));
}

#define STOPS(number)	W_STOPCODE(number)
#define FAILS(error)	W_EXITCODE(error, 0)
#define GIVES(result)	W_EXITCODE(RETURNED + (result), 0)

/* A row: what becomes of a background job that makes @call while "a\n" waits. */
static void check_job(struct __test_metadata *_metadata, struct port *port,
		      const char *settings, long (*call)(int fd), enum disposition disposition,
		      int status, struct bytes reads, struct bytes screen)
{
	session_enter(port);
	port_stty(port, "-echo");
	port_stty(port, settings);
	TYPE(port, "a\n");
	EXPECT_EQ(status, child_wait(start_job(port->fd, call, disposition)));
	EXPECT_TRUE(port_reads_in_turn(port, reads));
	EXPECT_TRUE(port_shows(port, screen));
}

#define JOB(name, settings, call, disposition, status, reads, screen) \
	PORT_ROW(name, check_job, settings, call, disposition, status, BYTES(reads), BYTES(screen))

JOB(read_stops, "", read_line, DEFAULT, STOPS(SIGTTIN), "a\n|", "")
JOB(raw_read_stops, "raw", read_line, DEFAULT, STOPS(SIGTTIN), "a\n|", "")
JOB(read_ignoring, "", read_line, IGNORED, FAILS(EIO), "a\n|", "")
JOB(read_blocking, "", read_line, BLOCKED, FAILS(EIO), "a\n|", "")
JOB(read_catching, "", read_line, CAUGHT, FAILS(EINTR), "a\n|", "")
JOB(read_orphaned, "", read_line, ORPHANED, FAILS(EIO), "a\n|", "")

JOB(write_is_free, "", write_word, DEFAULT, GIVES(3), "a\n|", "job")
JOB(orphaned_write_is_free, "", write_word, ORPHANED, GIVES(3), "a\n|", "job")
JOB(tostop_stops, "tostop", write_word, DEFAULT, STOPS(SIGTTOU), "a\n|", "")
JOB(tostop_stops_empty_write, "tostop", write_nothing, DEFAULT, STOPS(SIGTTOU), "a\n|", "")
JOB(tostop_ignoring, "tostop", write_word, IGNORED, GIVES(3), "a\n|", "job")
JOB(tostop_blocking, "tostop", write_word, BLOCKED, GIVES(3), "a\n|", "job")
JOB(tostop_catching, "tostop", write_word, CAUGHT, FAILS(EINTR), "a\n|", "")
JOB(tostop_orphaned, "tostop", write_word, ORPHANED, FAILS(EIO), "a\n|", "")

JOB(tcsetattr_stops, "", set_attributes, DEFAULT, STOPS(SIGTTOU), "a\n|", "")
JOB(tcsetattr_orphaned, "", set_attributes, ORPHANED, FAILS(EIO), "a\n|", "")
JOB(tcflush_stops, "", flush_input, DEFAULT, STOPS(SIGTTOU), "a\n|", "")
JOB(tcflush_ignoring, "", flush_input, IGNORED, GIVES(0), "", "")
JOB(tcflow_stops, "", start_output, DEFAULT, STOPS(SIGTTOU), "a\n|", "")
JOB(looking_is_free, "tostop", look_only, DEFAULT, GIVES(1), "a\n|", "")

PORT_TEST(another_sessions_terminal_is_free)
{
	if (!session_fork(port))
		pause();
	port_stty(port, "tostop -echo");
	TYPE(port, "a\n");
	EXPECT_EQ(GIVES(2), child_wait(start_job(port->fd, read_line, DEFAULT)));
	EXPECT_EQ(GIVES(3), child_wait(start_job(port->fd, write_word, DEFAULT)));
}

PORT_TEST(read_restarts_after_each_stop)
{
	pid_t job;

	session_enter(port);
	job = start_job(port_reopen(port, 0), read_line, DEFAULT);
	EXPECT_EQ(STOPS(SIGTTIN), child_wait(job));
	kill(job, SIGCONT);
	EXPECT_EQ(STOPS(SIGTTIN), child_wait(job));

	give_terminal(port, job);
	kill(job, SIGCONT);
	EXPECT_TRUE(wait_until_asleep(job));
	TYPE(port, "\32");
	EXPECT_EQ(STOPS(SIGTSTP), child_wait(job));
	EXPECT_EQ(0, signal_take(SIGTSTP));

	/* The stopped reader must not keep the shell from reading. */
	give_terminal(port, getpgrp());
	TYPE(port, "bg\n");
	EXPECT_READ(port, "bg\n");
	kill(job, SIGCONT);
	EXPECT_EQ(STOPS(SIGTTIN), child_wait(job));

	give_terminal(port, job);
	kill(job, SIGCONT);
	write_all(port->far, BYTES("abc\n"));
	EXPECT_EQ(GIVES(4), child_wait(job));
}

PORT_TEST(write_restarts_in_the_foreground)
{
	pid_t job;

	session_enter(port);
	port_stty(port, "tostop");
	job = start_job(port->fd, write_word, DEFAULT);
	EXPECT_EQ(STOPS(SIGTTOU), child_wait(job));
	give_terminal(port, job);
	kill(job, SIGCONT);
	EXPECT_EQ(GIVES(3), child_wait(job));
	EXPECT_SCREEN(port, "job");
}

PORT_TEST(dev_tty_is_no_exception)
{
	session_enter(port);
	EXPECT_EQ(STOPS(SIGTTIN),
		  child_wait(start_job(MUST(open("/dev/tty", O_RDWR)), read_line, DEFAULT)));
}

/* The same terminal, by its own name and as the console. Nothing is written to it. */
TEST(dev_console_is_exempt)
{
	int console = MUST(open(CONSOLE, O_RDWR | O_NOCTTY | O_NONBLOCK));
	struct port port = { .kind = PORT_UART };
	struct termios saved;
	unsigned int device;
	struct stat node;

	MUST(ioctl(console, TIOCGDEV, &device));
	snprintf(port.path, sizeof(port.path), "/dev/" CONSOLE_UART_NAME);
	MUST(stat(port.path, &node));
	ASSERT_EQ(node.st_rdev, device);
	port.fd = port_reopen(&port, O_NONBLOCK);
	tcgetattr(port.fd, &saved);
	set_ldisc(port.fd, ldisc_under_test());
	session_enter(&port);
	port_stty(&port, "sane tostop");

	EXPECT_EQ(STOPS(SIGTTIN), child_wait(start_job(port.fd, read_line, DEFAULT)));
	EXPECT_EQ(STOPS(SIGTTOU), child_wait(start_job(port.fd, write_nothing, DEFAULT)));
	EXPECT_EQ(FAILS(EAGAIN), child_wait(start_job(console, read_line, DEFAULT)));
	EXPECT_EQ(GIVES(0), child_wait(start_job(console, write_nothing, DEFAULT)));

	set_ldisc(port.fd, N_TTY);
	tcsetattr(port.fd, TCSANOW, &saved);
	/* A session that ended with it would hang the console up. */
	EXPECT_EQ(0, ioctl(port.fd, TIOCNOTTY));
}

TEST_HARNESS_MAIN
