// SPDX-License-Identifier: GPL-2.0
/*
 * Moves $N_RING_MIB through a pty, for each mode and each way of waiting.
 *
 * More input, or a resize, would make up for a missed wake-up. So the sender
 * waits after each burst until all of it has been read, and only progress
 * causes a resize. No wait has a time limit: a watchdog sees the standstill.
 *
 * The ring grows with the backlog, and shrinks when its limit is lowered. With
 * $N_RING_REST_S, stalls last up to that long, and it also shrinks by itself.
 */
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <sys/epoll.h>

#include <kselftest_harness.h>

#include "fatal.h"
#include "port.h"
#include "stream.h"
#include "wait.h"

#define MIB		(1 << 20)
#define DEFAULT_MIB	3
#define BURST_MAX	MIB
#define STALL_MAX_US	10000
/* One call in so many stalls, or starts a resize. */
#define STALL_ODDS	300
#define RESIZE_ODDS	100
#define PAUSE_EVERY	4
#define RING_DOUBLINGS	6
#define NO_TIMEOUT	(24 * 3600)

enum waiting { BLOCKING, POLLING, EDGES };

struct mode {
	const char *stty;
	unsigned int line_max;
	unsigned int smallest_ring;
	unsigned int frame_gap_us;
};

struct side {
	struct transfer *transfer;
	int fd, epoll;
	short event;
	struct random random;
	atomic_ullong position;
	uint64_t checksum;
};

struct transfer {
	const struct mode *mode;
	enum waiting waiting;
	struct port port;
	struct side sender, reader;
	uint64_t total;
	atomic_ullong burst_end;
	sem_t burst_read, resize_due;
	struct random resizing;
	atomic_uint resizes;
	unsigned int rest_s;
	pthread_mutex_t sizes_lock;
	unsigned int size_seen, growths, shrinks, idle_shrinks;
	unsigned int bursts;
};

static void open_side(struct transfer *transfer, struct side *side, int fd, short event)
{
	struct epoll_event edges = { .events = event | EPOLLET };

	*side = (struct side){ transfer, fd, -1, event, { random_next(&transfer->resizing) } };
	if (transfer->waiting == BLOCKING)
		MUST(fcntl(fd, F_SETFL, 0));
	if (transfer->waiting == EDGES) {
		side->epoll = MUST(epoll_create1(0));
		MUST(epoll_ctl(side->epoll, EPOLL_CTL_ADD, fd, &edges));
	}
}

/* Whether the call that returned @result has to be made again, having waited. */
static bool waited(struct side *side, ssize_t result)
{
	struct pollfd pollfd = { .fd = side->fd, .events = side->event };
	struct epoll_event event;

	if (result > 0)
		return false;
	if (!result || errno != EAGAIN || side->transfer->waiting == BLOCKING)
		fatal("a call returned %zd at byte %llu", result,
		      (unsigned long long)side->position);
	if (side->transfer->waiting == EDGES)
		MUST(epoll_wait(side->epoll, &event, 1, -1));
	else
		MUST(poll(&pollfd, 1, -1));
	return true;
}

/* Between two looks the ring may change often, so the counts are the least there were. */
static unsigned int look_at_ring(struct transfer *transfer)
{
	unsigned int size;

	pthread_mutex_lock(&transfer->sizes_lock);
	size = port_counters(&transfer->port).ring_allocated;
	transfer->growths += size > transfer->size_seen;
	transfer->shrinks += size < transfer->size_seen;
	transfer->size_seen = size;
	pthread_mutex_unlock(&transfer->sizes_lock);
	return size;
}

static void set_limit(struct transfer *transfer, unsigned int limit)
{
	struct n_ring_settings settings = port_settings(&transfer->port);
	bool changes = limit != settings.ring_size;

	look_at_ring(transfer);
	settings.ring_size = limit;
	if (!ioctl(transfer->port.fd, N_RING_SET_SETTINGS, &settings))
		transfer->resizes += changes;
	else if (errno != EBUSY)
		fatal("resizing to %u", limit);
	look_at_ring(transfer);
}

static void advance(struct side *side, struct bytes moved)
{
	side->checksum = checksum_add(side->checksum, moved);
	side->position += moved.len;
	if (!random_below(&side->random, RESIZE_ODDS))
		sem_post(&side->transfer->resize_due);
	if (!random_below(&side->random, STALL_ODDS))
		usleep(random_size(&side->random, side->transfer->rest_s * 1000000 ?: STALL_MAX_US));
}

static void send_burst(struct side *sender, uint64_t end)
{
	while (sender->position < end) {
		size_t size = random_size(&sender->random, STREAM_SPAN_MAX);
		struct bytes next;
		ssize_t sent;

		if (size > end - sender->position)
			size = end - sender->position;
		next = stream_at(sender->position, size);
		sent = write(sender->fd, next.data, next.len);
		if (!waited(sender, sent))
			advance(sender, bytes_of(next.data, sent));
	}
}

/* The ring is empty, so it can shrink whatever luck the resizes have had. */
static void pause_between_bursts(struct transfer *transfer)
{
	unsigned int before = look_at_ring(transfer);

	if (transfer->rest_s) {
		sleep(transfer->rest_s);
		transfer->idle_shrinks += look_at_ring(transfer) < before;
	} else {
		set_limit(transfer, transfer->mode->smallest_ring);
		set_limit(transfer, transfer->mode->smallest_ring << (RING_DOUBLINGS - 1));
	}
}

static void *send_all(void *argument)
{
	struct transfer *transfer = argument;
	struct side *sender = &transfer->sender;

	while (sender->position < transfer->total) {
		uint64_t end = sender->position + random_size(&sender->random, BURST_MAX);

		if (transfer->mode->line_max)
			end = stream_line_end(end);
		transfer->burst_end = end < transfer->total ? end : transfer->total;
		transfer->bursts++;
		send_burst(sender, transfer->burst_end);
		sem_wait(&transfer->burst_read);
		if (transfer->bursts % PAUSE_EVERY == 0 || sender->position == transfer->total)
			pause_between_bursts(transfer);
	}
	return NULL;
}

static void check_read(struct transfer *transfer, struct bytes got, size_t asked)
{
	uint64_t position = transfer->reader.position;
	const char *newline = memchr(got.data, '\n', got.len);

	if (!bytes_match("read", got, stream_at(position, got.len)))
		fatal("wrong data from byte %llu", (unsigned long long)position);
	if (transfer->mode->line_max &&
	    (newline ? newline != got.data + got.len - 1 : got.len != asked))
		fatal("the read from byte %llu is not one line", (unsigned long long)position);
}

static void *read_all(void *argument)
{
	static char buffer[STREAM_SPAN_MAX];
	struct transfer *transfer = argument;
	struct side *reader = &transfer->reader;

	while (reader->position < transfer->total) {
		size_t size = random_size(&reader->random, sizeof(buffer));
		ssize_t got = read(reader->fd, buffer, size);

		if (waited(reader, got))
			continue;
		check_read(transfer, bytes_of(buffer, got), size);
		advance(reader, bytes_of(buffer, got));
		if (reader->position == transfer->burst_end)
			sem_post(&transfer->burst_read);
	}
	sem_post(&transfer->resize_due);
	return NULL;
}

static void *resize_when_due(void *argument)
{
	struct transfer *transfer = argument;

	while (!sem_wait(&transfer->resize_due) && transfer->reader.position < transfer->total)
		set_limit(transfer, transfer->mode->smallest_ring <<
				    random_below(&transfer->resizing, RING_DOUBLINGS));
	return NULL;
}

static void watch(struct transfer *transfer)
{
	struct side *sender = &transfer->sender, *reader = &transfer->reader;
	int64_t moved_at = now_ns();
	uint64_t seen = 0;
	int readable;

	while (reader->position < transfer->total) {
		usleep(transfer->rest_s ? 5000000 : 50000);
		if (reader->position != seen)
			moved_at = now_ns();
		seen = reader->position;
		if (now_ns() - moved_at < (WAIT_MAX_MS + 4000 * transfer->rest_s) * NS_PER_MS)
			continue;
		MUST(ioctl(reader->fd, FIONREAD, &readable));
		fatal("standstill: %llu sent of %llu, %llu read, %d readable",
		      (unsigned long long)sender->position, (unsigned long long)transfer->burst_end,
		      (unsigned long long)seen, readable);
	}
}

static void run(struct transfer *transfer)
{
	void *(*const jobs[])(void *) = { send_all, read_all, resize_when_due };
	pthread_t threads[ARRAY_SIZE(jobs)];

	transfer->size_seen = port_counters(&transfer->port).ring_allocated;
	pthread_mutex_init(&transfer->sizes_lock, NULL);
	sem_init(&transfer->burst_read, 0, 0);
	sem_init(&transfer->resize_due, 0, 0);
	open_side(transfer, &transfer->sender, transfer->port.far, POLLOUT);
	open_side(transfer, &transfer->reader, transfer->port.fd, POLLIN);
	for (size_t i = 0; i < ARRAY_SIZE(jobs); i++)
		if (pthread_create(&threads[i], NULL, jobs[i], transfer))
			fatal("starting a thread");
	watch(transfer);
	for (size_t i = 0; i < ARRAY_SIZE(jobs); i++)
		pthread_join(threads[i], NULL);
}

static uint64_t setting(const char *name, uint64_t otherwise)
{
	const char *text = getenv(name);
	uint64_t value;
	char *end;

	if (!text)
		return otherwise;
	value = strtoull(text, &end, 10);
	if (*end || !value)
		fatal("%s=%s is not a positive number", name, text);
	return value;
}

static void check(struct __test_metadata *_metadata, const struct mode *mode, enum waiting waiting)
{
	uint64_t seed = setting("N_RING_SEED", now_ns());
	struct transfer transfer = { mode, waiting, .resizing = { seed } };
	struct port *port = &transfer.port;
	struct n_ring_settings settings;

	printf("# N_RING_SEED=%llu\n", (unsigned long long)seed);
	stream_generate(&transfer.resizing, mode->line_max);
	transfer.total = setting("N_RING_MIB", DEFAULT_MIB) * MIB;
	transfer.rest_s = setting("N_RING_REST_S", 0);
	if (mode->line_max)
		transfer.total = stream_line_end(transfer.total);
	port_open(port, PORT_PTY);
	port_stty(port, mode->stty);
	settings = port_settings(port);
	settings.ring_size = mode->smallest_ring;
	settings.frame_gap_us = mode->frame_gap_us;
	MUST(ioctl(port->fd, N_RING_SET_SETTINGS, &settings));

	run(&transfer);
	printf("# %llu bytes, %u bursts, %u resizes, checksum %016llx\n",
	       (unsigned long long)transfer.total, transfer.bursts, transfer.resizes,
	       (unsigned long long)transfer.reader.checksum);
	printf("# the ring was seen to grow %u times and to shrink %u, %u of them at rest\n",
	       transfer.growths, transfer.shrinks, transfer.idle_shrinks);
	EXPECT_EQ(transfer.sender.checksum, transfer.reader.checksum);
	EXPECT_EQ(transfer.total, transfer.reader.position);
	EXPECT_EQ(0, port_readable(port));
	EXPECT_EQ(transfer.total, port_counters(port).bytes_in);
	EXPECT_EQ(0, port_counters(port).input_dropped);
	EXPECT_NE(0, (unsigned int)transfer.resizes);
	EXPECT_GT(port_counters(port).high_water, N_RING_SIZE_MIN);
	/* Short lines wait in the backlog, and the ring has no need to grow. */
	if (!mode->line_max || mode->line_max > N_RING_SIZE_MIN) {
		EXPECT_NE(0, transfer.growths);
		/* A higher limit than the least may never have been reached. */
		if (mode->smallest_ring == N_RING_SIZE_MIN)
			EXPECT_NE(0, transfer.shrinks);
		if (transfer.rest_s)
			EXPECT_NE(0, transfer.idle_shrinks);
	}
	port_close(port);
}

FIXTURE(pty) {};
FIXTURE_SETUP(pty) {}
FIXTURE_TEARDOWN(pty) {}

FIXTURE_VARIANT(pty) {
	enum waiting waiting;
};

FIXTURE_VARIANT_ADD(pty, blocking) { BLOCKING };
FIXTURE_VARIANT_ADD(pty, poll) { POLLING };
FIXTURE_VARIANT_ADD(pty, epoll_edges) { EDGES };

TEST_F_TIMEOUT(pty, raw, NO_TIMEOUT)
{
	check(_metadata, &(struct mode){ "raw", 0, 4096 }, variant->waiting);
}

TEST_F_TIMEOUT(pty, canonical, NO_TIMEOUT)
{
	check(_metadata, &(struct mode){ "-echo", 4096, 4096 }, variant->waiting);
}

TEST_F_TIMEOUT(pty, long_lines, NO_TIMEOUT)
{
	check(_metadata, &(struct mode){ "-echo", 32768, 32768 }, variant->waiting);
}

TEST_F_TIMEOUT(pty, frames, NO_TIMEOUT)
{
	check(_metadata, &(struct mode){ "raw", 0, 4096, 100 }, variant->waiting);
}

TEST_HARNESS_MAIN
