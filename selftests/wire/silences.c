// SPDX-License-Identifier: GPL-2.0
/* Frames on hardware that batches, and on a busy machine. Needs the instruction clock. */
#include <kselftest_harness.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "control.h"
#include "paced.h"
#include "traffic.h"
#include "wait.h"

/* Enough for lengths on each side of a FIFO's level. */
#define FEW		25
#define SLACK_US	300

#define RUN(...)	traffic_run(&(struct traffic){ __VA_ARGS__ })

#define EXPECT_ALL_WHOLE(frames_sent, ...) ({				\
	struct outcome all = RUN(__VA_ARGS__, .frames = (frames_sent));	\
									\
	EXPECT_EQ(frames_sent, all.whole);				\
	EXPECT_EQ(all.flagged, all.counted);				\
	all;								\
})

static bool timer_runs(void)
{
	FILE *timers = fopen("/proc/timer_list", "r");
	bool found = false;
	char line[256];

	while (fgets(line, sizeof(line), timers))
		found |= !!strstr(line, "sample_due");
	fclose(timers);
	return found;
}

/* Keeps every worker off the only CPU. */
static void hog_until(int64_t until_ns)
{
	MUST(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ .sched_priority = 1 }));
	while (now_ns() < until_ns)
		keep_busy();
	MUST(sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){}));
	usleep(20000);
}

/* The next frame's length, or less than 0 if it is uncertain. */
static int next_frame(int fd)
{
	struct n_ring_frame_info info;
	char bytes[4096];
	int count = MUST(read(fd, bytes, sizeof(bytes)));

	MUST(ioctl(fd, N_RING_GET_FRAME_INFO, &info));
	return info.flags & N_RING_FRAME_UNCERTAIN ? -count : count;
}

TEST(a_busy_machine_joins_no_frames)
{
	struct outcome outcome = EXPECT_ALL_WHOLE(TRAFFIC_FRAMES, LOOPED_LEVEL_1, 115200,
						  characters_us(115200, 25), .busy = 2);

	/* The first came before any timer ran. */
	EXPECT_LE(outcome.flagged, 1);
}

TEST(an_8250_at_level_8_cuts_no_frames)
{
	struct outcome outcome = EXPECT_ALL_WHOLE(TRAFFIC_FRAMES, LOOPED_LEVEL_8, 19200,
						  characters_us(19200, 40));

	EXPECT_EQ(0, outcome.flagged);
	EXPECT_LT(outcome.shortest_gap_us, characters_us(19200, 40));
}

TEST(an_8250_at_level_1_tells_the_least_silence_of_modbus)
{
	EXPECT_EQ(2006, EXPECT_ALL_WHOLE(FEW, LOOPED_LEVEL_1, 19200).shortest_gap_us);
	EXPECT_EQ(1750, EXPECT_ALL_WHOLE(FEW, LOOPED_LEVEL_1, 115200).shortest_gap_us);
}

TEST(each_uart_tells_the_silence_that_it_claims)
{
	for (enum hardware kind = PL011; kind <= UNKNOWN_LEVEL_24; kind++)
		EXPECT_EQ(0, EXPECT_ALL_WHOLE(FEW, kind, 57600).flagged);
}

TEST(a_short_batch_ends_its_frame_at_once)
{
	struct outcome outcome = EXPECT_ALL_WHOLE(FEW, PL011, 19200);

	/* The timeout is 32 bits, and the module adds two characters. */
	EXPECT_LT(outcome.median_delay_us, characters_us(19200, 5) + SLACK_US);
	EXPECT_GT(outcome.longest_delay_us, characters_us(19200, 10));
}

TEST(a_sender_may_pause_as_long_as_modbus_allows)
{
	EXPECT_ALL_WHOLE(10, PL011, 19200, .pause_us = characters_us(19200, 1.5));
	EXPECT_ALL_WHOLE(10, PL011, 115200, .pause_us = 750);
}

TEST(frames_that_a_fifo_joins_are_flagged_and_counted)
{
	struct outcome outcome = RUN(PL011, 19200, modbus_gap_us(19200), .frames = FEW);

	EXPECT_EQ(0, outcome.cut);
	EXPECT_EQ(0, outcome.joined_unflagged);
	EXPECT_GT(outcome.flagged, 0);
	EXPECT_EQ(outcome.flagged, outcome.counted);
	/* Only a frame that ends with a full batch is joined to the next. */
	EXPECT_GT(outcome.whole, FEW / 2);
}

TEST(a_stated_batch_shortens_the_silence_of_an_unknown_uart)
{
	struct traffic unknown = { UNKNOWN_LEVEL_1, 115200 };
	int fd = traffic_open(&unknown);

	EXPECT_GT(terminal_of(fd).shortest_gap_us, characters_us(115200, 32));
	close(fd);
	EXPECT_EQ(1750, EXPECT_ALL_WHOLE(FEW, UNKNOWN_LEVEL_1, 115200, .rx_batch = 1).shortest_gap_us);
	EXPECT_ALL_WHOLE(FEW, UNKNOWN_LEVEL_24, 115200, .rx_batch = 24);
}

TEST(a_stated_timer_is_allowed_for)
{
	EXPECT_GT(RUN(TIMER_16_MS, 19200, 40000, .frames = 5).cut, 0);
	EXPECT_ALL_WHOLE(10, TIMER_16_MS, 19200, .rx_latency_us = 16000);
}

TEST(a_stalled_worker_loses_no_boundary_once_traffic_flows)
{
	int fd = traffic_open(&(struct traffic){ PL011, 115200 });
	int64_t start_ns = now_ns();

	paced_play(0, start_ns, "1", 1);
	usleep(10000);
	/* Enough to run over the end of a flip buffer. */
	for (int i = 0; i < 20; i++)
		paced_play(0, start_ns + (20 + 6 * i) * NS_PER_MS, "twenty-one characters", 21);
	hog_until(start_ns + 150 * NS_PER_MS);

	EXPECT_EQ(1, next_frame(fd));
	for (int i = 0; i < 20; i++)
		EXPECT_EQ(21, next_frame(fd));
}

TEST(frames_that_wait_for_a_worker_on_an_idle_port_are_flagged)
{
	int fd = traffic_open(&(struct traffic){ PL011, 115200 });
	int64_t start_ns = now_ns() + NS_PER_MS;

	paced_play(0, start_ns, "first", 5);
	paced_play(0, start_ns + 6 * NS_PER_MS, "and second", 10);
	hog_until(start_ns + 12 * NS_PER_MS);

	EXPECT_EQ(-15, next_frame(fd));
	EXPECT_EQ(1, terminal_of(fd).counters.uncertain_frames);
}

TEST(frames_beyond_what_the_timer_can_note_are_flagged)
{
	int fd = traffic_open(&(struct traffic){ UNKNOWN_LEVEL_1, 115200, .rx_batch = 1 });
	int64_t start_ns = now_ns();
	int length, exact = 0;

	paced_play(0, start_ns, "1", 1);
	usleep(5000);
	for (int i = 0; i < 40; i++)
		paced_play(0, start_ns + (20 + 5 * i) * NS_PER_MS, "twenty-one characters", 21);
	hog_until(start_ns + 230 * NS_PER_MS);

	EXPECT_EQ(1, next_frame(fd));
	while ((length = next_frame(fd)) == 21)
		exact++;
	EXPECT_GT(exact, 20);
	EXPECT_EQ(-21 * (40 - exact), length);
}

TEST(a_frame_still_ends_if_a_lower_speed_lengthens_its_gap)
{
	struct termios termios;
	int fd;

	paced_reset();
	SET_RULES(DEVICE_RULE("ttyW0", .speed = 1200, .flags = N_RING_RULE_RAW | N_RING_RULE_MODBUS_GAP));
	fd = MUST(open(PACED_NEAR, O_RDWR | O_NOCTTY | O_NONBLOCK));
	rules_clear();
	paced_play(0, 0, "a full 8", 8);
	usleep(80000);
	MUST(tcgetattr(fd, &termios));
	MUST(cfsetspeed(&termios, B300));
	MUST(tcsetattr(fd, TCSANOW, &termios));
	usleep(600000);
	EXPECT_EQ(8, next_frame(fd));
}

TEST(no_timer_runs_on_an_idle_or_closed_port)
{
	int fd = traffic_open(&(struct traffic){ PL011, 115200 });

	EXPECT_FALSE(timer_runs());
	paced_play(0, 0, "x", 1);
	usleep(10000);
	EXPECT_TRUE(timer_runs());
	usleep(300000);
	EXPECT_FALSE(timer_runs());

	paced_play(0, 0, "x", 1);
	usleep(10000);
	close(fd);
	EXPECT_FALSE(timer_runs());
}

TEST_HARNESS_MAIN
