// SPDX-License-Identifier: GPL-2.0
/* The operations that a paced tty has in place of its driver's. */
#include <linux/serial.h>

#include "../../ttycore/driver.h"
#include "../../ttycore/files.h"
#include "../../ttycore/tables.h"
#include "drain.h"
#include "pacing.h"

static unsigned int paced_chars_in_buffer(struct tty_struct *tty)
{
	struct tty_ldisc *ldisc = tty_ldisc_ref(tty);
	unsigned int count = 0;

	/* The discipline may have changed since our caller found us. */
	if (ldisc && READ_ONCE(tty->ops)->chars_in_buffer == paced_chars_in_buffer) {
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
	return READ_ONCE(pacing->idle) || READ_ONCE(tty->flow.tco_stopped) ||
	       test_bit(TTY_OTHER_CLOSED, &tty->flags) || test_bit(TTY_HUPPING, &tty->flags);
}

/*
 * Waits for the queue and for the pause after it, which the next open would not
 * know of. A signal ends that, and so does standing still for the closing wait.
 */
void nring_drain_wait(struct nring_port *port)
{
	struct nring_pacing *pacing = nring_pacing_of(port);
	struct tty_struct *tty = port->tty;
	unsigned int limit = tty->port->closing_wait, queued;
	long left;

	if (!pacing || limit == ASYNC_CLOSING_WAIT_NONE)
		return;
	do {
		queued = READ_ONCE(pacing->queued);
		left = wait_event_interruptible_timeout(tty->write_wait, wait_is_over(pacing, tty),
							limit ? limit : MAX_SCHEDULE_TIMEOUT);
	} while (!left && READ_ONCE(pacing->queued) < queued);
}

/* The tty lock keeps the discipline. A pty's driver would not wait at all. */
static void paced_close(struct tty_struct *tty, struct file *file)
{
	struct nring_port *port = tty->disc_data;

	if (!tty_hung_up_p(file) && nring_files_live(tty) <= 1) {
		nring_drain_wait(port);
		nring_pacing_close(port->pacing);
	}
	tty->driver->ops->close(tty, file);
}

const struct tty_operations *nring_drain_operations(struct tty_struct *tty)
{
	struct tty_operations operations = *tty->driver->ops;

	operations.chars_in_buffer = paced_chars_in_buffer;
	if (operations.close)
		operations.close = paced_close;
	return nring_table_keep(&operations, sizeof(operations));
}

void nring_drain_begin(struct tty_struct *tty, const struct tty_operations *operations)
{
	/* Whoever finds these operations finds the table filled in. */
	smp_store_release(&tty->ops, operations);
}

void nring_drain_end(struct tty_struct *tty)
{
	if (tty->ops->chars_in_buffer == paced_chars_in_buffer)
		WRITE_ONCE(tty->ops, tty->driver->ops);
}
