// SPDX-License-Identifier: GPL-2.0
/* Prints the benchmark's tables of memory. */
#include "footprint.h"
#include "port.h"

#define KIB		1024.0
#define IDLE_PTYS	10000

static void print_idle_ptys(const char *title, bool born)
{
	long bytes = measure_idle_ptys(IDLE_PTYS, born);

	printf("| %s | %.0f | %.1f |\n", title, bytes / KIB / KIB, bytes / KIB / IDLE_PTYS);
}

int main(void)
{
	struct footprint n_tty = measure_footprint(N_TTY);
	struct footprint n_ring = measure_footprint(ldisc_under_test());

	puts("| KiB a port | new | once used | after a 30,000-byte line | 60 s later |\n"
	     "| --- | --: | --: | --: | --: |");
	printf("| n_tty | %.1f | %.1f | | |\n", n_tty.attached / KIB, n_tty.used / KIB);
	printf("| n_ring | %.1f | %.1f | %.1f | %.1f |\n", n_ring.attached / KIB, n_ring.used / KIB,
	       n_ring.grown / KIB, n_ring.rested / KIB);

	puts("\n| 10,000 idle ptys | MiB in all | KiB a pair |\n"
	     "| --- | --: | --: |");
	print_idle_ptys("both ends on n_tty", false);
	print_idle_ptys("both ends born on n_ring", true);
	return 0;
}
