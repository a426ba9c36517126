// SPDX-License-Identifier: GPL-2.0
/* Programs that take the terminal over, and must give it back as it was. */
#include <fcntl.h>

#include "kselftest_harness.h"

#include "fatal.h"
#include "terminal.h"

#define PORT		(&self->port)
#define IN_PANE		"'ln -s $(tty) pane; echo pane-$((1 + 1)); cat go - >typed'"
#define THEN_READ	"; echo status $?; cat >after"

FIXTURE(full_screen) {
	struct port port;
};

FIXTURE_SETUP(full_screen)
{
	port_open(PORT, PORT_PTY);
}

FIXTURE_TEARDOWN(full_screen)
{
	port_close(PORT);
}

static bool ends_with_line_editing_back(struct port *port)
{
	if (!terminal_shows(port, "status 0"))
		return false;
	SEND(port, "bacx\177k\r");
	return terminal_shows(port, "bacx\b \bk\r\n") && file_holds("after", "back\n") &&
	       get_ldisc(port->fd) == ldisc_under_test();
}

TEST_F_TIMEOUT(full_screen, vim_edits_a_file, TIME_LIMIT)
{
	terminal_run(PORT, "echo original >file; vim.tiny -N -u NONE -i NONE file" THEN_READ);
	AWAIT(PORT, "original");
	/* ^O, ^V and ^W are vim's keys now, not the discipline's. */
	SEND(PORT, "oworld\0170hello \017$ oops\027\026\001\033:wq\r");
	EXPECT_TRUE(ends_with_line_editing_back(PORT));
	EXPECT_TRUE(file_holds("file", "original\nhello world \001\n"));
}

TEST_F_TIMEOUT(full_screen, less_pages_and_searches, TIME_LIMIT)
{
	terminal_run(PORT, "seq -f 'line %g.' 5000 >file; less file" THEN_READ);
	AWAIT(PORT, "line 23.");
	SEND(PORT, " ");
	AWAIT(PORT, "line 46.");
	SEND(PORT, "/4321\r");
	AWAIT(PORT, "line 4343.");
	SEND(PORT, "q");
	EXPECT_TRUE(ends_with_line_editing_back(PORT));
}

TEST_F_TIMEOUT(full_screen, tmux_runs_a_pane_and_detaches, TIME_LIMIT)
{
	int pane;

	terminal_run(PORT, "mkfifo go; tmux -S socket -f /dev/null new " IN_PANE THEN_READ);
	AWAIT(PORT, "pane-2");

	/* The pane's pty goes on the discipline too, before cat reads from it. */
	pane = MUST(open("pane", O_RDWR | O_NOCTTY));
	set_ldisc(pane, ldisc_under_test());
	close(MUST(open("go", O_WRONLY)));
	SEND(PORT, "inside");
	AWAIT(PORT, "inside");
	SEND(PORT, " the pame\177\177ne\r");
	EXPECT_TRUE(file_holds("typed", "inside the pane\n"));

	SEND(PORT, "\002d");
	AWAIT(PORT, "detached");
	EXPECT_TRUE(ends_with_line_editing_back(PORT));
	EXPECT_EQ(ldisc_under_test(), get_ldisc(pane));
	EXPECT_EQ(0, system("tmux -S socket kill-server"));
}

TEST_HARNESS_MAIN
