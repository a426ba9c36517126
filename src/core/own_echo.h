/* SPDX-License-Identifier: GPL-2.0 */
/*
 * On a two-wire bus a port receives all that it sends. This remembers what was
 * sent, and tells its echo from other input. All of it belongs to the producer.
 */
#ifndef NRING_OWN_ECHO_H
#define NRING_OWN_ECHO_H

#include <linux/time64.h>

#include "chunk.h"
#include "ring.h"

/* Output waits while this much has not come back. */
#define NRING_OWN_ECHO_SIZE		16384
/* How often the caller reports what the driver still holds. */
#define NRING_OWN_ECHO_TICK_NS		(50 * NSEC_PER_MSEC)
/* Half a second, and some slack for the echo that takes just that. */
#define NRING_OWN_ECHO_TIMEOUT_NS	(550 * NSEC_PER_MSEC)
#define NRING_OWN_ECHO_STAMPS		16
#define NRING_OWN_ECHO_FLOW_CHARS	4

/* The bytes before @end had left the driver by @ns. */
struct nring_stamp {
	unsigned long end;
	u64 ns;
};

/**
 * struct nring_own_echo - the bytes that are awaited
 * @sent: in order; it has no marks
 * @counters: the terminal's
 * @heard_ns: when the last of them came back; the next may take as long again
 * @stamp: oldest first, and all within @sent
 * @stamps: how many are in use
 * @flow_char: XON and XOFF, which overtake other output
 * @flow_chars: how many are in use
 * @flow_ns: when the last of them was sent
 */
struct nring_own_echo {
	struct nring_ring sent;
	struct n_ring_counters *counters;
	u64 heard_ns;
	struct nring_stamp stamp[NRING_OWN_ECHO_STAMPS];
	unsigned int stamps;
	u8 flow_char[NRING_OWN_ECHO_FLOW_CHARS];
	unsigned int flow_chars;
	u64 flow_ns;
};

static inline size_t nring_own_echo_room(const struct nring_own_echo *own)
{
	return nring_ring_free(&own->sent);
}

static inline bool nring_own_echo_awaited(const struct nring_own_echo *own)
{
	return nring_ring_used(&own->sent) || own->flow_chars;
}

void nring_own_echo_expect(struct nring_own_echo *own, const u8 *bytes, size_t count);
void nring_own_echo_expect_flow(struct nring_own_echo *own, u8 byte, u64 now_ns);
void nring_own_echo_tick(struct nring_own_echo *own, size_t unsent, u64 now_ns);
void nring_own_echo_withdraw(struct nring_own_echo *own, size_t unsent);
void nring_own_echo_give_up(struct nring_own_echo *own, size_t unsent);
size_t nring_own_echo_match(struct nring_own_echo *own, struct nring_chunk *chunk);

#endif
