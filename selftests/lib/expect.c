// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "expect.h"
#include "fatal.h"

bool port_reads(struct port *port, size_t size, struct bytes want)
{
	char *data = malloc(size + 1);
	ssize_t len;
	bool same;

	port_settle(port);
	len = read(port->fd, data, size);
	if (len < 0)
		fprintf(stderr, "# read of %zu bytes: %m\n", want.len);
	same = len >= 0 && bytes_match("read", bytes_of(data, len), want);
	free(data);
	return same;
}

bool port_reads_nothing(struct port *port)
{
	char data[64];
	ssize_t len;

	port_settle(port);
	len = read(port->fd, data, sizeof(data));
	if (len < 0 && errno == EAGAIN)
		return true;
	if (len < 0) {
		fprintf(stderr, "# read should have blocked: %m\n");
	} else {
		fputs("# read should have blocked, but returned ", stderr);
		bytes_print(stderr, bytes_of(data, len));
		fputc('\n', stderr);
	}
	return false;
}

bool port_shows(struct port *port, struct bytes want)
{
	return bytes_match("screen", port_screen(port), want);
}
