// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "control.h"
#include "fatal.h"
#include "session.h"
#include "setting.h"
#include "transfer.h"
#include "wait.h"

#define OTHER_RULES	8
#define CAPTURE_SIZE	(8 << 20)

/* Shared with the watcher, which only reads: the events are looked at afterwards. */
static struct capture {
	pid_t reader;
	int events;
	size_t len;
	char data[CAPTURE_SIZE];
} *capture;

static void name_other_terminals(void)
{
	struct n_ring_rule rules[OTHER_RULES] = {};

	for (int i = 0; i < OTHER_RULES; i++)
		snprintf(rules[i].device, sizeof(rules[i].device), "ttyUSB%d", i);
	rules_set(rules, OTHER_RULES);
}

static bool capture_more(void)
{
	ssize_t len = read(capture->events, capture->data + capture->len,
			   CAPTURE_SIZE - capture->len);

	capture->len += len > 0 ? len : 0;
	return len > 0;
}

static void start_watcher(const struct port *port)
{
	struct n_ring_watch watch = { .node = MUST(open(port->path, O_PATH)) };
	pid_t reader;

	capture = (void *)MUST((long)mmap(NULL, sizeof(*capture), PROT_READ | PROT_WRITE,
					  MAP_SHARED | MAP_ANONYMOUS, -1, 0));
	snprintf(watch.name, sizeof(watch.name), "pts%s", strrchr(port->path, '/') + 1);
	capture->events = MUST(control_call(N_RING_CTL_WATCH, &watch));
	close(watch.node);
	reader = fork_tied();
	if (!reader) {
		/* Page faults are the benchmark's cost, not watching's. */
		MUST(madvise(capture, sizeof(*capture), MADV_POPULATE_WRITE));
		raise(SIGSTOP);
		while (capture_more())
			;
		_exit(0);
	}
	capture->reader = reader;
	child_wait(reader);
	kill(reader, SIGCONT);
	wait_until_asleep(reader);
}

/* Losing events is cheaper than keeping them, so a loss is told with the figures. */
static void stop_watcher(void)
{
	struct n_ring_event event;
	size_t bytes = 0, lost = 0;

	wait_until_asleep(capture->reader);
	kill(capture->reader, SIGKILL);
	waitpid(capture->reader, NULL, 0);
	for (size_t at = 0; at < capture->len; at += sizeof(event) + event.length) {
		memcpy(&event, capture->data + at, sizeof(event));
		bytes += event.length;
		lost += event.type == N_RING_EVENT_LOST ? event.value : 0;
	}
	if (!bytes)
		fatal("the watcher saw no data");
	if (lost)
		fprintf(stderr, "The watcher fell behind, and lost %zu events.\n", lost);
	close(capture->events);
	munmap(capture, sizeof(*capture));
}

static int ldisc_of(enum setting setting)
{
	if (setting == BORN)
		return LDISC_BORN;
	return setting == ATTACHED || setting == WATCHED ? ldisc_under_test() : N_TTY;
}

void setting_open(struct port *port, enum setting setting, enum port_kind kind, const char *stty)
{
	if (setting == UNNAMED)
		name_other_terminals();
	bench_open(port, kind, ldisc_of(setting), stty);
	if (setting == WATCHED)
		start_watcher(port);
}

void setting_close(struct port *port, enum setting setting)
{
	if (get_ldisc(port->fd) != ldisc_of(setting))
		fatal("the wrong discipline was measured");
	if (setting == WATCHED)
		stop_watcher();
	port_close(port);
	if (setting == UNNAMED)
		rules_clear();
}
