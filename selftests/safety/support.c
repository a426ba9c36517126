// SPDX-License-Identifier: GPL-2.0
#include "expect.h"
#include "fatal.h"
#include "support.h"

int try_attach(const struct port *port)
{
	int ldisc = ldisc_under_test();

	return ioctl(port->fd, TIOCSETD, &ldisc) ? errno : 0;
}

int try_settings(const struct port *port, unsigned int ring_size, unsigned int frame_gap_us)
{
	struct n_ring_settings settings = {
		.ring_size = ring_size,
		.vtime_unit_us = N_RING_VTIME_UNIT_MAX_US,
		.frame_gap_us = frame_gap_us,
	};

	return ioctl(port->fd, N_RING_SET_SETTINGS, &settings) ? errno : 0;
}

bool port_works(struct port *port)
{
	if (get_ldisc(port->fd) != N_TTY)
		port_resize_ring(port, port_ring_size(port));
	port_stty(port, "sane");
	MUST(tcflush(port->fd, TCIFLUSH));
	port_screen(port);
	TYPE(port, "in\n");
	PRINT(port, "out");
	return port_reads(port, 64, BYTES("in\n")) && port_shows(port, BYTES("in\r\nout"));
}
