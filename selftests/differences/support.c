// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <unistd.h>

#include "session.h"
#include "support.h"

bool on_n_ring(void)
{
	return ldisc_under_test() != N_TTY;
}

void set_ring_size(struct port *port, size_t size)
{
	if (on_n_ring())
		port_resize_ring(port, size);
}

void as_opened(struct port *port)
{
}

void without_echo(struct port *port)
{
	port_stty(port, "-echo");
}

void for_backlog(struct port *port)
{
	without_echo(port);
	session_enter(port);
	if (port->kind == PORT_UART)
		set_ring_size(port, N_RING_SIZE_MIN);
}

struct bytes join(struct bytes first, struct bytes second)
{
	struct bytes both = bytes_repeat(0, first.len + second.len);

	memcpy(mempcpy((char *)both.data, first.data, first.len), second.data, second.len);
	return both;
}

struct bytes repeat(struct bytes piece, size_t count)
{
	struct bytes all = bytes_repeat(0, piece.len * count);

	for (size_t i = 0; i < count; i++)
		memcpy((char *)all.data + i * piece.len, piece.data, piece.len);
	return all;
}

struct bytes line_of(size_t len)
{
	return join(bytes_text(len - 1), BYTES("\n"));
}

size_t count_of(char byte, struct bytes bytes)
{
	size_t count = 0;

	for (size_t i = 0; i < bytes.len; i++)
		count += bytes.data[i] == byte;
	return count;
}

bool output_is_stopped(struct port *port)
{
	port_screen(port);
	/* A stopped pty refuses the mark; a stopped UART keeps it. */
	return write(port->fd, "#", 1) < 0 || !count_of('#', port_screen(port));
}
