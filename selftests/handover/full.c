// SPDX-License-Identifier: GPL-2.0
/* Keys and flushes that meet a slave which holds far more than n_tty would. */
#include "suite.h"

#define FRAME_LENGTH	8000
#define PASTE_LENGTH	(60 * KIB)
#define MOST_READS	(4 * KIB)

PTY_TEST(a_flush_by_the_master_leaves_frames_whole)
{
	struct n_ring_settings settings = port_settings(port);
	struct bytes frame = bytes_text(FRAME_LENGTH);

	port_stty(port, "raw");
	settings.frame_gap_us = N_RING_FRAME_GAP_MAX_US;
	MUST(ioctl(port->fd, N_RING_SET_SETTINGS, &settings));
	port_type(port, frame);
	settings.frame_gap_us = N_RING_FRAME_GAP_MIN_US;
	MUST(ioctl(port->fd, N_RING_SET_SETTINGS, &settings));
	ASSERT_TRUE(EVENTUALLY(port_readable(port) == FRAME_LENGTH));
	MUST(tcflush(port->far, TCOFLUSH));
	ASSERT_EQ(FRAME_LENGTH, port_readable(port));
	EXPECT_TRUE(port_reads(port, 64 * KIB, frame));
}

/* A row: the key comes after @more bytes. The reader takes one each time the writer could look. */
static void check_intr_behind_a_paste(BODY_ARGS, size_t more)
{
	size_t taken = 0;
	char byte;

	port_stty(port, "raw isig");
	session_enter(port);
	port_type(port, bytes_text(PASTE_LENGTH));
	MUST(read(port->fd, &byte, 1));
	start_writer(port->far, framed("", bytes_text(more), "\003"), more + 1);
	while (!signal_take(SIGINT) && taken < MOST_READS) {
		taken += read(port->fd, &byte, 1) > 0;
		usleep(100);
	}
	EXPECT_LT(taken, MOST_READS);
}

PTY_TEST(intr_from_a_blocking_writer_does_not_wait_for_a_slow_reader)
{
	check_intr_behind_a_paste(_metadata, port, 0);
}

PTY_TEST(intr_behind_more_than_fits_does_not_wait_for_a_slow_reader)
{
	size_t room = port_ring_size(port) - PASTE_LENGTH;

	check_intr_behind_a_paste(_metadata, port, room + 2 * MOST_READS);
}

PTY_TEST(a_signal_key_drops_the_echo_of_the_keys_written_with_it)
{
	TYPE(port, "z\032");
	EXPECT_SCREEN(port, "^Z");
}

TEST_HARNESS_MAIN
