// SPDX-License-Identifier: GPL-2.0
#include <poll.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include <linux/tty.h>

#include "fatal.h"
#include "play.h"
#include "session.h"
#include "stty.h"
#include "wait.h"

#define ALL_EVENTS	(POLLIN | POLLRDNORM | POLLPRI | POLLOUT | POLLWRNORM)
#define ADVANCE_CHUNK	4000
#define DRAIN_CHUNK	1000

void player_open(struct player *player)
{
	port_open(&player->port, PORT_PTY);
	session_enter(&player->port);
	MUST(tcgetattr(player->port.fd, &player->sane));
	waiter_open(&player->waiter, port_reopen(&player->port, 0));
	player->ldisc = ldisc_under_test();
}

static int set_packet_mode(struct player *player, int on)
{
	player->packet = on;
	return ioctl(player->port.far, TIOCPKT, &on);
}

/* As a rule leaves it, and as on n_tty. */
static void make_discard_key_data(struct port *port)
{
	struct n_ring_settings settings = port_settings(port);

	settings.flags |= N_RING_DISCARD_OFF;
	MUST(ioctl(port->fd, N_RING_SET_SETTINGS, &settings));
}

/* One pty serves every case: opening another costs more than playing one. */
void player_reset(struct player *player, int ldisc)
{
	int fd = player->port.fd;

	player->unsent_len = 0;
	MUST(tcflush(fd, TCIFLUSH));
	if (player->packet)
		MUST(set_packet_mode(player, false));
	/* Attaching the discipline that is there already would do nothing. */
	if (ldisc == player->ldisc)
		set_ldisc(fd, N_NULL);
	set_ldisc(fd, ldisc);
	/* A rule takes both ends, and the oracle is n_tty at both. */
	if (ldisc_under_test() == LDISC_BORN)
		set_ldisc(player->port.far, ldisc);
	else if (ldisc != N_TTY)
		make_discard_key_data(&player->port);
	if (player->waiter.busy && !waiter_collect(&player->waiter))
		fatal("a reader slept through TIOCSETD");
	player->ldisc = ldisc;
	player->termios = player->sane;
	MUST(tcsetattr(fd, TCSANOW, &player->termios));
	/* TCOON undoes a STOP key only after TCOOFF. */
	MUST(tcflow(fd, TCOOFF));
	MUST(tcflow(fd, TCOON));
	/* A case that ended at a mismatch may have left echo on its way. */
	MUST(tcflush(player->port.far, TCIFLUSH));
}

static long advance(struct player *player, size_t count)
{
	static char chunk[ADVANCE_CHUNK];
	struct port *port = &player->port;
	long passed = 0;

	port_stty(port, "raw");
	while (count) {
		size_t len = count < sizeof(chunk) ? count : sizeof(chunk);

		port_type(port, bytes_of(memset(chunk, '#', len), len));
		passed += read(port->fd, chunk, len);
		count -= len;
	}
	MUST(tcsetattr(port->fd, TCSANOW, &player->termios));
	return passed;
}

static long inject(struct player *player, struct bytes keys)
{
	for (size_t i = 0; i < keys.len; i++) {
		MUST(ioctl(player->port.fd, TIOCSTI, &keys.data[i]));
		port_settle(&player->port);
	}
	return 0;
}

static long flow(struct player *player, int action)
{
	int result = tcflow(player->port.fd, action);

	/* Intended: n_ring sends held echo now, while n_tty needs a write to. */
	if (action == TCOON && player->ldisc == N_TTY)
		MUST(write(player->port.fd, "", 0));
	return result;
}

static void read_screen(struct player *player, struct outcome *outcome)
{
	for (;;) {
		char *end = outcome->screen + outcome->screen_len;
		ssize_t len = read(player->port.far, end, MAX_SCREEN - outcome->screen_len);

		if (len <= 0)
			return;
		if (player->packet) {
			outcome->status |= (unsigned char)*end;
			memmove(end, end + 1, --len);
		}
		outcome->screen_len += len;
		/* Only so much output can have been waiting for room. */
		if (outcome->screen_len >= N_TTY_RING_SIZE / 2)
			port_settle(&player->port);
	}
}

/* Returns whether the master took any. */
static bool send_keys(struct player *player)
{
	ssize_t len;

	if (!player->unsent_len)
		return false;
	len = TEMP_FAILURE_RETRY(write(player->port.far, player->unsent, player->unsent_len));
	if (len <= 0)
		return false;
	player->unsent_len -= len;
	memmove(player->unsent, player->unsent + len, player->unsent_len);
	return true;
}

/* Intended: where no byte is changed or echoed, n_ring counts its backlog too. */
static int readable_as_on_n_tty(const struct player *player)
{
	int readable;

	MUST(ioctl(player->port.fd, FIONREAD, &readable));
	return passes_unchanged(&player->termios) ? MIN(readable, N_TTY_RING_SIZE - 1) : readable;
}

static void come_to_rest(struct player *player)
{
	do {
		port_settle(&player->port);
	} while (send_keys(player));
}

/* FIONREAD comes first: until then, n_ring may put off refilling what a read has freed. */
static void observe(struct player *player, struct outcome *outcome)
{
	int before;

	outcome->readable = readable_as_on_n_tty(player);
	do {
		before = outcome->readable;
		come_to_rest(player);
		outcome->readable = readable_as_on_n_tty(player);
	} while (outcome->readable != before);
	read_screen(player, outcome);
}

/* Returns how many reads it took. */
static long drain(struct player *player, size_t size, struct outcome *outcome)
{
	long reads = 0;
	ssize_t len;

	while (outcome->read_len < size) {
		len = read(player->port.fd, outcome->read + outcome->read_len,
			   MIN(DRAIN_CHUNK, size - outcome->read_len));
		if (len <= 0)
			break;
		outcome->read_len += len;
		reads++;
		observe(player, outcome);
	}
	return reads;
}

/* How much of a long paste a pty has taken is its own affair, so a flush takes it all. */
static long flush(struct player *player, int fd, int queue)
{
	if (queue != (fd == player->port.fd ? TCOFLUSH : TCIFLUSH))
		player->unsent_len = 0;
	return tcflush(fd, queue);
}

static long act(struct player *player, const struct step *step, struct outcome *outcome)
{
	size_t size = step->number < MAX_STEP_BYTES ? step->number : MAX_STEP_BYTES;
	struct port *port = &player->port;

	switch (step->action) {
	case STTY:
	case STTY_FLUSH:
		stty_apply(&player->termios, step->bytes.data);
		return tcsetattr(port->fd, step->action == STTY ? TCSANOW : TCSAFLUSH,
				 &player->termios);
	case TYPE:
		memcpy(player->unsent + player->unsent_len, step->bytes.data, step->bytes.len);
		player->unsent_len += step->bytes.len;
		/* A signal from one of these keys can cut a write short. */
		while (send_keys(player))
			;
		return 0;
	case INJECT:
		return inject(player, step->bytes);
	case WRITE:
		return write(port->fd, step->bytes.data, step->bytes.len);
	case READ:
		return read(port->fd, outcome->read, size);
	case DRAIN:
		return drain(player, size, outcome);
	case AWAIT:
		waiter_start(&player->waiter, size);
		return 0;
	case FLUSH:
		return flush(player, port->fd, step->number);
	case FAR_FLUSH:
		return flush(player, port->far, step->number);
	case FLOW:
		return flow(player, step->number);
	case PACKET:
		return set_packet_mode(player, step->number);
	default:
		return advance(player, step->number);
	}
}

static void collect_awaited(struct waiter *waiter, struct outcome *outcome)
{
	struct pollfd input = { .fd = waiter->fd, .events = POLLIN };
	bool returned = false;

	/* In a run of short writes, n_ring may put off waking the reader for a moment. */
	if (waiter->busy)
		EVENTUALLY((returned = waiter_collect(waiter)) || !poll(&input, 1, 0));
	outcome->awaited = returned || waiter_collect(waiter) ? waiter->result : -EINPROGRESS;
	outcome->awaiting = waiter->busy;
	if (outcome->awaited > 0) {
		outcome->read_len = outcome->awaited;
		memcpy(outcome->read, waiter->data, outcome->read_len);
	}
}

/* Which, not how many: one that is still pending absorbs the next. */
static unsigned int take_signals(void)
{
	return !!signal_take(SIGINT) << SIGINT | !!signal_take(SIGQUIT) << SIGQUIT |
	       !!signal_take(SIGTSTP) << SIGTSTP | !!signal_take(SIGHUP) << SIGHUP;
}

void play(struct player *player, const struct step *step, struct outcome *outcome)
{
	struct pollfd pollfd = { .fd = player->port.fd, .events = ALL_EVENTS };
	long result;

	outcome->read_len = 0;
	outcome->screen_len = 0;
	outcome->status = 0;
	result = act(player, step, outcome);
	outcome->result = result < 0 ? -errno : result;
	if (step->action == READ && result > 0)
		outcome->read_len = result;
	come_to_rest(player);
	collect_awaited(&player->waiter, outcome);
	observe(player, outcome);
	MUST(poll(&pollfd, 1, 0));
	outcome->events = pollfd.revents;
	outcome->signals = take_signals();
}

static struct bytes read_of(const struct outcome *outcome)
{
	return bytes_of(outcome->read, outcome->read_len);
}

static struct bytes screen_of(const struct outcome *outcome)
{
	return bytes_of(outcome->screen, outcome->screen_len);
}

bool outcomes_equal(const struct outcome *a, const struct outcome *b)
{
	return a->result == b->result && a->readable == b->readable && a->events == b->events &&
	       a->awaited == b->awaited && a->signals == b->signals && a->status == b->status &&
	       bytes_equal(read_of(a), read_of(b)) && bytes_equal(screen_of(a), screen_of(b));
}

static void explain_number(const char *what, long got, long want)
{
	if (got != want)
		fprintf(stderr, "# %s: want %ld, got %ld\n", what, want, got);
}

void outcome_explain(const struct outcome *got, const struct outcome *want)
{
	explain_number("result", got->result, want->result);
	explain_number("blocking read", got->awaited, want->awaited);
	explain_number("FIONREAD", got->readable, want->readable);
	explain_number("poll events", got->events, want->events);
	explain_number("signal mask", got->signals, want->signals);
	explain_number("packet status", got->status, want->status);
	bytes_match("read", read_of(got), read_of(want));
	bytes_match("screen", screen_of(got), screen_of(want));
}
