// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include <linux/serial.h>
#include <linux/tty.h>

#include "control.h"
#include "fatal.h"
#include "port.h"
#include "stty.h"
#include "wait.h"

#define NEAR_UART	"/dev/" NEAR_UART_NAME
#define FAR_UART	"/dev/" FAR_UART_NAME
#define HOST_CONTROL	"/dev/host/control"
#define OPEN_FLAGS	(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)
#define BACKLOG		512
#define BACKLOG_LINE	64
#define READ_SIZE	65536
#define N_TTY_THROTTLE_ROOM 128

int ldisc_under_test(void)
{
	const char *text = getenv("N_RING_LDISC");
	const char *born = getenv("N_RING_BORN");
	char *end;
	int ldisc;

	if (!text)
		return born && !strcmp(born, "1") ? LDISC_BORN : N_RING_DEFAULT_LDISC;
	ldisc = strtol(text, &end, 10);
	if (end == text || *end)
		fatal("N_RING_LDISC=%s is not a number", text);
	return ldisc;
}

static void switch_to(int fd, int ldisc)
{
	if (ioctl(fd, TIOCSETD, &ldisc))
		fatal("attaching discipline %d; is it loaded?", ldisc);
}

/* Has discipline 0 chosen afresh, by a rule for every terminal that has @flags. */
static void choose_again(int fd, unsigned int flags)
{
	static struct n_ring_rule saved[N_RING_RULES_MAX];
	size_t count = rules_get(saved, N_RING_RULES_MAX).count;

	SET_RULES(CLASS_RULE(ALL, .flags = flags));
	switch_to(fd, N_NULL);
	switch_to(fd, N_TTY);
	rules_set(saved, count);
}

void set_ldisc(int fd, int ldisc)
{
	switch_to(fd, ldisc == LDISC_BORN ? N_TTY : ldisc);
	if (ldisc != N_TTY && ldisc != LDISC_BORN)
		return;
	if (get_ldisc(fd) != ldisc)
		choose_again(fd, ldisc == N_TTY ? N_RING_RULE_EXCLUDE : 0);
	if (get_ldisc(fd) != ldisc)
		fatal("a rule was not obeyed");
}

int get_ldisc(int fd)
{
	struct n_ring_settings settings;
	int ldisc;

	MUST(ioctl(fd, TIOCGETD, &ldisc));
	return ldisc == N_TTY && !ioctl(fd, N_RING_GET_SETTINGS, &settings) ? LDISC_BORN : ldisc;
}

void fd_stty(int fd, const char *words)
{
	struct termios termios;

	MUST(tcgetattr(fd, &termios));
	if (!stty_apply(&termios, words))
		abort();
	MUST(tcsetattr(fd, TCSANOW, &termios));
}

void fd_make_raw_line(int fd)
{
	struct termios termios;

	MUST(tcgetattr(fd, &termios));
	termios.c_cflag = B115200 | CS8 | CREAD | CLOCAL;
	stty_apply(&termios, "sane raw");
	MUST(tcsetattr(fd, TCSANOW, &termios));
}

void port_stty(struct port *port, const char *words)
{
	fd_stty(port->fd, words);
}

/* In short waits: the instruction clock would leap to the end of a long one. */
static bool await(int fd, short event)
{
	struct pollfd pollfd = { .fd = fd, .events = event };

	return EVENTUALLY(poll(&pollfd, 1, 1) > 0);
}

void write_all(int fd, struct bytes bytes)
{
	while (bytes.len) {
		ssize_t len = TEMP_FAILURE_RETRY(write(fd, bytes.data, bytes.len));

		if (len > 0)
			bytes = bytes_of(bytes.data + len, bytes.len - len);
		else if (errno != EAGAIN || !await(fd, POLLOUT))
			fatal("%zu bytes were never taken", bytes.len);
	}
}

static void open_pty(struct port *port)
{
	int master = MUST(open("/dev/ptmx", OPEN_FLAGS));
	int slave;

	MUST(unlockpt(master));
	slave = MUST(ioctl(master, TIOCGPTPEER, OPEN_FLAGS));
	ptsname_r(master, port->path, sizeof(port->path));
	port->fd = port->kind == PORT_PTY ? slave : master;
	port->far = port->kind == PORT_PTY ? master : slave;
	if (port->kind == PORT_PTY_MASTER)
		fd_stty(slave, "raw");
}

static int open_uart(const char *path, bool by_rules)
{
	int fd = MUST(open(path, OPEN_FLAGS));

	if (!by_rules)
		set_ldisc(fd, N_TTY);
	fd_make_raw_line(fd);
	return fd;
}

/* False if either end is closed or hung up. */
static bool measure_skew(int from, int to, int *skew)
{
	struct serial_icounter_struct sender, receiver;

	if (ioctl(from, TIOCGICOUNT, &sender) || ioctl(to, TIOCGICOUNT, &receiver))
		return false;
	*skew = receiver.rx - sender.tx;
	return true;
}

/* The wire keeps what an earlier test left on it: read up to a fresh mark. */
static void clear_wire(int from, int to, int *skew)
{
	char mark[32], byte;
	int len = snprintf(mark, sizeof(mark), "<%llx>", (long long)now_ns());

	write_all(from, bytes_of(mark, len));
	for (int seen = 0; seen < len;) {
		if (read(to, &byte, 1) == 1)
			seen = byte == mark[seen] ? seen + 1 : byte == mark[0];
		else if (!await(to, POLLIN))
			fatal("%s is not wired to %s", NEAR_UART, FAR_UART);
	}
	measure_skew(from, to, skew);
}

static void open_uarts(struct port *port, bool by_rules)
{
	memcpy(port->path, NEAR_UART, sizeof(NEAR_UART));
	port->fd = open_uart(NEAR_UART, by_rules);
	port->far = open_uart(FAR_UART, false);
	clear_wire(port->far, port->fd, &port->skew);
	clear_wire(port->fd, port->far, &port->far_skew);
	port_stty(port, "sane");
}

static void open_ends(struct port *port, enum port_kind kind, bool by_rules)
{
	*port = (struct port){ .kind = kind };
	if (kind == PORT_UART)
		open_uarts(port, by_rules);
	else
		open_pty(port);
}

void port_open_by_rules(struct port *port, enum port_kind kind)
{
	open_ends(port, kind, true);
}

void port_open_on(struct port *port, enum port_kind kind, int ldisc)
{
	bool born = ldisc == LDISC_BORN;

	if (born)
		SET_RULES(CLASS_RULE(PTY), DEVICE_RULE(NEAR_UART_NAME));
	open_ends(port, kind, born);
	port->made_rules = born;
	/* Not so a UART, which an earlier test's child may have kept open. */
	if (born && kind != PORT_UART &&
	    (get_ldisc(port->fd) != LDISC_BORN || get_ldisc(port->far) != LDISC_BORN))
		fatal("a pty was not born on n_ring");
	if (!born && get_ldisc(port->far) == LDISC_BORN)
		set_ldisc(port->far, N_TTY);
	set_ldisc(port->fd, ldisc);
}

void port_open(struct port *port, enum port_kind kind)
{
	port_open_on(port, kind, ldisc_under_test());
}

void port_close(struct port *port)
{
	/* A UART whose output is stopped would take 30 seconds to close. */
	if (port->kind == PORT_UART) {
		tcflush(port->fd, TCOFLUSH);
		tcflush(port->far, TCOFLUSH);
	}
	close(port->fd);
	close(port->far);
	port->fd = -1;
	port->far = -1;
	if (port->made_rules)
		rules_clear();
	port->made_rules = false;
}

int port_reopen(const struct port *port, int flags)
{
	if (port->kind == PORT_PTY_MASTER)
		fatal("a pty's master cannot be opened twice");
	return MUST(open(port->path, O_RDWR | O_NOCTTY | flags));
}

static bool wire_is_empty(int from, int to, int skew_at_rest)
{
	int skew;

	return !measure_skew(from, to, &skew) || skew - skew_at_rest >= 0;
}

/* Bytes that both UARTs have sent and received. */
static int traffic(const struct port *port)
{
	struct serial_icounter_struct near = {}, far = {};

	ioctl(port->fd, TIOCGICOUNT, &near);
	ioctl(port->far, TIOCGICOUNT, &far);
	return near.rx + near.tx + far.rx + far.tx;
}

/* A USB adapter takes no more from the wire while n_tty has it throttled. */
static bool far_end_is_full(const struct port *port)
{
	int unread;

	return strstr(FAR_UART, "USB") && !ioctl(port->far, FIONREAD, &unread) &&
	       unread >= N_TTY_RING_SIZE - N_TTY_THROTTLE_ROOM;
}

static bool uarts_are_at_rest(const struct port *port)
{
	int before = traffic(port);

	if (!wire_is_empty(port->far, port->fd, port->skew) ||
	    !(wire_is_empty(port->fd, port->far, port->far_skew) || far_end_is_full(port)))
		return false;
	wait_for_workers();
	return traffic(port) == before;
}

void port_settle(struct port *port)
{
	struct attempts attempts = {};
	int moved = 0;

	if (port->kind != PORT_UART) {
		wait_for_workers();
		return;
	}
	while (!uarts_are_at_rest(port)) {
		int now = traffic(port);

		/* A long transfer may take as long as it needs. */
		if (now != moved)
			attempts.deadline_ns = 0;
		moved = now;
		if (!wait_a_little(&attempts))
			fatal("bytes sent over the wire never arrived");
	}
}

void port_type(struct port *port, struct bytes keys)
{
	write_all(port->far, keys);
	port_settle(port);
}

void port_print(struct port *port, struct bytes output)
{
	write_all(port->fd, output);
	port_settle(port);
}

static int breaks_received(const struct port *port)
{
	struct serial_icounter_struct counts;

	MUST(ioctl(port->fd, TIOCGICOUNT, &counts));
	return counts.brk;
}

void uart_send_break(void)
{
	struct attempts attempts = {};
	char answer[16];
	int host;

	/* It opens once at a time, and another thread's child may have inherited it. */
	do {
		host = open(HOST_CONTROL, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	} while (host < 0 && errno == EBUSY && wait_a_little(&attempts));
	MUST(host);
	write_all(host, BYTES("break " NEAR_UART_NAME "\n"));
	if (!EVENTUALLY(read(host, answer, sizeof(answer)) > 0))
		fatal("the host did not answer");
	close(host);
}

void port_send_break(struct port *port)
{
	int before = breaks_received(port);

	/* A break would overtake bytes on the wire. */
	port_settle(port);
	uart_send_break();
	if (!EVENTUALLY(breaks_received(port) > before))
		fatal("no break arrived");
	/* It counts as a byte received, though none was sent. */
	port->skew++;
	port_settle(port);
}

static struct bytes collect(struct port *port, int fd, char **data)
{
	size_t len = 0, before;
	ssize_t got;

	do {
		before = len;
		port_settle(port);
		do {
			*data = realloc(*data, len + READ_SIZE);
			if (!*data)
				fatal("out of memory after %zu bytes", len);
			got = read(fd, *data + len, READ_SIZE);
			len += got > 0 ? got : 0;
		} while (got > 0);
	} while (len > before);
	return bytes_of(*data, len);
}

struct bytes port_screen(struct port *port)
{
	static char *screen;

	return collect(port, port->far, &screen);
}

struct bytes port_input(struct port *port)
{
	static char *input;

	return collect(port, port->fd, &input);
}

int port_readable(struct port *port)
{
	int count;

	port_settle(port);
	MUST(ioctl(port->fd, FIONREAD, &count));
	return count;
}

int port_events(struct port *port)
{
	struct pollfd pollfd = { .fd = port->fd, .events = POLLIN | POLLOUT | POLLPRI };

	port_settle(port);
	MUST(TEMP_FAILURE_RETRY(poll(&pollfd, 1, 0)));
	return pollfd.revents;
}

size_t port_ring_size(const struct port *port)
{
	return get_ldisc(port->fd) == N_TTY ? N_TTY_RING_SIZE : port_settings(port).ring_size;
}

struct bytes port_make_backlog(struct port *port)
{
	struct bytes lines = bytes_text(port_ring_size(port) + BACKLOG);
	struct termios saved;

	for (size_t end = BACKLOG_LINE; end <= lines.len; end += BACKLOG_LINE)
		((char *)lines.data)[end - 1] = '\n';
	MUST(tcgetattr(port->fd, &saved));
	if (saved.c_lflag & (ECHO | ECHONL))
		port_stty(port, "-echo -echonl");
	port_type(port, lines);
	if (saved.c_lflag & (ECHO | ECHONL))
		MUST(tcsetattr(port->fd, TCSANOW, &saved));
	return lines;
}

struct n_ring_counters port_counters(const struct port *port)
{
	struct n_ring_counters counters;

	MUST(ioctl(port->fd, N_RING_GET_COUNTERS, &counters));
	return counters;
}

struct n_ring_settings port_settings(const struct port *port)
{
	struct n_ring_settings settings;

	MUST(ioctl(port->fd, N_RING_GET_SETTINGS, &settings));
	return settings;
}

void port_resize_ring(struct port *port, size_t size)
{
	struct n_ring_settings settings = port_settings(port);

	settings.ring_size = size;
	MUST(ioctl(port->fd, N_RING_SET_SETTINGS, &settings));
}
