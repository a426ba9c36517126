// SPDX-License-Identifier: GPL-2.0
/* How n_ring's cost grows with the work. Meant for the instruction clock. */
#include <string.h>
#include <unistd.h>

#include "corpus.h"
#include "fatal.h"
#include "queued.h"
#include "transfer.h"
#include "wait.h"

#define KIB		1024
#define MIB		(KIB * KIB)
#define DEFAULT_RING	(64 * KIB)
#define HUGE_RING	N_RING_SIZE_MAX
#define ERASE_BATCH	100
#define TAB_WIDTH	8

static void open_with_ring(struct port *port, const char *stty, size_t ring_size)
{
	bench_open(port, PORT_PTY, ldisc_under_test(), stty);
	port_resize_ring(port, ring_size);
}

static int64_t time_lines(size_t size, size_t line_len)
{
	struct bytes lines = corpus_lines_of(size, line_len);
	struct port port;
	int64_t ns;

	open_with_ring(&port, "-echo", DEFAULT_RING);
	ns = stream_in(&port, lines, lines);
	port_close(&port);
	buffer_free(lines);
	return ns;
}

static int64_t more_data(size_t size)
{
	return time_lines(size, 64);
}

static int64_t longer_lines(size_t line_len)
{
	return time_lines(100 * line_len, line_len);
}

/* Types @keys in batches, reading the @echo_len bytes that each key shows. */
static void type_and_watch(struct port *port, struct bytes keys, size_t batch, size_t echo_len,
			   char *screen)
{
	for (size_t at = 0; at < keys.len; at += batch) {
		write_all(port->far, bytes_of(keys.data + at, batch));
		read_exactly(port->far, screen + at * echo_len, batch * echo_len);
	}
}

static int64_t time_erasing(size_t tabs, struct bytes keys, size_t batch)
{
	struct bytes rubout = bytes_repeat('\b', tabs * TAB_WIDTH);
	char *screen = buffer_new(rubout.len + CALL_SIZE);
	struct port port;
	int64_t ns;

	open_with_ring(&port, "sane", HUGE_RING);
	type_and_watch(&port, bytes_repeat('\t', tabs), ERASE_BATCH, 1, screen);
	ns = -now_ns();
	type_and_watch(&port, keys, batch, rubout.len / keys.len, screen);
	ns += now_ns();
	if (!bytes_match("screen", bytes_of(screen, rubout.len), rubout))
		fatal("the tabs were not rubbed out");
	port_close(&port);
	free(screen);
	return ns;
}

static int64_t erase_tabs(size_t tabs)
{
	return time_erasing(tabs, bytes_repeat(CERASE, tabs), ERASE_BATCH);
}

static int64_t kill_tabs(size_t tabs)
{
	return time_erasing(tabs, bytes_repeat(CKILL, 1), 1);
}

static void print_row(const char *what, const char *from_to, int work, int64_t small, int64_t large)
{
	printf("| %s | %s | %lld | %lld | %d | %.2f |\n", what, from_to, (long long)small,
	       (long long)large, work, (double)large / small);
	fflush(stdout);
}

static void tenfold(const char *what, const char *from_to, int64_t (*cost)(size_t), size_t size)
{
	int64_t small;

	cost(size);
	small = cost(size);
	print_row(what, from_to, 10, small, cost(10 * size));
}

static void with_huge_ring(const char *what, void (*call)(struct port *))
{
	print_row(what, "4 KiB to 16 MiB of ring, 1 KiB waiting", 1,
		  time_call(call, N_RING_SIZE_MIN, KIB), time_call(call, HUGE_RING, KIB));
	print_row(what, "1 to 10 MiB waiting in a 16 MiB ring", 10,
		  time_call(call, HUGE_RING, MIB), time_call(call, HUGE_RING, 10 * MIB));
}

int main(void)
{
	puts("| operation | from, to | instructions before | after | work grew by | cost grew by |\n"
	     "| --- | --- | --: | --: | --: | --: |");
	tenfold("canonical input", "2 to 20 MiB", more_data, 2 * MIB);
	tenfold("100 lines", "64 to 640 bytes each", longer_lines, 64);
	tenfold("100 lines", "6,000 to 60,000 bytes each", longer_lines, 6000);
	with_huge_ring("`tcflush`", flush_input);
	with_huge_ring("ICANON off and on", switch_modes);
	with_huge_ring("FIONREAD", count_input);
	tenfold("ERASE of every tab", "10,000 to 100,000 tabs, 16 MiB ring", erase_tabs, 10000);
	tenfold("KILL", "10,000 to 100,000 tabs, 16 MiB ring", kill_tabs, 10000);
	return 0;
}
