// SPDX-License-Identifier: GPL-2.0
#include "corpus.h"
#include "fatal.h"
#include "queued.h"
#include "transfer.h"
#include "wait.h"

#define REPEATS		5

void flush_input(struct port *port)
{
	MUST(tcflush(port->fd, TCIFLUSH));
}

void switch_modes(struct port *port)
{
	struct termios termios;

	MUST(tcgetattr(port->fd, &termios));
	for (int i = 0; i < 2; i++) {
		termios.c_lflag ^= ICANON;
		MUST(tcsetattr(port->fd, TCSANOW, &termios));
	}
}

void count_input(struct port *port)
{
	int count;

	MUST(ioctl(port->fd, FIONREAD, &count));
}

static void open_grown(struct port *port, size_t ring_size)
{
	struct bytes filling = bytes_of(buffer_new(ring_size / 2 + 1), ring_size / 2 + 1);

	bench_open(port, PORT_PTY, ldisc_under_test(), "raw");
	port_resize_ring(port, ring_size);
	port_type(port, filling);
	port_stty(port, "sane -echo");
	buffer_free(filling);
}

/* The least of a few tries, which leaves timer interrupts out. */
int64_t time_call(void (*call)(struct port *), size_t ring_size, size_t waiting)
{
	struct bytes lines = corpus_lines(waiting);
	int64_t least = INT64_MAX;
	struct port port;

	open_grown(&port, ring_size);
	for (int i = 0; i < REPEATS; i++) {
		int64_t ns;

		flush_input(&port);
		port_type(&port, lines);
		if (port_readable(&port) != (int)waiting)
			fatal("FIONREAD is not %zu", waiting);
		if (port_counters(&port).ring_allocated != ring_size)
			fatal("the ring's size is not %zu", ring_size);
		ns = -now_ns();
		call(&port);
		ns += now_ns();
		least = ns < least ? ns : least;
	}
	port_close(&port);
	buffer_free(lines);
	return least;
}
