/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What we need of the flip buffers that the tty core does not export. Nothing
 * else looks inside them, and none that a driver filled is written to.
 *
 * If the meaning of a buffer's read, commit or lookahead changed, keys that wait
 * there would act twice or never. If the worker moved to another workqueue
 * than compat.h names, a restart would run it on the old one, which its lock
 * makes harmless. If the buffers ceased to come from kmalloc(), those that
 * nring_flip_put_back() adds would be freed wrongly.
 */
#ifndef NRING_FLIP_H
#define NRING_FLIP_H

#include "../core/chunk.h"

void nring_flip_restart(struct tty_struct *tty);
bool nring_flip_pending(struct tty_struct *tty);
void nring_flip_settle(struct tty_struct *tty);
bool nring_flip_claimed(struct tty_struct *tty);
bool nring_flip_has_margin(struct tty_struct *tty);
bool nring_flip_idle(struct tty_struct *tty);
bool nring_flip_empty(struct tty_struct *tty);
const u8 *nring_flip_front(struct tty_struct *tty);
const u8 *nring_flip_end(struct tty_struct *tty);

/* These need the flip lock, which the worker holds around its callbacks. */
static inline struct tty_buffer *nring_flip_first(struct tty_struct *tty)
{
	return tty->port->buf.head;
}

static inline bool nring_flip_on_last_buffer(struct tty_struct *tty)
{
	return !READ_ONCE(nring_flip_first(tty)->next);
}

/* False for a paste on a virtual console, which takes the flip lock and brings its own bytes. */
static inline bool nring_flip_is_front(struct tty_struct *tty, const u8 *bytes)
{
	return bytes == char_buf_ptr(nring_flip_first(tty), nring_flip_first(tty)->read);
}

/* Whether the input being received was offered to lookahead. */
static inline bool nring_flip_has_offered(struct tty_struct *tty)
{
	return nring_flip_first(tty)->lookahead > nring_flip_first(tty)->read;
}

size_t nring_flip_distance(struct tty_struct *tty, const u8 *from, const u8 *to);
void nring_flip_put_back(struct tty_struct *tty, struct tty_buffer **last, struct nring_chunk span);
bool nring_flip_offered_are(struct tty_struct *tty, const u8 *first, const u8 *last, size_t count);
bool nring_flip_next_offered(struct tty_buffer **buffer, struct nring_chunk *span);

#endif
