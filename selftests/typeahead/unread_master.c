// SPDX-License-Identifier: GPL-2.0
/* A master that is never read blocks nobody whom n_tty would not. Its amounts are measured. */
#include <sys/param.h>

#include "../conformance/suite.h"
#include "typist.h"

#define MORE_THAN_FITS	(256 * KIB)
/* The most that ^S may leave to be drawn. n_tty packs some short writes tighter than that. */
#define OUTPUT_LIMIT	18944

struct taken {
	size_t typed, printed;
};

/* Types up to @ahead bytes and then prints, in @piece-byte writes, with nobody reading. */
static struct taken taken_by(int ldisc, const char *settings, size_t ahead, size_t piece)
{
	struct taken taken;
	struct port port;

	port_open_on(&port, PORT_PTY, ldisc);
	port_stty(&port, settings);
	taken.typed = write_until_full(&port, port.far, comment_lines(ahead), piece);
	write_until_full(&port, port.fd, comment_lines(MORE_THAN_FITS), piece);
	taken.printed = port_screen(&port).len;
	port_close(&port);
	return taken;
}

static void compare(struct __test_metadata *_metadata, const char *settings, size_t ahead)
{
	/* Of longer writes n_tty takes less, by an amount that depends on timing. */
	static const size_t pieces[] = { 1, LINE, KIB };

	for (size_t i = 0; i < ARRAY_SIZE(pieces); i++) {
		struct taken n_tty = taken_by(N_TTY, settings, ahead, pieces[i]);
		struct taken ours = taken_by(ldisc_under_test(), settings, ahead, pieces[i]);

		printf("# in writes of %zu: typed %zu, printed %zu; on n_tty %zu and %zu\n",
		       pieces[i], ours.typed, ours.printed, n_tty.typed, n_tty.printed);
		EXPECT_GE(ours.typed, n_tty.typed);
		/* A newline needs room for two bytes. */
		EXPECT_GE(ours.printed + 1, MIN(n_tty.printed, OUTPUT_LIMIT));
	}
}

TEST(takes_as_much_output)
{
	compare(_metadata, "sane", 0);
}

TEST(takes_as_much_raw_output)
{
	compare(_metadata, "raw", 0);
}

TEST(takes_as_much_output_behind_type_ahead)
{
	compare(_metadata, "sane", MORE_THAN_FITS);
}

/* Its echo has nowhere to go, and must not hold the input up. */
static void check_input_flows(BODY_ARGS)
{
	struct bytes lines = comment_lines(MORE_THAN_FITS);
	pid_t typist = type_in_one_write(port, framed("", lines, EOT));

	EXPECT_TRUE(bytes_match("input", read_to_eof(port), lines));
	EXPECT_EQ(0, child_wait(typist));
}

PTY_TEST(input_flows)
{
	check_input_flows(_metadata, port);
}

PTY_TEST(input_flows_behind_output)
{
	write_until_full(port, port->fd, comment_lines(MORE_THAN_FITS), KIB);
	check_input_flows(_metadata, port);
}

PTY_TEST(input_flows_while_output_is_stopped)
{
	TYPE(port, "\023");
	check_input_flows(_metadata, port);
}

PTY_TEST(input_flows_once_the_master_is_no_longer_read)
{
	TYPE(port, "first\n");
	EXPECT_READ(port, "first\n");
	EXPECT_SCREEN(port, "first\r\n");
	check_input_flows(_metadata, port);
}

PTY_TEST(intr_acts_behind_output)
{
	session_enter(port);
	write_until_full(port, port->fd, comment_lines(MORE_THAN_FITS), KIB);
	TYPE(port, "typed\003");
	EXPECT_EQ(1, signal_take(SIGINT));
}

TEST_HARNESS_MAIN
