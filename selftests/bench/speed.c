// SPDX-License-Identifier: GPL-2.0
/* Runs workloads on n_tty and on n_ring in turn, and prints a Markdown table. */
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "corpus.h"
#include "transfer.h"
#include "wait.h"

#define DATA_SIZE	(2 << 20)
#define WARM_UP_DIVISOR	64
#define QUICK_DIVISOR	16
#define MAX_ROUNDS	99
#define ROUND_NS	(150 * NS_PER_MS)

static const struct workload {
	const char *name, *title, *stty;
	struct bytes (*corpus)(size_t size);
	struct bytes (*expected)(struct bytes sent);
	int64_t (*transfer)(struct port *port, struct bytes sent, struct bytes want);
	double goal;
	size_t size;
	enum port_kind kind;
} workloads[] = {
	{ "raw-in", "raw input", "raw",
	  corpus_lines, unchanged, stream_in, 1.2, DATA_SIZE },
	{ "raw-out", "raw output", "raw",
	  corpus_lines, unchanged, stream_out, 1.0, DATA_SIZE },
	{ "ixon", "raw input with IXON", "raw ixon",
	  corpus_lines, unchanged, stream_in, 5.5, DATA_SIZE },
	{ "canon", "canonical input, no echo", "-echo",
	  corpus_lines, unchanged, stream_in, 3.0, DATA_SIZE },
	{ "opost", "output with OPOST and ONLCR", "sane",
	  corpus_lines, with_crlf, stream_out, 3.0, DATA_SIZE },
	{ "paste", "paste with echo", "sane",
	  corpus_lines, with_crlf, paste, 8.0, DATA_SIZE },
	{ "key", "one raw keystroke and its reply", "raw",
	  corpus_lines, unchanged, round_trips, 1.0, 2048 },
	{ "utf8", "UTF-8 lines under IUTF8", "-echo iutf8",
	  corpus_utf8, unchanged, stream_in, 1.0, DATA_SIZE },
	{ "utf8-out", "UTF-8 output under IUTF8", "iutf8",
	  corpus_utf8, with_crlf, stream_out, 1.0, DATA_SIZE },
	{ "colour", "coloured output with tabs", "sane",
	  corpus_coloured, with_crlf, stream_out, 1.0, DATA_SIZE },
	{ "short", "canonical input, 8-byte lines", "-echo",
	  corpus_short_lines, unchanged, stream_in, 1.0, DATA_SIZE },
	{ "binary", "random bytes under IXON", "raw ixon",
	  corpus_binary, without_flow_keys, stream_in, 1.0, DATA_SIZE },
	{ "uart", "raw input on the 8250", "raw",
	  corpus_lines, unchanged, receive_fifo_loads, 1.0, 8192, PORT_UART },
	{}
};

struct timings {
	double ns[MAX_ROUNDS];
	int count;
};

static bool instruction_clock, quick;
static int rounds = 3;

static int64_t time_once(const struct workload *workload, int ldisc, struct bytes sent,
			 struct bytes want, struct timings *timings)
{
	struct port port;
	int64_t ns;

	bench_open(&port, workload->kind, ldisc, workload->stty);
	ns = workload->transfer(&port, sent, want);
	port_close(&port);
	timings->ns[timings->count++] = (double)ns / sent.len;
	return ns;
}

static int compare_doubles(const void *a, const void *b)
{
	return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

/* Prints a cell with the median and half the range between the quartiles. */
static double print_median(struct timings *timings)
{
	int last = timings->count - 1;
	double *ns = timings->ns, median;

	qsort(ns, timings->count, sizeof(*ns), compare_doubles);
	median = (ns[last / 2] + ns[(last + 1) / 2]) / 2;
	printf(" %.1f ± %.0f%% |", median, 50 * (ns[last - last / 4] - ns[last / 4]) / median);
	return median;
}

/* A short round depends on where the timer ticks fall, so there are more of them. */
static void measure(const struct workload *workload, size_t size, int min_rounds, int64_t min_ns,
		    struct timings *n_tty, struct timings *n_ring)
{
	struct bytes sent = workload->corpus(size), want = workload->expected(sent);

	n_tty->count = 0;
	n_ring->count = 0;
	while (n_tty->count < min_rounds || (min_ns > 0 && n_tty->count < MAX_ROUNDS)) {
		min_ns -= time_once(workload, N_TTY, sent, want, n_tty);
		time_once(workload, ldisc_under_test(), sent, want, n_ring);
	}
	buffer_free(sent);
	buffer_free(want);
}

static void run(const struct workload *workload)
{
	struct timings n_tty, n_ring;
	double ratio;

	/* The first pass pages the code in and has QEMU translate it. */
	measure(workload, workload->size / WARM_UP_DIVISOR, 1, 0, &n_tty, &n_ring);
	if (quick)
		measure(workload, workload->size / QUICK_DIVISOR, rounds, 0, &n_tty, &n_ring);
	else
		measure(workload, workload->size, rounds, rounds * ROUND_NS, &n_tty, &n_ring);

	printf("| `%s` | %s |", workload->name, workload->title);
	ratio = print_median(&n_tty);
	ratio /= print_median(&n_ring);
	printf(" %.2f |", ratio);
	if (instruction_clock)
		printf(" %.1f%s |", workload->goal, ratio + 0.005 < workload->goal ? ", missed" : "");
	putchar('\n');
	fflush(stdout);
}

static const struct workload *find_workload(const char *name)
{
	for (const struct workload *workload = workloads; workload->name; workload++) {
		if (!strcmp(name, workload->name))
			return workload;
	}
	fprintf(stderr, "speed: no workload is called \"%s\". There are:", name);
	for (const struct workload *workload = workloads; workload->name; workload++)
		fprintf(stderr, " %s", workload->name);
	fputc('\n', stderr);
	exit(2);
}

static void parse_options(int argc, char **argv)
{
	int option;

	while ((option = getopt(argc, argv, "iqr:")) != -1) {
		instruction_clock |= option == 'i';
		quick |= option == 'q';
		if (option == 'r')
			rounds = atoi(optarg);
		if (option != '?' && rounds >= 1 && rounds <= MAX_ROUNDS)
			continue;
		fputs("usage: speed [-i] [-q] [-r ROUNDS] [WORKLOAD...]\n"
		      "  -i  the guest is on the instruction clock\n"
		      "  -q  send a sixteenth of the data\n"
		      "  -r  take the median of at least this many rounds, 1 to 99 (3)\n", stderr);
		exit(2);
	}
	for (int i = optind; i < argc; i++)
		find_workload(argv[i]);
}

int main(int argc, char **argv)
{
	parse_options(argc, argv);
	if (instruction_clock)
		puts("| name | workload | n_tty, instructions a byte | n_ring | ratio | goal |\n"
		     "| --- | --- | --: | --: | --: | --: |");
	else
		puts("| name | workload | n_tty, ns a byte | n_ring | ratio |\n"
		     "| --- | --- | --: | --: | --: |");

	for (int i = optind; i < argc; i++)
		run(find_workload(argv[i]));
	for (int i = 0; optind == argc && workloads[i].name; i++)
		run(&workloads[i]);
	return 0;
}
