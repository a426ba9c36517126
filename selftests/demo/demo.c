// SPDX-License-Identifier: GPL-2.0
/* Plays each scene on a pty under n_tty and under n_ring, and says what happened. */
#include <string.h>
#include <unistd.h>

#include "call.h"
#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "wait.h"

#define ROW	"%-37s %-21s %s\n"

static char outcome[64];

#define say(...)	snprintf(outcome, sizeof(outcome), __VA_ARGS__)

static void long_line(struct port *port)
{
	port_type(port, bytes_text(59999));
	TYPE(port, "\n");
	say("reads %zd bytes", call_result(call_read(port, 65536)));
}

static void interrupt(struct port *port)
{
	port_make_backlog(port);
	TYPE(port, "\003");
	say("%s", signal_take(SIGINT) ? "SIGINT at once" : "no signal");
}

static void quoted_stop(struct port *port)
{
	port_make_backlog(port);
	TYPE(port, "\026\023");
	say("output %s", write(port->fd, ".", 1) < 0 ? "stops" : "goes on");
}

static void password(struct port *port)
{
	struct termios termios;

	port_make_backlog(port);
	MUST(tcgetattr(port->fd, &termios));
	MUST(tcsetattr(port->fd, TCSAFLUSH, &termios));
	TYPE(port, "\n");
	say("%zu stale bytes", port_input(port).len - 1);
}

static struct call *read_trickle(struct port *port, int steps, size_t step)
{
	struct call *reader = call_read(port, 4096);

	while (steps--) {
		port_type(port, bytes_text(step));
		wait_until_asleep(reader->pid);
	}
	call_result(reader);
	return reader;
}

static void large_vmin(struct port *port)
{
	say("reads %zd bytes", read_trickle(port, 20, 10)->result);
}

static void wakeups(struct port *port)
{
	say("wake-ups: %ld", read_trickle(port, 60, 1)->sleeps);
}

static void vtime(struct port *port)
{
	int fd = port_reopen(port, 0);
	int64_t worst = 0;
	char byte;

	for (int i = 0; i < 3; i++) {
		int64_t late = -now_ns() - 2100 * NS_PER_MS;

		MUST(read(fd, &byte, 1));
		late += now_ns();
		worst = late > worst ? late : worst;
	}
	close(fd);
	say("%.2f ms late", (double)worst / NS_PER_MS);
}

static void wide_erase(struct port *port)
{
	TYPE(port, "日");
	port_screen(port);
	TYPE(port, "\177");
	say("columns erased: %zu", port_screen(port).len / strlen("\b \b"));
}

static void discard(struct port *port)
{
	TYPE(port, "\017");
	port_screen(port);
	port_print(port, bytes_text(1000));
	say("%zu bytes shown", port_screen(port).len);
}

static void stopped_paste(struct port *port)
{
	TYPE(port, "\023");
	for (int i = 0; i < 100; i++) {
		port_type(port, bytes_text(99));
		TYPE(port, "\n");
		port_input(port);
	}
	TYPE(port, "\021");
	say("echoes %zu of 10100", port_screen(port).len);
}

static const struct scene {
	const char *title, *stty;
	void (*play)(struct port *port);
} scenes[] = {
	{ "A line of 60000 bytes", "-echo", long_line },
	{ "^C behind a backlog", "-echo", interrupt },
	{ "^V ^S behind a backlog", "-echo", quoted_stop },
	{ "TCSAFLUSH before a password", "-echo", password },
	{ "VMIN 200, ten bytes at a time", "raw min 200", large_vmin },
	{ "VMIN 60, one byte at a time", "raw min 60", wakeups },
	{ "VTIME 2.1 s, worst of three", "raw min 0 time 21", vtime },
	{ "ERASE over a wide character", "iutf8", wide_erase },
	{ "^O, then 1000 bytes of output", "sane", discard },
	{ "A paste while output is stopped", "sane", stopped_paste },
	{}
};

static char *play(const struct scene *scene, int ldisc)
{
	struct port port;

	port_open_on(&port, PORT_PTY, ldisc);
	session_enter(&port);
	/* Closing the last port may have set off a ^C that was still waiting. */
	signal_take(SIGINT);
	port_stty(&port, scene->stty);
	scene->play(&port);
	port_close(&port);
	return strdup(outcome);
}

int main(void)
{
	printf(ROW, "", "n_tty", "n_ring");
	for (const struct scene *scene = scenes; scene->title; scene++) {
		char *n_tty = play(scene, N_TTY), *n_ring = play(scene, ldisc_under_test());

		printf(ROW, scene->title, n_tty, n_ring);
		free(n_tty);
		free(n_ring);
	}
	puts("\nA backlog is more unread input than the discipline's ring holds.\n"
	     "docs/differences.md has the full list.");
	return 0;
}
