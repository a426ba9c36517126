/* SPDX-License-Identifier: GPL-2.0 */
/* Tests of what passes between a pty's two ends, when both are on the discipline under test. */
#ifndef HANDOVER_SUITE_H
#define HANDOVER_SUITE_H

#include <sched.h>
#include <sys/param.h>

#include "../conformance/suite.h"
#include "../typeahead/typist.h"

#define MORE_THAN_FITS	(256 * KIB)

/* Runs once with the slave as port->fd, and once with the master. Both are raw. */
#define EACH_END_TEST(name)							\
	static void name##_raw(BODY_ARGS);					\
	REGISTER(name, pty, PORT_PTY) REGISTER(name, master, PORT_PTY_MASTER)	\
	static void name##_body(BODY_ARGS)					\
	{									\
		port_stty(port, "raw");						\
		name##_raw(_metadata, port);					\
	}									\
	static void name##_raw(BODY_ARGS)

/* On one CPU, what goes into the flip buffers then stays there until we sleep. */
static inline void keep_the_worker_off(void)
{
	MUST(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ .sched_priority = 1 }));
}

/* Has a child write @text in @piece-byte calls. It exits with 0 once all is taken. */
static inline pid_t start_writer(int fd, struct bytes text, size_t piece)
{
	pid_t writer = fork_tied();

	if (writer)
		return writer;
	MUST(fcntl(fd, F_SETFL, 0));
	for (size_t at = 0; at < text.len;) {
		ssize_t len = write(fd, text.data + at, MIN(piece, text.len - at));

		/* A change of discipline turns a writer out. */
		if (len < 0 && errno != EAGAIN)
			_exit(1);
		at += MAX(len, 0);
	}
	_exit(0);
}

/* Reads until @len bytes have come, or none comes for long. */
static inline struct bytes receive(int fd, size_t len)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };
	char *data = malloc(len);
	size_t got = 0;

	while (got < len && poll(&input, 1, WAIT_MAX_MS) > 0)
		got += MUST(read(fd, data + got, len - got));
	return bytes_of(data, got);
}

#define EXPECT_RECEIVES(fd, want) \
	EXPECT_TRUE(bytes_match("received", receive(fd, (want).len), want))

#endif
