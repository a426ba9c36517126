// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "fatal.h"
#include "session.h"
#include "typist.h"
#include "wait.h"

#define COLLECTED_MAX	(1024 * KIB)
/* An emulated guest on a busy host is slow to start large programs. */
#define STILL_MS	(3 * WAIT_MAX_MS)

struct bytes comment_lines(size_t len)
{
	char *data = malloc(len + LINE + 1);

	for (size_t at = 0; at < len; at += LINE)
		sprintf(data + at, "# line %0*zu\n", LINE - 8, at / LINE);
	return bytes_of(data, len);
}

struct bytes framed(const char *before, struct bytes text, const char *after)
{
	char *data;
	int len = MUST(asprintf(&data, "%s%.*s%s", before, (int)text.len, text.data, after));

	return bytes_of(data, len);
}

size_t occurrences(struct bytes bytes, const char *text)
{
	const char *at = bytes.data, *end = at + bytes.len;
	size_t count = 0;

	for (; (at = memmem(at, end - at, text, strlen(text))); at++)
		count++;
	return count;
}

size_t write_until_full(struct port *port, int fd, struct bytes text, size_t piece)
{
	size_t sent = 0, before;
	ssize_t len;

	do {
		before = sent;
		while ((len = write(fd, text.data + sent, MIN(piece, text.len - sent))) > 0)
			sent += len;
		port_settle(port);
		len = write(fd, text.data + sent, MIN(piece, text.len - sent));
		sent += MAX(len, 0);
	} while (sent > before);
	return sent;
}

pid_t type_in_one_write(struct port *port, struct bytes keys)
{
	pid_t typist = fork_tied();

	if (!typist) {
		MUST(fcntl(port->far, F_SETFL, 0));
		_exit(write(port->far, keys.data, keys.len) != keys.len);
	}
	wait_until_asleep(typist);
	port_settle(port);
	return typist;
}

struct bytes read_to_eof(struct port *port)
{
	char *data = malloc(COLLECTED_MAX);
	size_t len = 0;
	ssize_t got;

	while (EVENTUALLY((got = read(port->fd, data + len, COLLECTED_MAX - len)) >= 0) && got)
		len += got;
	if (got)
		fatal("no end of file after %zu bytes", len);
	return bytes_of(data, len);
}

struct bytes paste_until(struct port *port, struct bytes keys, const char *last)
{
	char *screen = malloc(COLLECTED_MAX);
	size_t len = 0, searched = 0;

	while (!memmem(screen + searched, len - searched, last, strlen(last))) {
		struct pollfd master = { port->far, POLLIN | (keys.len ? POLLOUT : 0) };
		ssize_t moved;

		if (poll(&master, 1, STILL_MS) <= 0 || !(master.revents & master.events)) {
			fprintf(stderr, "# \"%s\" never showed; the screen ends in ", last);
			bytes_print(stderr, bytes_of(screen + len - MIN(len, 200), MIN(len, 200)));
			fputc('\n', stderr);
			break;
		}
		searched = len - MIN(len, strlen(last));
		while ((moved = read(port->far, screen + len, COLLECTED_MAX - len)) > 0)
			len += moved;
		moved = write(port->far, keys.data, keys.len);
		if (moved > 0)
			keys = bytes_of(keys.data + moved, keys.len - moved);
	}
	return bytes_of(screen, len);
}
