// SPDX-License-Identifier: GPL-2.0
/* Runs workloads on n_tty and on n_ring in pairs, and prints a Markdown table. */
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "corpus.h"
#include "statistics.h"
#include "wait.h"
#include "workloads.h"

#define WARM_UP_DIVISOR	64
#define QUICK_DIVISOR	16
#define MAX_ROUNDS	9999
#define MAX_SECONDS	1000
#define ROUND_NS	(100 * NS_PER_MS)

/* Nanoseconds for each unit of work. */
struct rounds {
	double n_tty[MAX_ROUNDS], n_ring[MAX_ROUNDS], pipes[MAX_ROUNDS];
	int count;
};

struct job {
	const struct workload *workload;
	enum setting setting;
	size_t size;
	struct bytes sent, want;
};

static bool instruction_clock, quick;
static int min_rounds = 3, seconds;

static double time_once(const struct job *job, enum setting setting)
{
	const struct workload *workload = job->workload;
	struct port port;
	int64_t ns;

	setting_open(&port, setting, workload->kind, workload->stty);
	if (workload->calls)
		ns = workload->calls(&port, job->size);
	else
		ns = workload->transfer(&port, job->sent, job->want);
	setting_close(&port, setting);
	return (double)ns / job->size;
}

/* The two take turns to go first, so that neither a drift nor the order favours one. */
static void time_pair(const struct job *job, struct rounds *rounds)
{
	int round = rounds->count++;

	if (round % 2)
		rounds->n_ring[round] = time_once(job, job->setting);
	rounds->n_tty[round] = time_once(job, STOCK);
	if (round % 2 == 0)
		rounds->n_ring[round] = time_once(job, job->setting);
	if (job->workload->piped)
		rounds->pipes[round] = (double)job->workload->piped(job->sent) / job->size;
}

/* A short round depends on where the timer ticks fall, so there are more of them. */
static void measure(struct job job, size_t divisor, int count, int64_t ns, struct rounds *rounds)
{
	int64_t end = now_ns() + ns;

	job.size = job.workload->size / divisor;
	if (job.workload->corpus) {
		job.sent = job.workload->corpus(job.size);
		job.want = job.workload->expected(job.sent);
	}
	rounds->count = 0;
	while (rounds->count < count || (now_ns() < end && rounds->count < MAX_ROUNDS))
		time_pair(&job, rounds);
	buffer_free(job.sent);
	buffer_free(job.want);
}

static double print_median(double *ns, int count)
{
	struct interval cost = median(ns, count);

	printf(" %.*f ± %.0f%% |", cost.value < 1000, cost.value,
	       50 * (cost.high - cost.low) / cost.value);
	return cost.value;
}

static void print_goal(double ratio, double goal)
{
	if (goal)
		printf(" %.2f%s", goal, ratio + 0.005 < goal ? ", missed" : "");
	printf(" |");
}

static void print_counted(const struct workload *workload, struct rounds *rounds)
{
	double n_tty = print_median(rounds->n_tty, rounds->count);
	double ratio = n_tty / print_median(rounds->n_ring, rounds->count);

	printf(" %.2f |", ratio);
	print_goal(ratio, workload->goal);
	if (workload->piped)
		printf(" %.2f", n_tty / median(rounds->pipes, rounds->count).value);
	puts(" |");
}

static void print_timed(const struct workload *workload, struct rounds *rounds)
{
	struct interval ratio = paired_ratio(rounds->n_tty, rounds->n_ring, rounds->count);
	struct interval pipes = {};

	/* Before the medians, which sort the rounds out of their pairs. */
	if (workload->piped)
		pipes = paired_ratio(rounds->n_tty, rounds->pipes, rounds->count);
	print_median(rounds->n_tty, rounds->count);
	print_median(rounds->n_ring, rounds->count);
	printf(" %.2f | %.2f to %.2f | %d |", ratio.value, ratio.low, ratio.high, rounds->count);
	print_goal(ratio.value, workload->wall_goal);
	if (workload->piped)
		printf(" %.2f", pipes.value);
	puts(" |");
}

static void run(const struct group *group, const struct workload *workload)
{
	struct job job = { workload, group->setting };
	static struct rounds rounds;

	/* The first pass pages the code in and has QEMU translate it. */
	measure(job, WARM_UP_DIVISOR, 1, 0, &rounds);
	if (quick)
		measure(job, QUICK_DIVISOR, min_rounds, 0, &rounds);
	else
		measure(job, 1, min_rounds,
			seconds ? seconds * 1000 * NS_PER_MS : min_rounds * ROUND_NS, &rounds);

	printf("| `%s` | %s | %s |", workload->name, workload->title, workload->unit);
	if (instruction_clock)
		print_counted(workload, &rounds);
	else
		print_timed(workload, &rounds);
	fflush(stdout);
}

/* Calls @action, if any, on each workload that @name stands for. Returns how many. */
static int visit_named(const char *name,
		       void (*action)(const struct group *, const struct workload *))
{
	int count = 0;

	for (const struct group *group = groups; group->name; group++) {
		for (const struct workload *row = group->workloads; row->name; row++) {
			if (name && strcmp(name, group->name) && strcmp(name, row->name))
				continue;
			if (action)
				action(group, row);
			count++;
		}
	}
	return count;
}

static void list(const struct group *group, const struct workload *workload)
{
	if (workload == group->workloads)
		fprintf(stderr, "\n  %s:", group->name);
	fprintf(stderr, " %s", workload->name);
}

static void check_name(const char *name)
{
	if (visit_named(name, NULL))
		return;
	fprintf(stderr, "speed: no workload or group is called \"%s\". There are:", name);
	visit_named(NULL, list);
	fputc('\n', stderr);
	exit(2);
}

static void refuse_options(void)
{
	fputs("usage: speed [-i] [-q] [-r ROUNDS] [-s SECONDS] [WORKLOAD|GROUP...]\n"
	      "  -i  the guest is on the instruction clock\n"
	      "  -q  do a sixteenth of the work\n"
	      "  -r  run at least this many pairs of rounds, 1 to 9999 (3)\n"
	      "  -s  go on with each workload for this long, 1 to 1000\n", stderr);
	exit(2);
}

static int number_up_to(int most)
{
	char *end;
	long number = strtol(optarg, &end, 10);

	if (*end || number < 1 || number > most)
		refuse_options();
	return number;
}

static void parse_options(int argc, char **argv)
{
	int option;

	while ((option = getopt(argc, argv, "iqr:s:")) != -1) {
		instruction_clock |= option == 'i';
		quick |= option == 'q';
		if (option == 'r')
			min_rounds = number_up_to(MAX_ROUNDS);
		if (option == 's')
			seconds = number_up_to(MAX_SECONDS);
		if (option == '?')
			refuse_options();
	}
	/* One pair has no confidence interval. */
	if (!instruction_clock && min_rounds < 2)
		min_rounds = 2;
	for (int i = optind; i < argc; i++)
		check_name(argv[i]);
}

int main(int argc, char **argv)
{
	parse_options(argc, argv);
	if (instruction_clock)
		puts("| name | workload | for a | n_tty, instructions | n_ring | ratio | goal | pipes' ratio |\n"
		     "| --- | --- | --- | --: | --: | --: | --: | --: |");
	else
		puts("| name | workload | for a | n_tty, ns | n_ring | ratio | 95% within | pairs | goal | pipes' ratio |\n"
		     "| --- | --- | --- | --: | --: | --: | --: | --: | --: | --: |");

	for (int i = optind; i < argc; i++)
		visit_named(argv[i], run);
	if (optind == argc)
		visit_named(NULL, run);
	return 0;
}
