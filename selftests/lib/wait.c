// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <sched.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "fatal.h"
#include "wait.h"

#define YIELDS		32
#define NAP_US		500
#define STAT_SIZE	128

int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 * NS_PER_MS + now.tv_nsec;
}

bool wait_a_little(struct attempts *attempts)
{
	if (++attempts->tries <= YIELDS) {
		sched_yield();
		return true;
	}
	if (!attempts->deadline_ns)
		attempts->deadline_ns = now_ns() + WAIT_MAX_MS * NS_PER_MS;
	usleep(NAP_US);
	return now_ns() < attempts->deadline_ns;
}

static char read_stat(pid_t pid, char stat[STAT_SIZE])
{
	const char *name_end;
	ssize_t len;
	int fd;

	snprintf(stat, STAT_SIZE, "/proc/%d/stat", pid);
	fd = open(stat, O_RDONLY);
	if (fd < 0)
		return 0;
	len = read(fd, stat, STAT_SIZE - 1);
	close(fd);
	stat[len < 0 ? 0 : len] = '\0';
	name_end = strrchr(stat, ')');
	return name_end ? name_end[2] : 0;
}

char process_state(pid_t pid)
{
	char stat[STAT_SIZE];

	return read_stat(pid, stat);
}

bool wait_until_asleep(pid_t pid)
{
	char state;

	/* strchr() also finds the 0 of a process that is gone. */
	return EVENTUALLY(strchr("STZ", state = process_state(pid))) && state == 'S';
}

static bool is_busy_worker(pid_t pid)
{
	char stat[STAT_SIZE];
	char state = read_stat(pid, stat);

	/* A worker that is inside a job has "+queue" in its name. */
	return strstr(stat, "(kworker/") &&
	       (state == 'R' || (state == 'D' && strstr(stat, "+events")));
}

static bool workers_are_idle(void)
{
	DIR *proc = opendir("/proc");
	struct dirent *entry;
	bool idle = true;

	if (!proc)
		fatal("opening /proc");
	while (idle && (entry = readdir(proc)))
		idle = !isdigit(entry->d_name[0]) || !is_busy_worker(atoi(entry->d_name));
	closedir(proc);
	return idle;
}

/* With more CPUs, the count of runnable tasks misses those being woken. */
static bool alone_on_the_only_cpu(void)
{
	static int loadavg = -1;
	static long cpus;
	char text[64];

	if (!cpus) {
		cpus = sysconf(_SC_NPROCESSORS_ONLN);
		loadavg = MUST(open("/proc/loadavg", O_RDONLY | O_CLOEXEC));
	}
	for (int i = 0; cpus == 1 && i < YIELDS; i++) {
		text[MUST(pread(loadavg, text, sizeof(text) - 1, 0))] = '\0';
		if (strstr(text, " 1/"))
			return true;
		sched_yield();
	}
	return false;
}

void wait_for_workers(void)
{
	/* One worker can hand a job to another that the scan has passed. */
	int idle_scans = 0;
	struct attempts attempts = {};

	while (idle_scans < 2 && !alone_on_the_only_cpu()) {
		idle_scans = workers_are_idle() ? idle_scans + 1 : 0;
		if (!idle_scans && !wait_a_little(&attempts))
			fatal("a kernel worker never came to rest");
	}
}
