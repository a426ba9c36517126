// SPDX-License-Identifier: GPL-2.0
/* Prints a row of the memory table for the discipline under test. */
#include "footprint.h"
#include "port.h"

int main(void)
{
	struct footprint footprint = measure_footprint(ldisc_under_test());
	struct port port;

	port_open(&port, PORT_PTY);
	printf("| %s | %zu KiB | %.1f | %.1f |\n", ldisc_under_test() ? "n_ring" : "n_tty",
	       port_ring_size(&port) / 1024, footprint.attached / 1024.0, footprint.used / 1024.0);
	return 0;
}
