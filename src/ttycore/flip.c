// SPDX-License-Identifier: GPL-2.0
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "flip.h"

/* The worker stops when we take nothing, and only new input or this starts it again. */
void nring_flip_restart(struct tty_struct *tty)
{
	queue_work(nring_compat_flip_wq(tty->port), &tty->port->buf.work);
}

/* The worker has input to bring, and has not yet had the CPU. */
bool nring_flip_pending(struct tty_struct *tty)
{
	return work_pending(&tty->port->buf.work);
}

/* Waits for input that is on its way. The caller holds no lock that receiving takes. */
void nring_flip_settle(struct tty_struct *tty)
{
	/* The run that we waited for may have queued another. */
	if (flush_work(&tty->port->buf.work))
		flush_work(&tty->port->buf.work);
}

/* False only if the caller is sure not to be inside tty_ldisc_flush(). */
bool nring_flip_maybe_locked(struct tty_struct *tty)
{
	return atomic_read(&tty->port->buf.priority);
}

bool nring_flip_crowded(struct tty_struct *tty)
{
	return tty_buffer_space_avail(tty->port) < tty->port->buf.mem_limit / 4 * 3;
}

/*
 * Steps through the unreceived bytes that the tty core has marked as offered
 * to lookahead. They are always the oldest. Start with nring_flip_first().
 */
bool nring_flip_next_offered(struct tty_buffer **buffer, struct nring_chunk *span)
{
	while (*buffer) {
		struct tty_buffer *this = *buffer;

		/* Pairs with the release in __tty_buffer_request_room(). */
		*buffer = smp_load_acquire(&this->next);
		if (this->lookahead > this->read) {
			span->bytes = char_buf_ptr(this, this->read);
			span->flags = nring_compat_has_flags(this) ?
				      (const u8 *)flag_buf_ptr(this, this->read) : NULL;
			span->count = this->lookahead - this->read;
			return true;
		}
		if (READ_ONCE(this->commit) != this->read)
			break;
	}
	return false;
}
