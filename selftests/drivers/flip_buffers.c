// SPDX-License-Identifier: GPL-2.0
/*
 * cdc-acm drops what the flip buffers refuse, and small ones are kept until it is
 * unplugged. So unread input must not pile up in them, as it does not on n_tty.
 */
#include <sched.h>
#include <sys/param.h>

#include "suite.h"

#define KIB		1024
#define FIRST		(950 * KIB)
#define BURST		(500 * KIB)
#define PIECE		4096
#define PACKET		250
/* A sender that is held back for this long gives up. What it has sent is what counts. */
#define HELD_BACK_NS	(300 * NS_PER_MS)
/* The noise in counting slab objects. */
#define SLACK_KIB	128

static void set_policy(int policy)
{
	struct sched_param param = { .sched_priority = policy == SCHED_FIFO };

	MUST(sched_setscheduler(0, policy, &param));
}

/* Sends @data until held back, and returns how much went. With no @nap_us it never sleeps. */
static size_t send_until_held_back(int fd, struct bytes data, size_t piece, int nap_us)
{
	int64_t moved_ns = now_ns();
	size_t sent = 0;

	while (sent < data.len && now_ns() - moved_ns < HELD_BACK_NS) {
		ssize_t len = write(fd, data.data + sent, MIN(piece, data.len - sent));

		if (len > 0) {
			sent += len;
			moved_ns = now_ns();
		}
		if (nap_us)
			usleep(nap_us);
	}
	return sent;
}

/* Nobody reads the first bytes, nor a burst that the flip worker gets no time for. */
static void check_burst(BODY_ARGS, const char *settings)
{
	struct bytes data = lines_of_text(FIRST + BURST);
	size_t sent;

	port_stty(port, settings);
	sent = send_until_held_back(port->far, bytes_of(data.data, FIRST), PIECE, 100);
	set_policy(SCHED_FIFO);
	sent += send_until_held_back(port->far, bytes_of(data.data + sent, BURST), PIECE, 0);
	set_policy(SCHED_OTHER);
	printf("# %zu KiB sent\n", sent / KIB);

	/* The rest of the last line, for a canonical read. */
	data.len = MIN(roundup(sent, 64), data.len);
	send_from_child(port->far, bytes_of(data.data + sent, data.len - sent));
	EXPECT_TRUE(arrives(port->fd, data));
}

ACM_TEST(raw_burst_loses_nothing)
{
	check_burst(_metadata, adapter, port, "raw");
}

ACM_TEST(canonical_burst_loses_nothing)
{
	check_burst(_metadata, adapter, port, "-echo -ixon");
}

/* The smallest flip buffers are objects of 1 KiB. */
static long small_buffers_kib(void)
{
	FILE *caches = popen("for cache in /sys/kernel/slab/kmalloc*-1k; do\n"
			     "echo 1 >$cache/shrink; cat $cache/objects; done", "r");
	long total = 0, objects;

	while (fscanf(caches, "%ld%*[^\n]", &objects) == 1)
		total += objects;
	if (pclose(caches) || !total)
		fatal("counting slab objects");
	return total;
}

static long left_by(BODY_ARGS, int ldisc)
{
	struct bytes data = bytes_text(FIRST);
	long left;

	adapter_close(port);
	adapter_do(adapter, "unplug");
	adapter_open(adapter, port);
	set_ldisc(port->fd, ldisc);
	port_stty(port, "raw");
	left = -small_buffers_kib();
	data.len = send_until_held_back(port->far, data, PACKET, 1000);
	EXPECT_TRUE(arrives(port->fd, data));
	adapter_close(port);
	left += small_buffers_kib();
	adapter_open(adapter, port);
	return left;
}

ACM_TEST(small_packets_leave_no_more_memory)
{
	long n_tty = left_by(_metadata, adapter, port, N_TTY);
	long ours = left_by(_metadata, adapter, port, ldisc_under_test());

	printf("# %ld KiB left; on n_tty %ld\n", ours, n_tty);
	EXPECT_LE(ours, n_tty + SLACK_KIB);
}

TEST_HARNESS_MAIN
