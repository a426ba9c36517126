// SPDX-License-Identifier: GPL-2.0
/* A non-blocking write returns while the other end's reader is held in a page fault. */
#include <pthread.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include <linux/userfaultfd.h>

#include "suite.h"

/* More than the tty core asks for at a time, so the fault comes in the middle of the read. */
#define FIRST_READ	200

struct stuck_reader {
	int fd, faults;
	char *page;
	pthread_t thread;
	ssize_t result;
};

static void *read_into_page(void *argument)
{
	struct stuck_reader *reader = argument;

	reader->result = read(reader->fd, reader->page, FIRST_READ);
	return NULL;
}

static void get_stuck(struct stuck_reader *reader, struct port *port)
{
	struct uffdio_register range = { .mode = UFFDIO_REGISTER_MODE_MISSING };
	struct uffd_msg fault;

	port_type(port, framed("", bytes_text(FIRST_READ - 1), "\n"));
	reader->fd = port->fd;
	reader->faults = MUST(syscall(SYS_userfaultfd, 0));
	reader->page = (char *)MUST((long)mmap(NULL, getpagesize(), PROT_READ | PROT_WRITE,
					       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
	range.range = (struct uffdio_range){ (uintptr_t)reader->page, getpagesize() };
	MUST(ioctl(reader->faults, UFFDIO_API, &(struct uffdio_api){ .api = UFFD_API }));
	MUST(ioctl(reader->faults, UFFDIO_REGISTER, &range));
	errno = pthread_create(&reader->thread, NULL, read_into_page, reader);
	if (errno)
		fatal("starting a thread");
	MUST(read(reader->faults, &fault, sizeof(fault)));
}

/* A child that writes @keys, or as much as the port takes, and exits with 0 if it took any. */
static pid_t write_without_blocking(const struct stuck_reader *reader, int fd, struct bytes keys)
{
	pid_t writer = fork_tied();
	size_t sent = 0;
	ssize_t len;

	if (writer)
		return writer;
	close(reader->faults);
	while ((len = write(fd, keys.data + sent, MIN(KIB, keys.len - sent))) > 0)
		sent += len;
	_exit(!sent || (len && errno != EAGAIN));
}

static void check_write_returns(BODY_ARGS, struct stuck_reader *reader, int fd, struct bytes keys)
{
	pid_t writer = write_without_blocking(reader, fd, keys);
	int status = -1;

	EXPECT_TRUE(EVENTUALLY(waitpid(writer, &status, WNOHANG) == writer));
	EXPECT_EQ(0, status);
	close(reader->faults);
	pthread_join(reader->thread, NULL);
	EXPECT_EQ(FIRST_READ, reader->result);
}

/* A row: with these settings, the far end writes @keys. They can then be read as @want. */
static void check_far_write(BODY_ARGS, const char *settings, struct bytes keys, struct bytes want)
{
	struct stuck_reader reader;

	port_stty(port, settings);
	get_stuck(&reader, port);
	check_write_returns(_metadata, port, &reader, port->far, keys);
	EXPECT_RECEIVES(port->fd, want);
}

EACH_END_TEST(one_byte)
{
	check_far_write(_metadata, port, "", BYTES("a"), BYTES("a"));
}

EACH_END_TEST(more_than_fits)
{
	check_far_write(_metadata, port, "", bytes_text(MORE_THAN_FITS), bytes_text(8 * KIB));
}

PTY_TEST(line_that_needs_a_larger_ring)
{
	struct bytes line = framed("", bytes_text(6 * KIB), "\n");

	check_far_write(_metadata, port, "sane", line, bytes_of(line.data, 4000));
}

PTY_TEST(signal_key)
{
	check_far_write(_metadata, port, "sane", BYTES("old\003new\n"), BYTES("new\n"));
}

/* The echo goes back to the end whose reader is stuck. */
MASTER_TEST(keys_with_echo)
{
	struct stuck_reader reader;

	get_stuck(&reader, port);
	fd_stty(port->far, "sane");
	check_write_returns(_metadata, port, &reader, port->fd, BYTES("old\003new\n"));
	EXPECT_RECEIVES(port->far, BYTES("new\n"));
}

/* A change of termios queues for the reader's locks, and others may queue behind it. */
PTY_TEST(behind_a_change_of_termios)
{
	struct stuck_reader reader;
	pid_t changer;

	get_stuck(&reader, port);
	changer = fork_tied();
	if (!changer) {
		close(reader.faults);
		port_stty(port, "-echo");
		_exit(0);
	}
	ASSERT_TRUE(EVENTUALLY(process_state(changer) != 'R'));
	check_write_returns(_metadata, port, &reader, port->far, BYTES("line\n"));
	EXPECT_EQ(0, child_wait(changer));
	EXPECT_RECEIVES(port->fd, BYTES("line\n"));
}

TEST_HARNESS_MAIN
