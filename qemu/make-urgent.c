// SPDX-License-Identifier: GPL-2.0
/* make-urgent PID: gives a process the highest priority. A board's busybox has no chrt. */
#include <err.h>
#include <sched.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
	struct sched_param highest = { .sched_priority = sched_get_priority_max(SCHED_FIFO) };

	if (argc != 2 || atoi(argv[1]) <= 0)
		errx(2, "usage: make-urgent PID");
	if (sched_setscheduler(atoi(argv[1]), SCHED_FIFO, &highest))
		err(1, "%s", argv[1]);
	return 0;
}
