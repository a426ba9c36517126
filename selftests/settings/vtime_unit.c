// SPDX-License-Identifier: GPL-2.0
/* What one count of VTIME stands for. */
#include "settings.h"

static void open_with_unit(struct port *port, const char *words, unsigned int unit_us)
{
	port_open(port, PORT_PTY);
	port_stty(port, "raw");
	port_stty(port, words);
	SET(port, vtime_unit_us, unit_us);
}

TEST(read_times_out_after_so_many_units)
{
	static const struct {
		unsigned int unit_us, count;
	} cases[] = {
		{ 10, 1 }, { 10, 255 }, { 100, 7 }, { 1000, 2 }, { 1750, 1 }, { 99999, 3 },
		{ 100000, 100 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct call *reader;
		struct port port;
		char words[32];

		snprintf(words, sizeof(words), "min 0 time %u", cases[i].count);
		open_with_unit(&port, words, cases[i].unit_us);
		reader = call_read(&port, 10);
		usleep(cases[i].unit_us * cases[i].count + PAUSE_US);
		EXPECT_EQ(0, call_result(reader));
		EXPECT_TAKES_US(reader->end_ns - reader->start_ns,
				cases[i].unit_us * cases[i].count);
		port_close(&port);
	}
}

TEST(timer_between_bytes_counts_units_too)
{
	struct call *reader;
	struct port port;
	int64_t last_ns;

	open_with_unit(&port, "min 100 time 3", 1000);
	reader = call_read(&port, 100);
	usleep(20000);
	send_then_pause(&port, BYTES("a"), 2000);
	send_then_pause(&port, BYTES("b"), 2000);
	last_ns = send_then_pause(&port, BYTES("c"), 4000);
	send_frame(&port, BYTES("late"));

	EXPECT_TRUE(call_returns(reader, BYTES("abc")));
	EXPECT_TAKES_US(reader->end_ns - last_ns, 3000);
}

TEST(unit_outlasts_a_termios_change_and_leaves_termios_alone)
{
	struct termios termios;
	struct call *reader;
	struct port port;

	open_with_unit(&port, "min 0 time 9", 1000);
	MUST(tcgetattr(port.fd, &termios));
	EXPECT_EQ(9, termios.c_cc[VTIME]);

	port_stty(&port, "sane");
	port_stty(&port, "raw min 0 time 4");
	reader = call_read(&port, 10);
	usleep(2 * PAUSE_US);
	EXPECT_EQ(0, call_result(reader));
	EXPECT_TAKES_US(reader->end_ns - reader->start_ns, 4000);
}

TEST(unit_does_nothing_without_vtime)
{
	struct call *reader;
	struct port port;

	open_with_unit(&port, "min 2 time 0", 10);
	reader = call_read(&port, 10);
	send_frame(&port, BYTES("a"));
	EXPECT_TRUE(call_is_blocked(reader));
	send_frame(&port, BYTES("b"));
	EXPECT_TRUE(call_returns(reader, BYTES("ab")));
}

TEST_HARNESS_MAIN
