// SPDX-License-Identifier: GPL-2.0
/* The actors that move bytes, or wait for them. */
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "fatal.h"
#include "session.h"
#include "stress.h"
#include "wait.h"

#define SLEEPERS_MAX	4
#define BUFFER_SIZE	16384
/* The emulated UART is slow, and longer writes would leave no silences. */
#define UART_WRITE_MAX	2048

static const size_t sizes[] = { 1, 8, 64, 65, 300, 4096, BUFFER_SIZE };
static const char keys[] = "\n\n\n\r\t\t\177\177\027\025\022\026\004\017\021\021\023"
			   "\003\034\032\377\346\227\245";

static size_t random_size(struct actor *actor)
{
	size_t limit = PICK(actor, sizes);

	return random_between(&actor->random, 1, limit);
}

/* Mostly non-blocking, and never so many asleep that no actor is left to wake them. */
static ssize_t transfer(struct actor *actor, int call, void *buffer, size_t size)
{
	static atomic_int sleepers;
	bool may_sleep = sleepers < SLEEPERS_MAX && random_percent(&actor->random, 40);
	ssize_t result;

	sleepers += may_sleep;
	result = syscall(call, may_sleep ? actor->end->blocking : actor->end->nonblocking, buffer,
			 size);
	sleepers -= may_sleep;
	return result;
}

/* The last frame that was read was ended by its gap, and by nothing else. */
static bool was_timed(struct actor *actor)
{
	struct n_ring_frame_info frame;

	if (ioctl(actor->end->nonblocking, N_RING_GET_FRAME_INFO, &frame))
		return false;
	/* On so busy a machine, hardly a frame from a wire is certain. */
	return !(frame.flags & ~(actor->round->arena == UARTS ? N_RING_FRAME_UNCERTAIN : 0));
}

void act_read(struct actor *actor)
{
	char buffer[BUFFER_SIZE];
	/* Now and then a buffer that faults, to end a read half way. */
	char *to = random_percent(&actor->random, 2) ? NULL : buffer;
	ssize_t size = random_size(actor);
	ssize_t got = transfer(actor, SYS_read, to, size);

	if (got > size)
		fatal("a read of %zd bytes returned %zd", size, got);
	count_if(actor, READ, got > 0);
	count_if(actor, TIMED_FRAME, got > 0 && was_timed(actor));
}

void act_write(struct actor *actor)
{
	static const unsigned int key_spacings[] = { 2, 30, 1000, BUFFER_SIZE };
	unsigned int spacing = PICK(actor, key_spacings);
	size_t size = random_size(actor);
	char buffer[BUFFER_SIZE];

	if (actor->round->arena == UARTS && size > UART_WRITE_MAX)
		size = UART_WRITE_MAX;
	memset(buffer, 'x', size);
	for (size_t at = random_below(&actor->random, spacing); at < size;
	     at += random_between(&actor->random, 1, spacing))
		buffer[at] = PICK(actor, keys);
	count_if(actor, WRITE, transfer(actor, SYS_write, buffer, size) > 0);
}

static void wait_for_edges(struct actor *actor)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLOUT | EPOLLET };
	int epoll = MUST(epoll_create1(0));

	if (!epoll_ctl(epoll, EPOLL_CTL_ADD, actor->end->nonblocking, &event))
		for (int i = 0; i < 2; i++)
			count_if(actor, EPOLL, epoll_wait(epoll, &event, 1, 5) > 0);
	close(epoll);
}

void act_poll(struct actor *actor)
{
	static const short events[] = { POLLIN, POLLOUT, POLLIN | POLLPRI };
	struct pollfd pollfd = { .fd = actor->end->nonblocking, .events = PICK(actor, events) };
	static const int flags[] = { 0, O_NONBLOCK, O_NONBLOCK, O_NONBLOCK | O_ASYNC };
	bool is_master = actor->round->arena != UARTS && actor->end == &actor->round->far;

	fcntl(pollfd.fd, F_SETFL, PICK(actor, flags) | (is_master ? 0 : O_NONBLOCK));
	if (random_percent(&actor->random, 30))
		wait_for_edges(actor);
	else
		count_if(actor, POLL, poll(&pollfd, 1, 5) > 0);
}

void act_inject(struct actor *actor)
{
	count_if(actor, INJECT, !ioctl(actor->end->nonblocking, TIOCSTI, &PICK(actor, keys)));
}

/* A job that is not in the foreground reads, and is interrupted by its SIGTTIN. */
void act_in_background(struct actor *actor)
{
	pid_t pid = fork_tied();
	int status;
	char byte;

	if (!pid) {
		setpgid(0, 0);
		_exit(read(actor->round->near.nonblocking, &byte, 1) < 0 && errno == EINTR);
	}
	MUST(TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)));
	actor->end = &actor->round->near;
	count_if(actor, BACKGROUND_READ, WIFEXITED(status) && WEXITSTATUS(status));
}

static void make_transparent(struct end *end)
{
	int off = 0;

	MUST(fcntl(end->nonblocking, F_SETFL, O_NONBLOCK));
	fd_stty(end->nonblocking, "sane raw");
	ioctl(end->nonblocking, TIOCPKT, &off);
	MUST(tcflow(end->nonblocking, TCOOFF));
	MUST(tcflow(end->nonblocking, TCOON));
}

/* One mark starts like the other and would be taken for its echo, and no break ends either. */
static void leave_the_bus(struct end *end)
{
	struct n_ring_settings settings;

	if (ioctl(end->nonblocking, N_RING_GET_SETTINGS, &settings))
		return;
	settings.flags &= ~(N_RING_DROP_OWN_ECHO | N_RING_BREAK_STARTS_FRAME);
	settings.turnaround_us = 0;
	settings.output_delay_us = 0;
	settings.output_line_delay_us = 0;
	MUST(ioctl(end->nonblocking, N_RING_SET_SETTINGS, &settings));
}

/* Reads, without a flush, through whatever the round left, up to a fresh mark. */
static void pass_mark(int from, int to)
{
	char mark[32], buffer[BUFFER_SIZE];
	int length = snprintf(mark, sizeof(mark), "<%llx>", (long long)now_ns());
	struct attempts attempts = {};
	int sent = 0, seen = 0;

	while (seen < length) {
		ssize_t count = write(from, mark + sent, length - sent);

		sent += count > 0 ? count : 0;
		count = read(to, buffer, sizeof(buffer));
		for (int i = 0; i < count && seen < length; i++)
			seen = buffer[i] == mark[seen] ? seen + 1 : buffer[i] == mark[0];
		if (count > 0)
			attempts.deadline_ns = 0;
		else if (!wait_a_little(&attempts))
			fatal("the port is stuck: of %d bytes, %d went and %d came", length, sent,
			      seen);
	}
}

void check_recovery(struct round *round)
{
	make_transparent(&round->near);
	make_transparent(&round->far);
	/* Only now, as TIOCSETD waits for output to drain. */
	if (!EVENTUALLY(ends_attach(round)))
		fatal("attaching");
	leave_the_bus(&round->near);
	leave_the_bus(&round->far);
	pass_mark(round->far.nonblocking, round->near.nonblocking);
	pass_mark(round->near.nonblocking, round->far.nonblocking);
	round->deeds[RECOVERY]++;
}
