// SPDX-License-Identifier: GPL-2.0
/* Echo that cannot be sent yet is kept, and goes out when there is room. */
#include "differences.h"

#define LINE_LEN	100
#define LONG_LINE	60000

/* Types @count copies of @line, reading them as they come. */
static void paste(struct port *port, struct bytes line, size_t count)
{
	while (count) {
		size_t batch = count < 25 ? count : 25;

		port_type(port, repeat(line, batch));
		port_input(port);
		count -= batch;
	}
}

static bool shows_lines(struct port *port, size_t count)
{
	return port_shows(port, repeat(join(bytes_text(LINE_LEN - 1), BYTES("\r\n")), count));
}

PORT_FIXTURE(stopped_echo, as_opened);
FIXTURE_VARIANT_ADD(stopped_echo, uart) { PORT_UART };

TEST_F(stopped_echo, keeps_a_paste_of_10000_bytes)
{
	TYPE(PORT, XOFF);
	paste(PORT, line_of(LINE_LEN), 100);
	EXPECT_SCREEN(PORT, "");
	TYPE(PORT, XON);
	EXPECT_TRUE(shows_lines(PORT, 100));
	EXPECT_COUNTER(PORT, echo_dropped, 0);
}

TEST_F(stopped_echo, keeps_a_paste_of_short_lines_and_control_characters)
{
	TYPE(PORT, XOFF);
	for (int i = 0; i < 5; i++)
		paste(PORT, repeat(BYTES("a\n\001\n\t\n"), 333), 1);
	TYPE(PORT, XON);
	EXPECT_TRUE(port_shows(PORT, repeat(BYTES("a\r\n^A\r\n\t\r\n"), 5 * 333)));
}

TEST_F(stopped_echo, goes_out_at_tcoon)
{
	MUST(tcflow(PORT->fd, TCOOFF));
	paste(PORT, line_of(LINE_LEN), 60);
	EXPECT_SCREEN(PORT, "");
	MUST(tcflow(PORT->fd, TCOON));
	EXPECT_TRUE(shows_lines(PORT, 60));
}

PORT_FIXTURE(held_echo, as_opened);

TEST_F(held_echo, of_a_few_keys_goes_out_at_tcoon)
{
	MUST(tcflow(PORT->fd, TCOOFF));
	TYPE(PORT, "abc");
	EXPECT_SCREEN(PORT, "");
	MUST(tcflow(PORT->fd, TCOON));
	EXPECT_SCREEN(PORT, "abc");
}

TEST_F(held_echo, goes_out_when_the_far_end_reads)
{
	struct bytes dots = bytes_repeat('.', 1024);

	while (write(PORT->fd, dots.data, dots.len) > 0)
		port_settle(PORT);
	TYPE(PORT, "abc");
	EXPECT_EQ(1, count_of('c', port_screen(PORT)));
}

TEST_F(held_echo, grows_with_the_ring)
{
	set_ring_size(PORT, 1 << 20);
	TYPE(PORT, XOFF);
	paste(PORT, line_of(LINE_LEN), 2000);
	TYPE(PORT, XON);
	EXPECT_TRUE(shows_lines(PORT, 2000));
}

/* Overflows the queue with @key, whose echo is @echo, at each alignment. */
static void expect_whole_characters(struct __test_metadata *_metadata, struct port *port,
				    struct bytes key, struct bytes echo)
{
	const size_t typed = 25 * 20 * 30;
	size_t lost = 0;

	set_ring_size(port, N_RING_SIZE_MIN);
	port_stty(port, "-icanon iutf8");
	for (size_t dots = 0; dots < echo.len; dots++) {
		struct bytes screen;
		size_t shown;

		port_type(port, join(BYTES(XOFF), bytes_repeat('.', dots)));
		paste(port, repeat(key, 30), typed / 30);
		TYPE(port, XON);
		screen = port_screen(port);
		shown = (screen.len - dots) / echo.len;
		EXPECT_LT(0, shown);
		EXPECT_GT(typed, shown);
		EXPECT_TRUE(bytes_match("screen", screen,
					join(bytes_repeat('.', dots), repeat(echo, shown))));
		lost += typed - shown;
		EXPECT_COUNTER(port, echo_dropped, lost);
	}
}

TEST_F(held_echo, drops_whole_utf8_characters)
{
	expect_whole_characters(_metadata, PORT, BYTES("日"), BYTES("日"));
}

TEST_F(held_echo, drops_whole_control_characters)
{
	expect_whole_characters(_metadata, PORT, BYTES("\001"), BYTES("^A"));
}

static void with_a_long_line(struct port *port)
{
	for (size_t at = 0; at < LONG_LINE; at += 2000) {
		port_type(port, bytes_text(2000));
		port_screen(port);
	}
}

PORT_FIXTURE(long_echo, with_a_long_line);

TEST_F(long_echo, of_kill_is_complete)
{
	TYPE(PORT, KILL "next\n");
	EXPECT_TRUE(port_shows(PORT, join(repeat(BYTES("\b \b"), LONG_LINE), BYTES("next\r\n"))));
	EXPECT_READ(PORT, "next\n");
	EXPECT_COUNTER(PORT, echo_dropped, 0);
}

TEST_F(long_echo, of_kill_waits_while_output_is_stopped)
{
	TYPE(PORT, XOFF KILL "next\n");
	EXPECT_READ(PORT, "next\n");
	TYPE(PORT, XON);
	EXPECT_TRUE(port_shows(PORT, join(repeat(BYTES("\b \b"), LONG_LINE), BYTES("next\r\n"))));
}

TEST_F(long_echo, of_werase_is_complete)
{
	TYPE(PORT, WERASE);
	EXPECT_TRUE(port_shows(PORT, repeat(BYTES("\b \b"), LONG_LINE)));
}

TEST_F(long_echo, of_reprint_is_complete)
{
	struct bytes line = repeat(bytes_text(2000), LONG_LINE / 2000);

	TYPE(PORT, REPRINT "!");
	EXPECT_TRUE(port_shows(PORT, join(BYTES("^R\r\n"), join(line, BYTES("!")))));
	EXPECT_COUNTER(PORT, echo_dropped, 0);
}

TEST_F(long_echo, of_reprint_outlasts_the_reading_of_its_line)
{
	struct bytes line = repeat(bytes_text(2000), LONG_LINE / 2000);

	TYPE(PORT, XOFF REPRINT "\n");
	EXPECT_INPUT(PORT, join(line, BYTES("\n")));
	TYPE(PORT, XON);
	EXPECT_TRUE(port_shows(PORT, join(BYTES("^R\r\n"), join(line, BYTES("\r\n")))));
}

TEST_F(long_echo, of_a_second_reprint_cuts_the_first_short)
{
	struct bytes line = repeat(bytes_text(2000), LONG_LINE / 2000);

	TYPE(PORT, XOFF REPRINT REPRINT XON);
	EXPECT_TRUE(port_shows(PORT, join(BYTES("^R\r\n^R\r\n"), line)));
	EXPECT_COUNTER(PORT, echo_dropped, LONG_LINE);
}

TEST_F(long_echo, of_kill_under_echoprt_is_complete)
{
	port_stty(PORT, "-echo");
	TYPE(PORT, KILL);
	port_stty(PORT, "echo echoprt iutf8");
	for (int i = 0; i < 30; i++) {
		port_type(PORT, repeat(BYTES("a\001日"), 400));
		port_screen(PORT);
	}
	TYPE(PORT, KILL);
	EXPECT_TRUE(port_shows(PORT, join(join(BYTES("\\"), repeat(BYTES("日^Aa"), 30 * 400)),
					  BYTES("/"))));
	EXPECT_COUNTER(PORT, echo_dropped, 0);
}

TEST_F(long_echo, of_kill_under_echoprt_never_shows_what_overwrote_the_line)
{
	port_stty(PORT, "echoprt");
	TYPE(PORT, XOFF KILL);
	port_stty(PORT, "-echo");
	TYPE(PORT, "\001\001\001" KILL XON);
	EXPECT_EQ(strlen("\\/") + LONG_LINE - 3, port_screen(PORT).len);
	EXPECT_COUNTER(PORT, echo_dropped, 3);
}

TEST_HARNESS_MAIN
