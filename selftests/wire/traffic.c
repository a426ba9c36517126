// SPDX-License-Identifier: GPL-2.0
/* Sending frames to a timetable, reading them, and comparing the two. */
#include <linux/serial_core.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>

#include "control.h"
#include "paced.h"
#include "port.h"
#include "random.h"
#include "session.h"
#include "traffic.h"
#include "wait.h"

#define CHARACTER_BITS	11
#define SHORTEST	5
#define LONGEST		64
#define BYTES_MAX	(TRAFFIC_FRAMES * LONGEST)
#define BUSY_MAX	8
/* Above any PORT_* number. */
#define PORT_NOT_KNOWN	999
#define NS_PER_S	1000000000LL
/* The kernel's TIOCM_LOOP. */
#define LOOPBACK	0x8000

/* When each byte's stop bit ends, counted from the start, and whether it ends a frame. */
static struct {
	int64_t ns;
	bool is_last;
} timetable[BYTES_MAX];

unsigned int characters_us(unsigned int baud, double count)
{
	return count * CHARACTER_BITS * 1e6 / baud + 0.999;
}

unsigned int modbus_gap_us(unsigned int baud)
{
	return baud > 19200 ? 1750 : characters_us(baud, 3.5);
}

static int64_t character_ns(const struct traffic *traffic)
{
	return CHARACTER_BITS * NS_PER_S / traffic->baud;
}

static bool is_looped(const struct traffic *traffic)
{
	return traffic->hardware >= LOOPED_LEVEL_1;
}

static void set_up_paced(enum hardware hardware)
{
	static const unsigned int chips[][5] = {
		[PL011] = { PORT_AMBA, 16, 8, 32 },
		[PL011_DMA] = { PORT_AMBA, 4096, 4096, 32 },
		[IMX] = { PORT_IMX, 32, 8, 8 * CHARACTER_BITS },
		[UNKNOWN_LEVEL_1] = { PORT_NOT_KNOWN, 32, 1, 4 * CHARACTER_BITS },
		[UNKNOWN_LEVEL_24] = { PORT_NOT_KNOWN, 32, 24, 4 * CHARACTER_BITS },
		[TIMER_16_MS] = { PORT_NOT_KNOWN, 1, 62, 0, 16000 },
	};
	static const char *const controls[] = {
		"0/type", "0/fifosize", "0/rx_level", "0/rx_timeout_bits", "0/rx_period_us",
	};

	paced_reset();
	paced_set("0/rx_fifo", 4096);
	for (size_t i = 0; i < sizeof(controls) / sizeof(*controls); i++)
		paced_set(controls[i], chips[hardware][i]);
	if (hardware == PL011_DMA)
		paced_set("rx_dma", 1);
}

static void set_line(int fd, unsigned int baud)
{
	struct termios termios;

	MUST(tcgetattr(fd, &termios));
	cfmakeraw(&termios);
	termios.c_cflag |= PARENB | CLOCAL;
	MUST(cfsetspeed(&termios, baud));
	MUST(tcsetattr(fd, TCSANOW, &termios));
}

int traffic_open(const struct traffic *traffic)
{
	struct n_ring_settings settings;
	int fd;

	if (!is_looped(traffic))
		set_up_paced(traffic->hardware);
	fd = MUST(open(is_looped(traffic) ? "/dev/ttyS1" : PACED_NEAR, O_RDWR | O_NOCTTY | O_NONBLOCK));
	set_line(fd, traffic->baud);
	if (is_looped(traffic)) {
		file_write("/sys/class/tty/ttyS1", "rx_trig_bytes",
			   traffic->hardware == LOOPED_LEVEL_1 ? "1" : "8");
		MUST(ioctl(fd, TIOCMBIS, &(int){ LOOPBACK }));
	}
	set_ldisc(fd, traffic->on_n_tty ? N_TTY : ldisc_under_test());
	if (traffic->on_n_tty)
		return fd;

	MUST(ioctl(fd, N_RING_GET_SETTINGS, &settings));
	settings.frame_gap_us = modbus_gap_us(traffic->baud);
	settings.rx_batch = traffic->rx_batch;
	settings.rx_latency_us = traffic->rx_latency_us;
	MUST(ioctl(fd, N_RING_SET_SETTINGS, &settings));
	return fd;
}

static void close_port(const struct traffic *traffic, int fd)
{
	if (is_looped(traffic)) {
		MUST(ioctl(fd, TIOCMBIC, &(int){ LOOPBACK }));
		file_write("/sys/class/tty/ttyS1", "rx_trig_bytes", "8");
	}
	set_ldisc(fd, N_TTY);
	close(fd);
}

static size_t make_timetable(const struct traffic *traffic, unsigned int silence_us)
{
	struct random random = { 1 };
	size_t count = 0;
	int64_t ns = 0;

	for (unsigned int frame = 0; frame < (traffic->frames ?: TRAFFIC_FRAMES); frame++) {
		for (int left = SHORTEST + random_below(&random, LONGEST - SHORTEST + 1); left--;) {
			ns += character_ns(traffic);
			timetable[count].ns = ns;
			timetable[count++].is_last = !left;
			ns += 1000LL * (left ? traffic->pause_us : silence_us);
		}
	}
	return count;
}

static struct timespec timespec_of(int64_t ns)
{
	return (struct timespec){ ns / NS_PER_S, ns % NS_PER_S };
}

/* In loopback a byte is received as it is written, so the writer stands for the wire. */
static void write_on_time(int fd, size_t count, int64_t start_ns)
{
	MUST(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ .sched_priority = 40 }));
	for (size_t i = 0; i < count; i++) {
		struct timespec due = timespec_of(start_ns + timetable[i].ns);

		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
		MUST(write(fd, &(uint8_t){ i }, 1));
	}
	pause();
}

static void play(const struct traffic *traffic, size_t count, int64_t start_ns)
{
	static struct wire_event events[BYTES_MAX];

	for (size_t i = 0; i < count; i++)
		events[i] = (struct wire_event){
			.start_ns = start_ns + timetable[i].ns - character_ns(traffic), .value = i,
		};
	paced_play_events(events, count);
}

static size_t read_frame(const struct traffic *traffic, int fd, uint8_t *bytes)
{
	struct timespec gap = timespec_of(1000LL * modbus_gap_us(traffic->baud));
	struct pollfd input = { fd, POLLIN };
	size_t count = 0;

	if (MUST(poll(&input, 1, WAIT_MAX_MS)) != 1)
		fatal("input was lost");
	do
		count += MUST(read(fd, bytes + count, BYTES_MAX - count));
	while (traffic->on_n_tty && MUST(ppoll(&input, 1, &gap, NULL)));
	return count;
}

static bool is_flagged(const struct traffic *traffic, int fd)
{
	struct n_ring_frame_info info = {};

	if (!traffic->on_n_tty)
		MUST(ioctl(fd, N_RING_GET_FRAME_INFO, &info));
	return info.flags & N_RING_FRAME_UNCERTAIN;
}

static int by_value(const void *a, const void *b)
{
	return *(const int *)a - *(const int *)b;
}

static void read_all(const struct traffic *traffic, int fd, size_t total, int64_t start_ns,
		     struct outcome *outcome)
{
	static uint8_t bytes[BYTES_MAX];
	int delays_us[TRAFFIC_FRAMES] = {};

	for (size_t first = 0, count; first < total; first += count) {
		bool joined = false, flagged;
		size_t last;

		count = read_frame(traffic, fd, bytes);
		last = first + count - 1;
		flagged = is_flagged(traffic, fd);
		for (size_t i = first; i <= last; i++) {
			if (i >= total || bytes[i - first] != (uint8_t)i)
				fatal("byte %zu is wrong", i);
			joined |= i < last && timetable[i].is_last;
		}
		outcome->flagged += flagged;
		outcome->joined_unflagged += joined && !flagged;
		outcome->cut += !timetable[last].is_last;
		if (!joined && timetable[last].is_last && (!first || timetable[first - 1].is_last))
			delays_us[outcome->whole++] = (now_ns() - start_ns - timetable[last].ns) / 1000;
	}
	qsort(delays_us, outcome->whole, sizeof(*delays_us), by_value);
	outcome->median_delay_us = delays_us[outcome->whole / 2];
	outcome->longest_delay_us = delays_us[outcome->whole ? outcome->whole - 1 : 0];
}

struct outcome traffic_run(const struct traffic *traffic)
{
	int fd = traffic_open(traffic), children = 0;
	struct outcome outcome = {};
	pid_t pids[BUSY_MAX + 1];
	int64_t start_ns;
	size_t count;

	if (!traffic->on_n_tty)
		outcome.shortest_gap_us = terminal_of(fd).shortest_gap_us;
	count = make_timetable(traffic, traffic->silence_us ?: outcome.shortest_gap_us);
	for (; children < traffic->busy; children++) {
		pids[children] = fork_tied();
		while (!pids[children])
			keep_busy();
	}

	start_ns = now_ns() + 50 * NS_PER_MS;
	if (is_looped(traffic)) {
		pids[children] = fork_tied();
		if (!pids[children++])
			write_on_time(fd, count, start_ns);
	} else {
		play(traffic, count, start_ns);
	}
	read_all(traffic, fd, count, start_ns, &outcome);

	while (children--) {
		kill(pids[children], SIGKILL);
		waitpid(pids[children], NULL, 0);
	}
	if (!traffic->on_n_tty)
		outcome.counted = terminal_of(fd).counters.uncertain_frames;
	close_port(traffic, fd);
	return outcome;
}
