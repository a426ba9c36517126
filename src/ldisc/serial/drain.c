// SPDX-License-Identifier: GPL-2.0
/* The operations that a paced tty has in place of its driver's. */
#include <linux/serial.h>

#include "../../ttycore/driver.h"
#include "../../ttycore/files.h"
#include "../../ttycore/tables.h"
#include "drain.h"
#include "pacing.h"

/* A hangup waits for the tty lock, which a closer holds, and so cannot wake it. */
#define HANGUP_POLL	(HZ / 50)

static unsigned int paced_chars_in_buffer(struct tty_struct *tty)
{
	struct tty_ldisc *ldisc = tty_ldisc_ref(tty);
	unsigned int count = 0;

	/* The discipline may have changed by now. A closing driver will be given no more. */
	if (ldisc && !READ_ONCE(tty->closing) &&
	    READ_ONCE(tty->ops)->chars_in_buffer == paced_chars_in_buffer) {
		struct nring_pacing *pacing = nring_pacing_of(tty->disc_data);

		/* Pairs with nring_pacing_schedule(). */
		count = pacing ? smp_load_acquire(&pacing->queued) : 0;
	}
	count += nring_driver_unsent(tty);
	if (ldisc)
		tty_ldisc_deref(ldisc);
	return count;
}

static bool wait_is_over(struct nring_pacing *pacing, struct tty_struct *tty)
{
	/* Whether a pty's far end ever reads is up to any user, and n_tty would not wait. */
	if (nring_is_pty(tty) &&
	    (READ_ONCE(pacing->refused) || test_bit(TTY_OTHER_CLOSED, &tty->flags)))
		return true;
	return READ_ONCE(pacing->idle) || READ_ONCE(tty->flow.tco_stopped) ||
	       test_bit(TTY_HUPPING, &tty->flags);
}

/*
 * Waits for the queue and for the pause after it, which the next open would not
 * know of. A signal or a hangup ends that. So does the closing wait, which on a
 * serial port starts again with each byte that goes. Returns whether that ran out.
 */
bool nring_drain_wait(struct nring_port *port)
{
	struct nring_pacing *pacing = nring_pacing_of(port);
	struct tty_struct *tty = port->tty;
	unsigned int limit = tty->port->closing_wait, least = UINT_MAX;
	unsigned long since = jiffies;

	/* A task that a signal has killed has taken that signal already. */
	if (!pacing || limit == ASYNC_CLOSING_WAIT_NONE || (current->flags & PF_SIGNALED))
		return false;
	while (!wait_event_interruptible_timeout(tty->write_wait, wait_is_over(pacing, tty),
						 HANGUP_POLL)) {
		unsigned int queued = READ_ONCE(pacing->queued);

		if (queued < least && !nring_is_pty(tty))
			since = jiffies;
		least = min(least, queued);
		if (work_busy(&tty->hangup_work))
			break;
		if (limit && time_after(jiffies, since + limit))
			return true;
	}
	return false;
}

static bool is_last_close(struct tty_struct *tty, struct file *file)
{
	/* An opener that waits for carrier has a file, but is not in the port's count. */
	return !tty_hung_up_p(file) &&
	       (nring_files_live(tty) <= 1 || READ_ONCE(tty->port->count) == 1);
}

/* The tty lock keeps the discipline. A pty's driver would not wait, and shuts nothing down. */
static void paced_close(struct tty_struct *tty, struct file *file)
{
	struct nring_port *port = tty->disc_data;

	if (is_last_close(tty, file)) {
		bool timed_out = nring_drain_wait(port);

		if (!nring_is_pty(tty)) {
			nring_pacing_close(port->pacing);
			/* Or the driver would wait as long again for what it holds. */
			if (timed_out)
				tty_driver_flush_buffer(tty);
		}
	}
	tty->driver->ops->close(tty, file);
}

static const struct tty_operations *keep_with_ours(struct tty_operations operations)
{
	operations.chars_in_buffer = paced_chars_in_buffer;
	if (operations.close)
		operations.close = paced_close;
	return nring_table_keep(&operations, sizeof(operations));
}

const struct tty_operations *nring_drain_operations(struct tty_struct *tty)
{
	return keep_with_ours(*tty->driver->ops);
}

void nring_drain_begin(struct tty_struct *tty, const struct tty_operations *operations)
{
	/* Pairs with the tty core's dependent loads through tty->ops: the table is filled in. */
	smp_store_release(&tty->ops, operations);
}

void nring_drain_end(struct tty_struct *tty)
{
	if (tty->ops->chars_in_buffer != paced_chars_in_buffer)
		return;
	WRITE_ONCE(tty->ops, tty->driver->ops);
	/* tcdrain() holds no reference to the discipline, and may be waiting for the queue. */
	wake_up_interruptible(&tty->write_wait);
}
