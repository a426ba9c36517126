/* SPDX-License-Identifier: GPL-2.0 */
/* Output on its way to the driver. Only send.c and the functions here write it. */
#ifndef NRING_SENDER_H
#define NRING_SENDER_H

#include <linux/workqueue.h>

/* Atomic bits in nring_sender.awaiting_room. */
enum nring_room_waiter {
	NRING_ECHO_HELD,	/* echo, or paced output */
	NRING_SIGIO_OUT,	/* an O_ASYNC writer */
};

/**
 * struct nring_sender - under port->lock, unless a field says otherwise
 * @awaiting_room: who is to hear when the driver has room; atomic
 * @stage: processed output
 * @next: the first byte in it that the driver has not taken
 * @end: the end of those
 * @size: of @stage
 * @parked: held echo waits for a key or a write, whatever room the driver reports
 * @work: sends what was held
 */
struct nring_sender {
	unsigned long awaiting_room;
	u8 *stage;
	u8 *next;
	u8 *end;
	unsigned int size;
	bool parked;
	struct work_struct work;
};

static inline bool nring_sender_staged(const struct nring_sender *sender)
{
	return sender->next != sender->end;
}

/* Nothing may be staged. */
static inline void nring_sender_set_stage(struct nring_sender *sender, u8 *stage, unsigned int size)
{
	sender->stage = stage;
	sender->size = size;
	sender->next = stage;
	sender->end = stage;
}

static inline void nring_sender_park(struct nring_sender *sender)
{
	sender->parked = true;
}

#endif
