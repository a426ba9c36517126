// SPDX-License-Identifier: GPL-2.0
/* Turning what a port does into events for its watchers, with passwords left out. */
#include <linux/rculist.h>

#include "../core/modes.h"
#include "../ttycore/kind.h"
#include "tap.h"
#include "watcher.h"

/* No event, but the end of what one N_RING_EVENT_WITHHELD stands for. */
#define SECRET_ENDS	U32_MAX

static_assert(N_RING_RX_BREAK == TTY_BREAK && N_RING_RX_FRAMING == TTY_FRAME &&
	      N_RING_RX_PARITY == TTY_PARITY && N_RING_RX_OVERRUN == TTY_OVERRUN);

static bool watches(const struct nring_watcher *watcher, struct tty_struct *tty)
{
	return !strcmp(watcher->name, tty->name) && watcher->devpts == nring_devpts_of(tty);
}

/* An event for each key would give away a password's length and rhythm. */
static void tell(struct nring_watcher *watcher, const struct n_ring_event *event, const u8 *bytes)
{
	spin_lock(&watcher->lock);
	if (event->type == SECRET_ENDS)
		watcher->withholding = false;
	else if (event->type != N_RING_EVENT_WITHHELD)
		nring_watcher_put(watcher, event, bytes);
	else if (!watcher->withholding)
		watcher->withholding = nring_watcher_put(watcher, event, NULL);
	spin_unlock(&watcher->lock);
}

/* Gives @event its time if it has none, so the pieces of one call share theirs. */
static void tell_all(struct tty_struct *tty, struct n_ring_event *event, const u8 *bytes)
{
	struct nring_watcher *watcher;

	rcu_read_lock();
	list_for_each_entry_rcu(watcher, &nring_watchers, link) {
		if (!watches(watcher, tty))
			continue;
		if (!event->time_ns)
			event->time_ns = ktime_get_real_ns();
		tell(watcher, event, bytes);
	}
	rcu_read_unlock();
}

void nring_tap_note(struct tty_struct *tty, u32 type, u32 value, u32 extra)
{
	tell_all(tty, &(struct n_ring_event){ .type = type, .value = value, .extra = extra }, NULL);
}

/* Whether input to @tty may be a password. */
static bool takes_secrets(struct tty_struct *tty)
{
	/* A racing change may come before or after this input. */
	struct ktermios termios = { .c_lflag = data_race(tty->termios.c_lflag) };

	return nring_modes_secret(&termios);
}

/* What a master writes, its slave takes for typing. */
bool nring_tap_writes_secrets(struct tty_struct *tty)
{
	return nring_is_pty_master(tty) && takes_secrets(tty->link);
}

static bool withheld(struct tty_struct *tty, bool secret)
{
	nring_tap_note(tty, secret ? N_RING_EVENT_WITHHELD : SECRET_ENDS, 0, 0);
	return secret;
}

void nring_tap_input(struct tty_struct *tty, const u8 *bytes, const u8 *flags, size_t count,
		     bool was_secret)
{
	struct n_ring_event event = { .type = N_RING_EVENT_RX };
	const u8 *other;

	if (!count || withheld(tty, was_secret || takes_secrets(tty)))
		return;
	for (; count; count -= event.length, bytes += event.length) {
		event.length = min_t(size_t, count, N_RING_EVENT_BYTES_MAX);
		if (flags) {
			event.value = *flags;
			other = memchr_inv(flags, *flags, event.length);
			if (other)
				event.length = other - flags;
			flags += event.length;
		}
		tell_all(tty, &event, bytes);
	}
}

void nring_tap_output(struct tty_struct *tty, const u8 *bytes, size_t count, bool more,
		      bool was_secret)
{
	struct n_ring_event event = { .type = N_RING_EVENT_TX };

	if (nring_is_pty_master(tty) && withheld(tty, was_secret || nring_tap_writes_secrets(tty)))
		return;
	for (; count; count -= event.length, bytes += event.length) {
		event.length = min_t(size_t, count, N_RING_EVENT_BYTES_MAX);
		event.value = more || event.length < count;
		tell_all(tty, &event, bytes);
	}
}

/* Needs termios_rwsem, unless the discipline is being opened. Then @old is NULL. */
void nring_tap_termios(struct tty_struct *tty, const struct ktermios *old)
{
	const struct ktermios *termios = &tty->termios;

	if (!old || tty_termios_hw_change(termios, old))
		nring_tap_note(tty, old ? N_RING_EVENT_FORMAT : N_RING_EVENT_OPEN,
			       tty_termios_baud_rate(termios), termios->c_cflag);
	if (old && nring_modes_secret(termios))
		return;
	nring_tap_note(tty, SECRET_ENDS, 0, 0);
	if (nring_is_pty(tty) && !nring_is_pty_master(tty))
		nring_tap_note(tty->link, SECRET_ENDS, 0, 0);
}
