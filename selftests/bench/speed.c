// SPDX-License-Identifier: GPL-2.0
/* Runs workloads on n_tty and on n_ring in turn, and prints a Markdown table. */
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "corpus.h"
#include "transfer.h"

#define DATA_SIZE	(2 << 20)
#define WARM_UP_SIZE	2048
#define QUICK_DIVISOR	16
#define MAX_ROUNDS	99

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

static bool instruction_clock, quick;
static int rounds = 3;

static double time_a_byte(const struct workload *workload, int ldisc, struct bytes sent,
			  struct bytes want)
{
	struct port port;
	int64_t ns;

	bench_open(&port, workload->kind, ldisc, workload->stty);
	ns = workload->transfer(&port, sent, want);
	port_close(&port);
	return (double)ns / sent.len;
}

static int compare_doubles(const void *a, const void *b)
{
	return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

/* Sorts @times. */
static double median(double *times)
{
	qsort(times, rounds, sizeof(*times), compare_doubles);
	return (times[(rounds - 1) / 2] + times[rounds / 2]) / 2;
}

static double spread(double *times)
{
	double middle = median(times);

	return (times[rounds - 1] - times[0]) / middle;
}

static void measure(const struct workload *workload, size_t size, int count, double *n_tty,
		    double *n_ring)
{
	struct bytes sent = workload->corpus(size), want = workload->expected(sent);

	for (int i = 0; i < count; i++) {
		n_tty[i] = time_a_byte(workload, N_TTY, sent, want);
		n_ring[i] = time_a_byte(workload, ldisc_under_test(), sent, want);
	}
	buffer_free(sent);
	buffer_free(want);
}

static void run(const struct workload *workload)
{
	double n_tty[MAX_ROUNDS], n_ring[MAX_ROUNDS], ratio;

	/* The first pass pages the code in and has QEMU translate it. */
	measure(workload, WARM_UP_SIZE / (workload->size < DATA_SIZE ? QUICK_DIVISOR : 1), 1,
		n_tty, n_ring);
	measure(workload, workload->size / (quick ? QUICK_DIVISOR : 1), rounds, n_tty, n_ring);

	ratio = median(n_tty) / median(n_ring);
	printf("| `%s` | %s | %.1f ± %.0f%% | %.1f ± %.0f%% | %.2f |", workload->name,
	       workload->title, median(n_tty), 50 * spread(n_tty), median(n_ring),
	       50 * spread(n_ring), ratio);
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
		      "  -r  take the median of 1 to 99 rounds (3)\n", stderr);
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
