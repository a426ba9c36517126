// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <string.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

#include "corpus.h"
#include "fatal.h"
#include "session.h"
#include "transfer.h"
#include "wait.h"

#define PASTE_SIZE	2048
#define LINE_SIZE	64
#define FIFO_LOAD	8

void bench_open(struct port *port, enum port_kind kind, int ldisc, const char *stty)
{
	port_open_on(port, kind, ldisc);
	port_stty(port, stty);
	MUST(fcntl(port->fd, F_SETFL, 0));
	MUST(fcntl(port->far, F_SETFL, 0));
}

void read_exactly(int fd, char *into, size_t len)
{
	size_t got = 0;

	while (got < len)
		got += MUST(read(fd, into + got, CALL_SIZE));
	if (got > len)
		fatal("read %zu bytes, expected %zu", got, len);
}

static void write_exactly(int fd, const char *data, size_t len)
{
	if (write(fd, data, len) != (ssize_t)len)
		fatal("a write of %zu bytes fell short", len);
}

static void check_and_free(const char *what, char *got, struct bytes want)
{
	if (!bytes_match(what, bytes_of(got, want.len), want))
		fatal("the wrong bytes were delivered");
	free(got);
}

/* The child stops until it is continued, and is killed in the end, so that neither is timed. */
static pid_t fork_stopped(void)
{
	pid_t pid = fork_tied();

	if (pid)
		child_wait(pid);
	else
		raise(SIGSTOP);
	return pid;
}

static void end_child(pid_t pid)
{
	kill(pid, SIGKILL);
	waitpid(pid, NULL, 0);
}

static pid_t start_writer(int fd, struct bytes sent, size_t piece)
{
	pid_t pid = fork_stopped();

	if (pid)
		return pid;
	for (size_t at = 0; at < sent.len; at += piece)
		write_exactly(fd, sent.data + at, MIN(piece, sent.len - at));
	for (;;)
		pause();
}

static int64_t stream(int from, int to, size_t piece, struct bytes sent, struct bytes want)
{
	pid_t writer = start_writer(from, sent, piece);
	char *got = buffer_new(want.len + CALL_SIZE);
	int64_t ns = -now_ns();

	kill(writer, SIGCONT);
	read_exactly(to, got, want.len);
	ns += now_ns();

	end_child(writer);
	check_and_free("stream", got, want);
	return ns;
}

int64_t stream_in(struct port *port, struct bytes sent, struct bytes want)
{
	return stream(port->far, port->fd, CALL_SIZE, sent, want);
}

int64_t stream_out(struct port *port, struct bytes sent, struct bytes want)
{
	return stream(port->fd, port->far, CALL_SIZE, sent, want);
}

int64_t lines_out(struct port *port, struct bytes sent, struct bytes want)
{
	return stream(port->fd, port->far, LINE_SIZE, sent, want);
}

/* One direction, in the order of pipe(2). */
struct channel {
	int read, write;
};

static struct channel pipe_open(void)
{
	int ends[2];

	MUST(pipe(ends));
	return (struct channel){ ends[0], ends[1] };
}

static void pipe_close(struct channel channel)
{
	close(channel.read);
	close(channel.write);
}

static int64_t through_pipe(size_t piece, struct bytes sent)
{
	struct channel channel = pipe_open();
	int64_t ns = stream(channel.write, channel.read, piece, sent, sent);

	pipe_close(channel);
	return ns;
}

int64_t stream_piped(struct bytes sent)
{
	return through_pipe(CALL_SIZE, sent);
}

int64_t lines_piped(struct bytes sent)
{
	return through_pipe(LINE_SIZE, sent);
}

static int64_t converse(struct channel keys, struct channel screen, struct bytes sent,
			struct bytes want)
{
	static char key[CALL_SIZE];
	pid_t program = fork_stopped();
	char *got;
	int64_t ns;

	while (!program) {
		read_exactly(keys.read, key, 1);
		write_exactly(screen.write, key, 1);
	}
	got = buffer_new(sent.len + CALL_SIZE);
	ns = -now_ns();
	kill(program, SIGCONT);
	for (size_t i = 0; i < sent.len; i++) {
		write_exactly(keys.write, sent.data + i, 1);
		read_exactly(screen.read, got + i, 1);
	}
	ns += now_ns();

	end_child(program);
	check_and_free("replies", got, want);
	return ns;
}

int64_t replies(struct port *port, struct bytes sent, struct bytes want)
{
	return converse((struct channel){ port->fd, port->far },
			(struct channel){ port->far, port->fd }, sent, want);
}

int64_t replies_piped(struct bytes sent)
{
	struct channel keys = pipe_open(), screen = pipe_open();
	int64_t ns = converse(keys, screen, sent, sent);

	pipe_close(keys);
	pipe_close(screen);
	return ns;
}

int64_t paste(struct port *port, struct bytes sent, struct bytes want)
{
	size_t pastes = sent.len / PASTE_SIZE, echo_size = want.len / pastes;
	char *lines = buffer_new(sent.len + CALL_SIZE);
	char *echo = buffer_new(want.len + CALL_SIZE);
	int64_t ns = -now_ns();

	for (size_t i = 0; i < pastes; i++) {
		write_exactly(port->far, sent.data + i * PASTE_SIZE, PASTE_SIZE);
		read_exactly(port->fd, lines + i * PASTE_SIZE, PASTE_SIZE);
		read_exactly(port->far, echo + i * echo_size, echo_size);
	}
	ns += now_ns();

	check_and_free("lines", lines, sent);
	check_and_free("echo", echo, want);
	return ns;
}

int64_t round_trips(struct port *port, struct bytes sent, struct bytes want)
{
	char *keys = buffer_new(sent.len + CALL_SIZE);
	char *got = buffer_new(sent.len + CALL_SIZE);
	int64_t ns = -now_ns();

	for (size_t i = 0; i < sent.len; i++) {
		write_exactly(port->far, sent.data + i, 1);
		read_exactly(port->fd, keys + i, 1);
		write_exactly(port->fd, keys + i, 1);
		read_exactly(port->far, got + i, 1);
	}
	ns += now_ns();

	free(keys);
	check_and_free("replies", got, want);
	return ns;
}

/* Time that the CPUs have spent on tasks other than the idle one. */
static int64_t busy_ns(void)
{
	FILE *file = fopen("/proc/schedstat", "r");
	long long total = 0, ns;
	char line[256];

	if (!file)
		fatal("opening /proc/schedstat");
	while (fgets(line, sizeof(line), file)) {
		if (sscanf(line, "cpu%*d %*u %*u %*u %*u %*u %*u %lld", &ns) == 1)
			total += ns;
	}
	fclose(file);
	return total;
}

int64_t receive_fifo_loads(struct port *port, struct bytes sent, struct bytes want)
{
	char *got = buffer_new(want.len + CALL_SIZE);
	int64_t ns = -busy_ns();

	for (size_t at = 0; at < sent.len; at += FIFO_LOAD) {
		write_exactly(port->far, sent.data + at, FIFO_LOAD);
		read_exactly(port->fd, got + at, FIFO_LOAD);
	}
	ns += busy_ns();

	check_and_free("input", got, want);
	return ns;
}
