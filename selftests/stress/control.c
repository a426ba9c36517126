// SPDX-License-Identifier: GPL-2.0
/* The actors that change a live port, or ask about it. */
#include "stress.h"
#include "stty.h"

/*
 * Never CRTSCTS: the serial core then waits without limit for the transmitter,
 * even through a hangup, and QEMU's stays full once the far UART is shut down.
 */
void act_termios(struct actor *actor)
{
	static const char *const changes[] = {
		"sane", "sane", "raw", "raw", "raw ixon isig", "icanon", "-icanon",
		"echo", "-echo",
		"min 0 time 0", "min 0 time 1", "min 1 time 0", "min 200 time 0", "min 200 time 1",
		"ixon ixoff", "-ixon", "ixany", "isig", "noflsh", "-noflsh", "iutf8 imaxbel",
		"parmrk", "extproc", "-extproc", "echoprt", "opost xtabs", "-opost", "flusho",
		"-flusho", "tostop", "brkint",
	};
	static const int moments[] = { TCSANOW, TCSANOW, TCSANOW, TCSADRAIN, TCSAFLUSH };
	int fd = actor->end->nonblocking;
	struct termios termios;

	if (tcgetattr(fd, &termios))
		return;
	stty_apply(&termios, PICK(actor, changes));
	/* Written back after a hangup, our number would fail the reopen while we are unloaded. */
	termios.c_line = 0;
	count_if(actor, TERMIOS, !tcsetattr(fd, PICK(actor, moments), &termios));
}

void act_flush(struct actor *actor)
{
	static const int queues[] = { TCIFLUSH, TCOFLUSH, TCIOFLUSH };
	static const int flows[] = { TCOOFF, TCOON, TCOON, TCOON, TCIOFF, TCION };
	int packet_mode = random_percent(&actor->random, 30);
	int fd = actor->end->nonblocking;

	if (random_percent(&actor->random, 40))
		count_if(actor, FLUSH, !tcflush(fd, PICK(actor, queues)));
	else if (random_percent(&actor->random, 80))
		count_if(actor, FLOW, !tcflow(fd, PICK(actor, flows)));
	else
		ioctl(fd, TIOCPKT, &packet_mode);
}

struct n_ring_settings random_settings(struct actor *actor)
{
	static const unsigned int sizes[] = { 4096, 4096, 4096, 8192, 16384, 65536, 262144 };
	static const unsigned int gaps_us[] = { 0, 0, 0, 10, 10, 200, 2000 };
	static const unsigned int pauses_us[] = { 0, 0, 1, 20 };
	static const unsigned int units_us[] = { 10, 1000, 100000 };
	static const unsigned int flags[] = { N_RING_RETYPE, N_RING_DROP_OWN_ECHO,
					      N_RING_BREAK_STARTS_FRAME, N_RING_DATAGRAM,
					      N_RING_DISCARD_ON };
	struct n_ring_settings settings = {};

	settings.ring_size = PICK(actor, sizes);
	settings.vtime_unit_us = PICK(actor, units_us);
	/* Only a pty without the rest takes writes straight from its other end. */
	if (random_percent(&actor->random, 50))
		return settings;
	for (size_t i = 0; i < COUNT_OF(flags); i++)
		settings.flags |= random_percent(&actor->random, 40) ? flags[i] : 0;
	settings.frame_gap_us = PICK(actor, gaps_us);
	if (random_percent(&actor->random, 10)) {
		settings.turnaround_us = PICK(actor, pauses_us);
		settings.output_delay_us = PICK(actor, pauses_us);
		settings.output_line_delay_us = PICK(actor, pauses_us);
	}
	return settings;
}

void act_settings(struct actor *actor)
{
	struct n_ring_settings new = random_settings(actor);
	struct n_ring_terminal old;
	int fd = actor->end->nonblocking;

	if (ioctl(fd, N_RING_GET_TERMINAL, &old) || ioctl(fd, N_RING_SET_SETTINGS, &new))
		return;
	count_if(actor, RESIZE, new.ring_size != old.settings.ring_size);
	count_if(actor, SHRUNK, new.ring_size < old.counters.ring_allocated);
}

void act_query(struct actor *actor)
{
	int fd = actor->end->nonblocking, count;
	struct n_ring_counters counters;

	ioctl(fd, FIONREAD, &count);
	ioctl(fd, TIOCOUTQ, &count);
	if (ioctl(fd, N_RING_GET_COUNTERS, &counters))
		return;
	count_if(actor, LOOKAHEAD, counters.lookahead_keys);
	count_if(actor, GROWN, counters.ring_allocated > N_RING_SIZE_MIN);
	count_if(actor, OWN_ECHO, counters.own_echo_dropped || counters.collisions);
	count_if(actor, BREAK, counters.breaks);
}
