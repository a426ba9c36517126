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

/* Stops before and after, so that neither fork() nor exit() is timed. */
static pid_t start_writer(int fd, struct bytes sent)
{
	pid_t pid = fork_tied();

	if (pid) {
		child_wait(pid);
		return pid;
	}
	raise(SIGSTOP);
	for (size_t at = 0; at < sent.len; at += CALL_SIZE)
		write_exactly(fd, sent.data + at, MIN(CALL_SIZE, sent.len - at));
	for (;;)
		pause();
}

static int64_t stream(int from, int to, struct bytes sent, struct bytes want)
{
	pid_t writer = start_writer(from, sent);
	char *got = buffer_new(want.len + CALL_SIZE);
	int64_t ns = -now_ns();

	kill(writer, SIGCONT);
	read_exactly(to, got, want.len);
	ns += now_ns();

	kill(writer, SIGKILL);
	waitpid(writer, NULL, 0);
	check_and_free("stream", got, want);
	return ns;
}

int64_t stream_in(struct port *port, struct bytes sent, struct bytes want)
{
	return stream(port->far, port->fd, sent, want);
}

int64_t stream_out(struct port *port, struct bytes sent, struct bytes want)
{
	return stream(port->fd, port->far, sent, want);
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
	char *replies = buffer_new(sent.len + CALL_SIZE);
	int64_t ns = -now_ns();

	for (size_t i = 0; i < sent.len; i++) {
		write_exactly(port->far, sent.data + i, 1);
		read_exactly(port->fd, keys + i, 1);
		write_exactly(port->fd, keys + i, 1);
		read_exactly(port->far, replies + i, 1);
	}
	ns += now_ns();

	free(keys);
	check_and_free("replies", replies, want);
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
