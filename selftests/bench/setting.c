// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <linux/n_ring_control.h>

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

static long control(unsigned long request, void *argument)
{
	int fd = MUST(open(N_RING_CONTROL_PATH, O_RDWR));
	long result = MUST(ioctl(fd, request, argument));

	close(fd);
	return result;
}

static void set_rules(const struct n_ring_rule *list, unsigned int count)
{
	struct n_ring_rules rules = { .rules = (uintptr_t)list, .count = count };

	control(N_RING_CTL_SET_RULES, &rules);
}

static void name_other_terminals(void)
{
	struct n_ring_rule rules[OTHER_RULES] = {};

	for (int i = 0; i < OTHER_RULES; i++)
		snprintf(rules[i].device, sizeof(rules[i].device), "ttyUSB%d", i);
	set_rules(rules, OTHER_RULES);
}

static bool is_on_n_ring(int fd)
{
	struct n_ring_settings settings;

	return !ioctl(fd, N_RING_GET_SETTINGS, &settings);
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
	capture->events = control(N_RING_CTL_WATCH, &watch);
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

void setting_open(struct port *port, enum setting setting, enum port_kind kind, const char *stty)
{
	bool attached = setting == ATTACHED || setting == WATCHED;

	if (setting == BORN)
		set_rules(&(struct n_ring_rule){ .scope = N_RING_SCOPE_PTY }, 1);
	if (setting == UNNAMED)
		name_other_terminals();
	bench_open(port, kind, attached ? ldisc_under_test() : N_TTY, stty);
	if (setting == WATCHED)
		start_watcher(port);
}

void setting_close(struct port *port, enum setting setting)
{
	bool both = setting == BORN;
	bool near = both || get_ldisc(port->fd) != N_TTY;

	if (is_on_n_ring(port->fd) != near || is_on_n_ring(port->far) != both)
		fatal("the wrong discipline was measured");
	if (setting == WATCHED)
		stop_watcher();
	port_close(port);
	if (setting == BORN || setting == UNNAMED)
		set_rules(NULL, 0);
}
