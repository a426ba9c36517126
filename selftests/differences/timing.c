// SPDX-License-Identifier: GPL-2.0
/* VMIN and VTIME. These need the instruction clock. */
#include "differences.h"

#define TENTH_NS	(100 * NS_PER_MS)

static void raw(struct port *port)
{
	port_stty(port, "raw");
}

static void set_min_and_time(struct port *port, int min, int time)
{
	char words[32];

	snprintf(words, sizeof(words), "min %d time %d", min, time);
	port_stty(port, words);
}

/* Types @text, @step bytes at a time, letting the reader run after each step. */
static void trickle(struct port *port, struct call *reader, struct bytes text, size_t step)
{
	for (size_t at = 0; at < text.len; at += step) {
		port_type(port, bytes_of(text.data + at, step));
		wait_until_asleep(reader->pid);
	}
}

static struct call *read_trickle(struct port *port, size_t size, size_t len, size_t step)
{
	struct call *reader = call_read(port, size);

	trickle(port, reader, bytes_text(len), step);
	return reader;
}

PORT_FIXTURE(vmin, raw);

TEST_F(vmin, of_200_returns_200)
{
	set_min_and_time(PORT, 200, 0);
	EXPECT_TRUE(call_returns(read_trickle(PORT, 4096, 200, 10), bytes_text(200)));
}

TEST_F(vmin, is_met_for_every_value)
{
	for (int min = 1; min <= 255; min++) {
		struct call *reader;

		set_min_and_time(PORT, min, 0);
		port_type(PORT, bytes_text(min - 1));
		reader = call_read(PORT, 4096);
		EXPECT_TRUE(call_is_blocked(reader));
		TYPE(PORT, "!");
		EXPECT_TRUE(call_returns(reader, join(bytes_text(min - 1), BYTES("!"))));
		tcflush(PORT->fd, TCIFLUSH);
	}
}

TEST_F(vmin, gives_way_to_a_smaller_buffer)
{
	set_min_and_time(PORT, 200, 0);
	EXPECT_TRUE(call_returns(read_trickle(PORT, 100, 100, 10), bytes_text(100)));
	EXPECT_TRUE(call_returns(read_trickle(PORT, 128, 128, 8), bytes_text(128)));
}

TEST_F(vmin, with_vtime_returns_a_burst_whole)
{
	set_min_and_time(PORT, 255, 5);
	EXPECT_TRUE(call_returns(read_trickle(PORT, 4096, 150, 10), bytes_text(150)));
	EXPECT_TRUE(call_returns(read_trickle(PORT, 4096, 128, 8), bytes_text(128)));
}

TEST_F(vmin, interrupted_returns_all_that_came)
{
	struct call *reader;

	set_min_and_time(PORT, 200, 0);
	reader = read_trickle(PORT, 4096, 150, 10);
	kill(reader->pid, SIGUSR1);
	EXPECT_TRUE(call_returns(reader, bytes_text(150)));
}

PORT_FIXTURE(wakeups, raw);

/* How often a reader slept while VMIN bytes came one by one; -1 if it read others. */
static long sleeps_for(struct port *port, int min, int time)
{
	struct call *reader;

	set_min_and_time(port, min, time);
	reader = read_trickle(port, 4096, min, 1);
	return call_returns(reader, bytes_text(min)) ? reader->sleeps : -1;
}

TEST_F(wakeups, one_for_vmin_60)
{
	EXPECT_EQ(1, sleeps_for(PORT, 60, 0));
}

TEST_F(wakeups, one_for_vmin_60_with_vtime)
{
	EXPECT_EQ(1, sleeps_for(PORT, 60, 10));
}

TEST_F(wakeups, one_for_each_64_bytes_of_vmin_255)
{
	long sleeps = sleeps_for(PORT, 255, 0);

	EXPECT_LE(1, sleeps);
	EXPECT_GE(4, sleeps);
}

static bool on_time(int tenths, int64_t elapsed_ns)
{
	int64_t late_ns = elapsed_ns - tenths * TENTH_NS;

	if (late_ns >= 0 && late_ns < NS_PER_MS)
		return true;
	fprintf(stderr, "# VTIME %d was %lld ns late\n", tenths, (long long)late_ns);
	return false;
}

PORT_FIXTURE(vtime, raw);

TEST_F_TIMEOUT(vtime, ends_an_empty_read_on_time, 120)
{
	for (int tenths = 1; tenths <= 31; tenths++) {
		int fd = port_reopen(PORT, 0);
		int64_t start;
		char byte;

		set_min_and_time(PORT, 0, tenths);
		start = now_ns();
		EXPECT_EQ(0, read(fd, &byte, 1));
		EXPECT_TRUE(on_time(tenths, now_ns() - start));
		close(fd);
	}
}

TEST_F_TIMEOUT(vtime, runs_from_the_last_byte_on_time, 120)
{
	for (int tenths = 1; tenths <= 31; tenths += 5) {
		struct call *reader;
		int64_t start;

		set_min_and_time(PORT, 200, tenths);
		reader = call_read(PORT, 4096);
		TYPE(PORT, "a");
		usleep(tenths * TENTH_NS / 2000);
		start = now_ns();
		write_all(PORT->far, BYTES("b"));
		usleep((tenths + 3) * TENTH_NS / 1000);
		EXPECT_TRUE(call_returns(reader, BYTES("ab")));
		EXPECT_TRUE(on_time(tenths, reader->end_ns - start));
	}
}

TEST_HARNESS_MAIN
