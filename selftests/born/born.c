// SPDX-License-Identifier: GPL-2.0
#include <sched.h>

#include "born.h"

#define LISTED_MAX	64

size_t long_line_arrives(struct port *port)
{
	port_stty(port, "sane -echo");
	write_all(port->far, bytes_text(LONG_LINE - 1));
	TYPE(port, "\n");
	return port_input(port).len;
}

int new_pty_ldisc(void)
{
	struct port port;
	int ldisc;

	port_open_by_rules(&port, PORT_PTY);
	ldisc = get_ldisc(port.fd);
	if (get_ldisc(port.far) != ldisc)
		fatal("a pty's ends are on different disciplines");
	port_close(&port);
	return ldisc;
}

int new_ldisc_at(const char *path)
{
	int fd = MUST(open(path, OPEN_FLAGS));
	int ldisc = get_ldisc(fd);

	close(fd);
	return ldisc;
}

void switch_away_and_back(int fd)
{
	MUST(ioctl(fd, TIOCSETD, &(int){ N_NULL }));
	MUST(ioctl(fd, TIOCSETD, &(int){ N_TTY }));
}

void hang_up_and_reopen(struct port *port)
{
	int hung_up = port->fd;

	MUST(ioctl(hung_up, TIOCVHANGUP));
	port->fd = port_reopen(port, O_NONBLOCK);
	close(hung_up);
}

bool uart_has_dtr(void)
{
	const char *name = access("/proc/tty/driver/serial", F_OK) ? "serial_8250" : "serial";
	char start[] = "\nN: uart:";
	const char *line;

	start[1] = UART[strlen(UART) - 1];
	line = strstr(file_text("/proc/tty/driver", strstr(UART, "AMA") ? "ttyAMA" : name), start);
	if (!line)
		fatal("the serial driver does not list " UART);
	return memmem(line, strcspn(line + 1, "\n") + 1, "DTR", 3);
}

int watcher_open(const char *name, const char *node)
{
	struct n_ring_watch watch = { .node = node ? MUST(open(node, O_PATH)) : -1 };
	int watcher;

	snprintf(watch.name, sizeof(watch.name), "%s", name);
	watcher = control_call(N_RING_CTL_WATCH, &watch);
	if (watcher < 0)
		fatal("watching gave %s", strerror(-watcher));
	MUST(fcntl(watcher, F_SETFL, O_NONBLOCK));
	return watcher;
}

struct bytes watcher_bytes(int watcher, unsigned int type)
{
	static char bytes[DEFAULT_RING];
	struct n_ring_event event;
	size_t len = 0;

	while (read(watcher, &event, sizeof(event)) == sizeof(event)) {
		if (event.length > sizeof(bytes) - len)
			fatal("the watcher was shown far too much");
		MUST(read(watcher, bytes + len, event.length));
		len += event.type == type ? event.length : 0;
	}
	return bytes_of(bytes, len);
}

pid_t start_hasty_prompt(struct port *port)
{
	char password[64];
	pid_t prompt;

	port_stty(port, "-echo");
	prompt = fork_tied();
	if (prompt) {
		wait_until_asleep(prompt);
		return prompt;
	}
	MUST(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }));
	MUST(read(port_reopen(port, 0), password, sizeof(password)));
	fd_stty(port->fd, "echo");
	_exit(0);
}

int try_get(const char *path)
{
	return control_request(N_RING_CTL_GET_TERMINAL, path, &(struct n_ring_terminal){});
}

int try_detach(const char *path)
{
	return control_request(N_RING_CTL_DETACH, path, &(struct n_ring_terminal){});
}

int try_ring_size(const char *path, unsigned int size)
{
	struct n_ring_terminal terminal = {
		.settings = { .ring_size = size, .vtime_unit_us = N_RING_VTIME_UNIT_MAX_US },
	};

	return control_request(N_RING_CTL_SET_SETTINGS, path, &terminal);
}

size_t list_terminals(struct n_ring_terminal *terminals, size_t room)
{
	struct n_ring_request request = {};

	for (size_t count = 0;; count++) {
		int result;

		request = (struct n_ring_request){ .cursor = request.cursor };
		result = control_call(N_RING_CTL_NEXT_TERMINAL, &request);
		if (result == -ENOENT)
			return count;
		if (result)
			fatal("listing gave %s", strerror(-result));
		if (count < room)
			terminals[count] = request.terminal;
	}
}

struct n_ring_terminal listed_instance(__u64 instance)
{
	static struct n_ring_terminal terminals[LISTED_MAX];
	size_t count = list_terminals(terminals, LISTED_MAX);

	for (size_t i = 0; i < count && i < LISTED_MAX; i++)
		if (terminals[i].instance == instance)
			return terminals[i];
	return (struct n_ring_terminal){};
}
