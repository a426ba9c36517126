// SPDX-License-Identifier: GPL-2.0
/* write(), and the output flags. */
#include <sys/mman.h>

#include "suite.h"

static void check_output(struct __test_metadata *_metadata, struct port *port,
			 const char *settings, struct bytes output, struct bytes screen)
{
	port_stty(port, settings);
	port_print(port, output);
	EXPECT_TRUE(port_shows(port, screen));
}

#define OUTPUT(name, settings, output, screen) \
	PORT_ROW(name, check_output, settings, BYTES(output), BYTES(screen))

/* More than a pty or a UART holds. */
#define TOO_MUCH	100000

OUTPUT(no_opost, "-opost olcuc ocrnl onocr xtabs", "\ra\t\n\0\377", "\ra\t\n\0\377")
OUTPUT(other_bytes_pass, "", "\0\1\33\177\200\377\t\b", "\0\1\33\177\200\377\t\b")
OUTPUT(onlcr, "", "a\n\r\n", "a\r\n\r\r\n")
OUTPUT(no_onlcr, "-onlcr", "a\n", "a\n")
OUTPUT(ocrnl_is_not_mapped_again, "ocrnl", "a\rb\n", "a\nb\r\n")
OUTPUT(onocr, "onocr", "\ra\r\r", "a\r")
OUTPUT(onocr_spares_onlcr, "onocr", "\n\r", "\r\n")
OUTPUT(onocr_beats_ocrnl, "onocr ocrnl", "\ra\r", "a\n")
OUTPUT(onlret, "-onlcr onlret onocr", "a\n\r", "a\n")
OUTPUT(no_onlret, "-onlcr onocr", "a\n\r", "a\n\r")
OUTPUT(ocrnl_keeps_the_column, "ocrnl xtabs", "abcde\r\t", "abcde\n   ")
OUTPUT(ocrnl_with_onlret, "ocrnl onlret xtabs", "abcde\r\t", "abcde\n        ")
OUTPUT(olcuc, "olcuc", "`az{AZ\340", "`AZ{AZ\300")
OUTPUT(xtabs, "xtabs", "\ta\tabcdefg\t|", "        a       abcdefg |")
OUTPUT(xtabs_after_return, "xtabs", "abc\rabcdef\t", "abc\rabcdef  ")
OUTPUT(xtabs_after_backspace, "xtabs", "\babcdefg\b\t", "\babcdefg\b  ")
OUTPUT(xtabs_after_control, "xtabs", "abcdef\1\177\t", "abcdef\1\177  ")
OUTPUT(xtabs_after_utf8, "xtabs iutf8", "abcde\303\251\t", "abcde\303\251  ")
OUTPUT(xtabs_without_iutf8, "xtabs", "abcde\303\251\t", "abcde\303\251 ")
OUTPUT(fill_flags_are_ignored, "ofill ofdel", "a\n", "a\r\n")

PORT_TEST(column_lasts_between_writes)
{
	PRINT(port, "\tabc");
	port_stty(port, "xtabs");
	PRINT(port, "de");
	PRINT(port, "\t");
	EXPECT_SCREEN(port, "\tabcde   ");
}

PORT_TEST(write_counts_the_bytes_given)
{
	port_stty(port, "xtabs");
	EXPECT_EQ(3, write(port->fd, "\n\t\n", 3));
	EXPECT_EQ(0, write(port->fd, "", 0));
	EXPECT_SCREEN(port, "\r\n        \r\n");
}

PORT_TEST(write_from_a_bad_address)
{
	void *nowhere = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	EXPECT_ERROR(EFAULT, write(port->fd, nowhere, 1));
	PRINT(port, "a");
	EXPECT_SCREEN(port, "a");
}

/* Whatever count comes back, exactly that many newlines appear, none halved. */
PORT_TEST(short_write_counts_what_was_sent)
{
	struct bytes newlines = bytes_repeat('\n', TOO_MUCH), want;
	ssize_t taken;

	/* A pty takes nothing while stopped; a UART fills its queue. */
	if (port->kind == PORT_UART)
		tcflow(port->fd, TCOOFF);
	taken = write(port->fd, newlines.data, newlines.len);
	ASSERT_GT(taken, 0);
	ASSERT_LT(taken, TOO_MUCH);
	tcflow(port->fd, TCOON);
	want = bytes_repeat('\n', 2 * taken);
	for (size_t i = 0; i < want.len; i += 2)
		((char *)want.data)[i] = '\r';
	EXPECT_TRUE(port_shows(port, want));
}

PORT_TEST(blocking_write_waits_for_room)
{
	struct bytes text = bytes_text(10000);
	struct call *writer;

	tcflow(port->fd, TCOOFF);
	writer = call_write(port, text);
	EXPECT_TRUE(call_is_blocked(writer));
	EXPECT_ERROR(EAGAIN, write(port->fd, "a", 1));
	tcflow(port->fd, TCOON);
	EXPECT_EQ(text.len, call_result(writer));
	EXPECT_TRUE(port_shows(port, text));
}

PTY_TEST(interrupted_write_returns_its_count)
{
	struct bytes text = bytes_text(TOO_MUCH);
	struct call *writer = call_write(port, text);
	ssize_t taken;

	kill(writer->pid, SIGUSR2);
	taken = call_result(writer);
	ASSERT_GT(taken, 0);
	EXPECT_TRUE(port_shows(port, bytes_of(text.data, taken)));
}

PTY_TEST(write_that_sent_nothing_is_interrupted_or_restarted)
{
	struct call *writer;

	tcflow(port->fd, TCOOFF);
	writer = call_write(port, BYTES("a"));
	kill(writer->pid, SIGUSR1);
	EXPECT_EQ(-EINTR, call_result(writer));
	writer = call_write(port, BYTES("b"));
	kill(writer->pid, SIGUSR2);
	EXPECT_TRUE(call_is_blocked(writer));
	tcflow(port->fd, TCOON);
	EXPECT_EQ(1, call_result(writer));
	EXPECT_SCREEN(port, "b");
}

TEST_HARNESS_MAIN
