// SPDX-License-Identifier: GPL-2.0
/* The actors that make the discipline, the terminal and the module come and go. */
#include <fcntl.h>
#include <unistd.h>

#include <linux/serial.h>

#include "fatal.h"
#include "stress.h"
#include "system.h"

#define OPEN_FLAGS		(O_RDWR | O_NOCTTY | O_NONBLOCK)
#define CLOSING_WAIT_CS		5
#define REOPEN_US		10000
#define UNLOAD_TRIES		20

void module_ensure(unsigned int ring_size)
{
	char arguments[64];

	snprintf(arguments, sizeof(arguments), "ldisc=%d ring_size=%u", N_RING_DEFAULT_LDISC,
		 ring_size);
	if (!module_is_loaded())
		module_load(arguments);
}

bool end_is_on_n_ring(const struct end *end)
{
	struct n_ring_settings settings;

	return !ioctl(end->nonblocking, N_RING_GET_SETTINGS, &settings);
}

static bool end_switch(struct end *end, int ldisc)
{
	if (ioctl(end->nonblocking, TIOCSETD, &ldisc))
		return false;
	end->on_n_ring = end_is_on_n_ring(end);
	return true;
}

/* Discipline 0 is chosen afresh only on the way back from another. */
static bool end_choose_again(struct end *end)
{
	return end_switch(end, N_RING_DEFAULT_LDISC) && end_switch(end, N_TTY);
}

static bool end_attach(struct round *round, struct end *end)
{
	if (!round->by_rule)
		return end_switch(end, N_RING_DEFAULT_LDISC);
	end->on_n_ring = end_is_on_n_ring(end);
	return end->on_n_ring || end_choose_again(end);
}

bool ends_attach(struct round *round)
{
	return end_attach(round, &round->near) &&
	       (!round->far.for_n_ring || end_attach(round, &round->far));
}

/* The old terminal's last close comes when the last actor leaves its call. */
static void install(struct round *round, struct end *end, int blocking, int nonblocking)
{
	end->on_n_ring = false;
	move_descriptor(blocking, &end->blocking);
	move_descriptor(nonblocking, &end->nonblocking);
	if (round->by_rule) {
		end->on_n_ring = end_is_on_n_ring(end);
		round->deeds[BIRTH] += end->on_n_ring;
	} else if (end->for_n_ring) {
		end_attach(round, end);
	}
}

static void close_end(struct round *round, struct end *end)
{
	int null = MUST(open("/dev/null", O_RDWR));

	install(round, end, null, MUST(dup(null)));
}

static int make_blocking(int fd)
{
	fcntl(fd, F_SETFL, 0);
	return fd;
}

/*
 * A terminal that was hung up gives EINVAL while the discipline in its c_line
 * is unloaded, and EBUSY if its lock is slow to come. The watchdog sets the limit.
 */
static bool must_open_again(int fd)
{
	if (fd >= 0)
		return false;
	if (errno != EINVAL && errno != EBUSY && errno != EINTR && errno != EAGAIN)
		fatal("opening a terminal");
	usleep(REOPEN_US);
	return true;
}

static int open_peer(int master)
{
	int fd;

	do {
		fd = ioctl(master, TIOCGPTPEER, OPEN_FLAGS);
	} while (must_open_again(fd));
	return fd;
}

static void open_slave(struct round *round)
{
	int master = round->far.blocking;

	install(round, &round->near, make_blocking(open_peer(master)), open_peer(master));
}

/* A master opens only once: its two descriptors share O_NONBLOCK, which act_poll() flips. */
static void open_pty(struct round *round)
{
	int master = MUST(TEMP_FAILURE_RETRY(open("/dev/ptmx", OPEN_FLAGS)));

	MUST(unlockpt(master));
	install(round, &round->far, master, MUST(dup(master)));
	open_slave(round);
}

static int open_uart(const char *path)
{
	struct serial_struct serial;
	int fd;

	do {
		fd = open(path, OPEN_FLAGS);
	} while (must_open_again(fd));
	/* Stopped output would hold up each last close for 30 seconds. */
	if (!ioctl(fd, TIOCGSERIAL, &serial) && serial.closing_wait != CLOSING_WAIT_CS) {
		serial.closing_wait = CLOSING_WAIT_CS;
		ioctl(fd, TIOCSSERIAL, &serial);
	}
	return fd;
}

static void open_uart_end(struct round *round, struct end *end)
{
	const char *path = end == &round->near ? "/dev/ttyS1" : "/dev/ttyS2";

	install(round, end, make_blocking(open_uart(path)), open_uart(path));
}

/* So that signal keys have someone to signal. */
static void take_control(struct round *round)
{
	ioctl(round->near.nonblocking, TIOCSCTTY, 1);
}

void ends_open(struct round *round)
{
	round->near.for_n_ring = true;
	round->far.for_n_ring = round->arena != PTY_SLAVE;
	if (round->arena == UARTS) {
		open_uart_end(round, &round->near);
		open_uart_end(round, &round->far);
	} else {
		open_pty(round);
	}
	take_control(round);
}

static bool end_leave(struct actor *actor, struct end *end)
{
	bool by_request = random_percent(&actor->random, 50);

	if (!by_request)
		return actor->round->by_rule ? end_choose_again(end) : end_switch(end, N_TTY);
	if (!end_detach(end))
		return false;
	end->on_n_ring = false;
	actor->round->deeds[DETACH_REQUEST]++;
	return true;
}

void act_switch(struct actor *actor)
{
	struct end *end = actor->end->for_n_ring ? actor->end : &actor->round->near;
	atomic_ulong *deeds = actor->round->deeds;
	bool was_on = end->on_n_ring;

	if (random_percent(&actor->random, 70) && end_leave(actor, end) && !end->on_n_ring) {
		deeds[DETACH] += was_on;
		was_on = false;
		usleep(random_below(&actor->random, 5000));
	}
	if (end_attach(actor->round, end))
		deeds[ATTACH] += !was_on && end->on_n_ring;
}

void act_reopen(struct actor *actor)
{
	struct round *round = actor->round;
	struct end *end = actor->end;
	bool hang_up = random_percent(&actor->random, 50);

	if (hang_up) {
		count_if(actor, HANGUP, !ioctl(end->nonblocking, TIOCVHANGUP));
	} else {
		count_if(actor, CLOSE, true);
		ioctl(round->near.nonblocking, TIOCNOTTY);
		close_end(round, end);
	}
	usleep(random_below(&actor->random, 5000));

	if (round->arena == UARTS)
		open_uart_end(round, end);
	else if (end == &round->near)
		open_slave(round);
	else
		open_pty(round);
	take_control(round);
}

/* The other actors go on attaching, so this has to find its moment. */
void act_unload(struct actor *actor)
{
	static const unsigned int ring_sizes[] = { 4096, 4096, 65536 };
	struct round *round = actor->round;

	for (int i = 0; i < UNLOAD_TRIES; i++) {
		control_let_go(i >= UNLOAD_TRIES / 4);
		/* Even on n_tty, a terminal that was opened under rules holds the module. */
		if (round->by_rule) {
			end_choose_again(&round->near);
			end_choose_again(&round->far);
		} else {
			end_switch(&round->near, N_TTY);
			end_switch(&round->far, N_TTY);
		}
		if (module_unload()) {
			round->deeds[UNLOAD]++;
			round->deeds[RULED_UNLOAD] += round->by_rule;
			module_ensure(PICK(actor, ring_sizes));
			break;
		}
	}
	control_start(round);
	ends_attach(round);
}
