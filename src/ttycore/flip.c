// SPDX-License-Identifier: GPL-2.0
/* Reading the flip buffers' state, and starting or awaiting their worker. */
#include <linux/delay.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>
#include <linux/uaccess.h>

#include "flip.h"
#include "kind.h"

#define SETTLE_POLL_US	20
/* With its flags, a page. The tty core would keep a small buffer for reuse. */
#define PUT_BACK_SIZE	1792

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

/* A paste keeps the worker out until there is room, which may be for our caller to make. */
static noinline void settle_unless_pasting(struct tty_struct *tty)
{
	while (work_busy(&tty->port->buf.work) && !nring_flip_claimed(tty))
		usleep_range(SETTLE_POLL_US, 2 * SETTLE_POLL_US);
}

/* Waits for input that is on its way. The caller holds no lock that receiving takes. */
void nring_flip_settle(struct tty_struct *tty)
{
	if (nring_is_vt(tty)) {
		settle_unless_pasting(tty);
		return;
	}
	/* The run that we waited for may have queued another. */
	if (flush_work(&tty->port->buf.work))
		flush_work(&tty->port->buf.work);
}

/* Whether a flush, TIOCSTI or a paste has or wants the flip lock. It may be the caller. */
bool nring_flip_claimed(struct tty_struct *tty)
{
	return atomic_read(&tty->port->buf.priority);
}

/* Whether the flip buffers are less than a quarter full. */
bool nring_flip_has_margin(struct tty_struct *tty)
{
	return tty_buffer_space_avail(tty->port) > tty->port->buf.mem_limit / 4 * 3;
}

/* For a pty, whose driver adds input under the port's lock: whether all of it was received. */
bool nring_flip_idle(struct tty_struct *tty)
{
	struct tty_port *port = tty->port;
	struct tty_buffer *last;
	bool idle;

	/* The last buffer is not freed while it is the last. */
	spin_lock_irq(&port->lock);
	last = port->buf.tail;
	/* The worker moves these on only after we have received what it passes. */
	idle = data_race(READ_ONCE(port->buf.head) == last &&
			 READ_ONCE(last->read) == last->commit);
	spin_unlock_irq(&port->lock);
	return idle;
}

/* Adds an empty buffer after @last, or else at the front. The worker frees it like any other. */
static struct tty_buffer *insert_buffer(struct tty_bufhead *buffers, struct tty_buffer *last)
{
	struct tty_buffer *buffer = kzalloc(struct_size(buffer, data, 2 * PUT_BACK_SIZE),
					    GFP_KERNEL | __GFP_NOWARN);

	if (!buffer)
		return NULL;
	buffer->size = PUT_BACK_SIZE;
	nring_compat_give_flags(buffer);
	atomic_add(PUT_BACK_SIZE, &buffers->mem_used);
	buffer->next = last ? last->next : buffers->head;
	if (last)
		last->next = buffer;
	else
		WRITE_ONCE(buffers->head, buffer);
	return buffer;
}

/*
 * Puts @span ahead of all that the driver has added, and behind what earlier calls
 * with @last have, which starts as NULL. A driver only ever touches the other end.
 */
void nring_flip_put_back(struct tty_struct *tty, struct tty_buffer **last, struct nring_chunk span)
{
	while (span.count) {
		struct tty_buffer *buffer = *last;
		size_t count;

		if (!buffer || buffer->used == PUT_BACK_SIZE)
			buffer = insert_buffer(&tty->port->buf, buffer);
		if (!buffer)
			return;
		count = min_t(size_t, span.count, PUT_BACK_SIZE - buffer->used);
		memcpy(char_buf_ptr(buffer, buffer->used), span.bytes, count);
		if (span.flags)
			memcpy(flag_buf_ptr(buffer, buffer->used), span.flags, count);
		buffer->used += count;
		buffer->commit = buffer->used;
		/* Later buffers may be marked as offered, and those must be the oldest. */
		buffer->lookahead = buffer->used;
		nring_chunk_advance(&span, count);
		*last = buffer;
	}
}

/* True only if all input so far has been received. Far cheaper than waiting for the worker. */
bool nring_flip_empty(struct tty_struct *tty)
{
	struct tty_bufhead *buffers = &tty->port->buf;
	bool empty;

	if (!mutex_trylock(&buffers->lock))
		return false;
	/* Pairs with the release in __tty_buffer_request_room(), as in the worker. */
	empty = !smp_load_acquire(&buffers->head->next) &&
		READ_ONCE(buffers->head->commit) == buffers->head->read;
	mutex_unlock(&buffers->lock);
	return empty;
}

/* The address of the next byte to be received, only to be compared. NULL if the lock is taken. */
const u8 *nring_flip_front(struct tty_struct *tty)
{
	struct tty_bufhead *buffers = &tty->port->buf;
	const u8 *front;

	if (!mutex_trylock(&buffers->lock))
		return NULL;
	front = char_buf_ptr(buffers->head, buffers->head->read);
	mutex_unlock(&buffers->lock);
	return front;
}

/*
 * The address after the last byte that the driver has handed over, only to be
 * compared. For any context. NULL if the driver moved to a new buffer meanwhile.
 */
const u8 *nring_flip_end(struct tty_struct *tty)
{
	struct tty_buffer *tail = READ_ONCE(tty->port->buf.tail);
	typeof(tail->commit) commit;

	/* With no lock, another CPU may replace and free it under us. */
	if (copy_from_kernel_nofault(&commit, &tail->commit, sizeof(commit)))
		return NULL;
	/* Pairs with the driver adding a buffer: if it is the tail still, it was not freed. */
	smp_rmb();
	return READ_ONCE(tty->port->buf.tail) == tail ? char_buf_ptr(tail, commit) : NULL;
}

/* How many bytes lie from @from, in the first buffer, to @to. 0 if @to is not ahead. */
size_t nring_flip_distance(struct tty_struct *tty, const u8 *from, const u8 *to)
{
	struct tty_buffer *buffer = nring_flip_first(tty), *next;
	size_t distance = 0;

	for (;; buffer = next, from = char_buf_ptr(buffer, 0)) {
		const u8 *end;

		/* Pairs with the release in __tty_buffer_request_room(). */
		next = smp_load_acquire(&buffer->next);
		end = char_buf_ptr(buffer, READ_ONCE(buffer->commit));
		if (to >= from && to <= end)
			return distance + (to - from);
		if (!next)
			return 0;
		distance += end - from;
	}
}

/* True only if the offered bytes are just these. Far cheaper than stepping through them. */
bool nring_flip_offered_are(struct tty_struct *tty, const u8 *first, const u8 *last, size_t count)
{
	struct tty_buffer *buffer = nring_flip_first(tty), *next;

	if (!nring_flip_is_front(tty, first))
		return false;
	for (;; buffer = next) {
		/* Pairs with the release in __tty_buffer_request_room(). */
		next = smp_load_acquire(&buffer->next);
		if (buffer->lookahead <= buffer->read)
			return false;
		count -= buffer->lookahead - buffer->read;
		if (!next || (!next->lookahead && READ_ONCE(next->commit)))
			return !count && last == char_buf_ptr(buffer, buffer->lookahead - 1);
	}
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
			*span = (struct nring_chunk){
				.bytes = char_buf_ptr(this, this->read),
				.count = this->lookahead - this->read,
			};
			if (nring_compat_has_flags(this))
				span->flags = (const u8 *)flag_buf_ptr(this, this->read);
			return true;
		}
		if (READ_ONCE(this->commit) != this->read)
			break;
	}
	return false;
}
