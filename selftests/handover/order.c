// SPDX-License-Identifier: GPL-2.0
/* Bytes keep their order whichever way they cross, and a writer gets only so far ahead. */
#include "suite.h"

/* The most that n_tty's ring and a pty's flip buffers hold, however the writes are cut. */
#define N_TTY_MOST	20480
#define ROUNDS		50

PTY_TEST(flow_keys_keep_their_place_in_output)
{
	keep_the_worker_off();
	write_all(port->fd, BYTES("a"));
	MUST(tcflow(port->fd, TCIOFF));
	write_all(port->fd, BYTES("b"));
	MUST(tcflow(port->fd, TCION));
	write_all(port->fd, BYTES("c"));
	EXPECT_RECEIVES(port->far, BYTES("a\023b\021c"));
}

PTY_TEST(echo_keeps_its_place_in_output)
{
	keep_the_worker_off();
	for (int i = 0; i < ROUNDS; i++) {
		write_all(port->fd, BYTES("name? "));
		MUST(tcflow(port->fd, TCION));
		write_all(port->far, BYTES("me\r"));
		EXPECT_RECEIVES(port->fd, BYTES("me\n"));
		write_all(port->fd, BYTES("hello\n"));
	}
	for (int i = 0; i < ROUNDS; i++)
		EXPECT_RECEIVES(port->far, BYTES("name? \021me\r\nhello\r\n"));
}

PTY_TEST(echo_follows_output_that_filled_the_master)
{
	struct bytes text = bytes_text(MORE_THAN_FITS);

	text.len = write_until_full(port, port->fd, text, KIB);
	text.len += write_until_full(port, port->fd, bytes_of(text.data + text.len, KIB), 1);
	TYPE(port, "typed");
	EXPECT_RECEIVES(port->far, text);
	PRINT(port, "|");
	EXPECT_SCREEN(port, "typed|");
}

/* A row: the far end writes @len bytes from n_tty, and more once it is back. */
static void check_behind_the_flip_buffers(BODY_ARGS, size_t len)
{
	struct bytes text = bytes_text(len + 2 * KIB);

	set_ldisc(port->far, N_TTY);
	keep_the_worker_off();
	write_all(port->far, bytes_of(text.data, len));
	/* By number, as a change of rules would sleep and let the worker in. */
	set_ldisc(port->far, ldisc_under_test() == N_TTY ? N_TTY : N_RING_DEFAULT_LDISC);
	write_all(port->far, bytes_of(text.data + len, KIB));
	EXPECT_RECEIVES(port->fd, bytes_of(text.data, len / 2));
	write_all(port->far, bytes_of(text.data + len + KIB, KIB));
	EXPECT_RECEIVES(port->fd, bytes_of(text.data + len / 2, text.len - len / 2));
}

EACH_END_TEST(write_follows_a_few_bytes_in_the_flip_buffers)
{
	check_behind_the_flip_buffers(_metadata, port, 10);
}

EACH_END_TEST(write_follows_a_backlog_in_the_flip_buffers)
{
	check_behind_the_flip_buffers(_metadata, port, 8 * KIB);
}

PTY_TEST(writer_gets_no_further_ahead)
{
	static const size_t pieces[] = { 1, LINE, 64 * KIB };

	port_stty(port, "raw");
	for (size_t i = 0; i < ARRAY_SIZE(pieces); i++) {
		struct bytes text = bytes_text(MORE_THAN_FITS);

		text.len = write_until_full(port, port->fd, text, pieces[i]);
		EXPECT_LE(text.len, N_TTY_MOST);
		EXPECT_EQ(0, port_events(port) & POLLOUT);
		EXPECT_TRUE(port_shows(port, text));
	}
}

/* What n_tty's master has taken into its ring is beyond the reach of the slave's flush. */
static void check_only_the_start_is_left(BODY_ARGS, struct bytes text, const char *then)
{
	PRINT(port, "next");
	text.len = N_TTY_RING_SIZE - 1;
	EXPECT_TRUE(port_shows(port, framed("", text, then)));
}

PTY_TEST(intr_leaves_4_kib_to_be_drawn)
{
	struct bytes text = bytes_text(MORE_THAN_FITS);

	write_until_full(port, port->fd, text, KIB);
	TYPE(port, "\003");
	check_only_the_start_is_left(_metadata, port, text, "^Cnext");
}

PTY_TEST(tcoflush_leaves_4_kib_to_be_drawn)
{
	struct bytes text = bytes_text(MORE_THAN_FITS);

	write_until_full(port, port->fd, text, KIB);
	MUST(tcflush(port->fd, TCOFLUSH));
	check_only_the_start_is_left(_metadata, port, text, "next");
}

PTY_TEST(masters_tcoflush_leaves_4_kib_to_be_read)
{
	struct bytes text = bytes_text(10000);

	port_stty(port, "raw");
	port_type(port, text);
	MUST(tcflush(port->far, TCOFLUSH));
	TYPE(port, "next");
	EXPECT_INPUT(port, framed("", bytes_of(text.data, N_TTY_RING_SIZE - 1), "next"));
}

EACH_END_TEST(tciflush_leaves_nothing)
{
	write_until_full(port, port->far, bytes_text(MORE_THAN_FITS), KIB);
	MUST(tcflush(port->fd, TCIFLUSH));
	TYPE(port, "next");
	EXPECT_INPUT(port, BYTES("next"));
}

EACH_END_TEST(tcooff_holds_a_write_back)
{
	MUST(tcflow(port->far, TCOOFF));
	EXPECT_ERROR(EAGAIN, write(port->far, "a", 1));
	MUST(tcflow(port->far, TCOON));
	TYPE(port, "b");
	EXPECT_READ(port, "b");
}

TEST_HARNESS_MAIN
