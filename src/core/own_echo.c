// SPDX-License-Identifier: GPL-2.0
/* Matching input against what was sent, and giving up on what is late. */
#include "own_echo.h"

/* Stops awaiting the oldest @count bytes. */
static void forget(struct nring_own_echo *own, size_t count)
{
	unsigned int passed = 0;

	nring_ring_release(&own->sent, count);
	while (passed < own->stamps &&
	       !nring_ring_before(own->sent.read_tail, own->stamp[passed].end))
		passed++;
	own->stamps -= passed;
	if (passed)
		memmove(own->stamp, own->stamp + passed, own->stamps * sizeof(own->stamp[0]));
}

static void expire(struct nring_own_echo *own, u64 now_ns)
{
	while (own->stamps &&
	       now_ns >= max(own->stamp[0].ns, own->heard_ns) + NRING_OWN_ECHO_TIMEOUT_NS) {
		size_t count = own->stamp[0].end - own->sent.read_tail;

		own->counters->own_echo_missing += count;
		forget(own, count);
	}
	if (now_ns >= max(own->flow_ns, own->heard_ns) + NRING_OWN_ECHO_TIMEOUT_NS) {
		own->counters->own_echo_missing += own->flow_chars;
		own->flow_chars = 0;
	}
}

/* The driver has taken @count bytes, for which there must be room. */
void nring_own_echo_expect(struct nring_own_echo *own, const u8 *bytes, size_t count)
{
	nring_ring_append(&own->sent, bytes, count);
}

void nring_own_echo_expect_flow(struct nring_own_echo *own, u8 byte, u64 now_ns)
{
	expire(own, now_ns);
	if (own->flow_chars == NRING_OWN_ECHO_FLOW_CHARS) {
		own->counters->own_echo_missing++;
		own->flow_chars--;
	}
	own->flow_char[own->flow_chars++] = byte;
	own->flow_ns = now_ns;
}

static unsigned long sent_end(const struct nring_own_echo *own, size_t unsent)
{
	return own->sent.head - min(unsent, nring_ring_used(&own->sent));
}

/* The driver still holds @unsent bytes. The clock runs for those before them. */
void nring_own_echo_tick(struct nring_own_echo *own, size_t unsent, u64 now_ns)
{
	struct nring_stamp last = { own->sent.read_tail };
	unsigned long end = sent_end(own, unsent);

	if (own->stamps)
		last = own->stamp[own->stamps - 1];
	if (nring_ring_before(last.end, end) && own->stamps < NRING_OWN_ECHO_STAMPS &&
	    (!own->stamps || now_ns >= last.ns + NRING_OWN_ECHO_TICK_NS))
		own->stamp[own->stamps++] = (struct nring_stamp){ end, now_ns };
	expire(own, now_ns);
}

/* The driver is about to drop the @unsent bytes that it holds. */
void nring_own_echo_withdraw(struct nring_own_echo *own, size_t unsent)
{
	own->sent.head = sent_end(own, unsent);
	while (own->stamps && nring_ring_before(own->sent.head, own->stamp[own->stamps - 1].end))
		own->stamps--;
}

/* Input was lost unseen, perhaps the echo of all but the @unsent bytes that the driver holds. */
void nring_own_echo_give_up(struct nring_own_echo *own, size_t unsent)
{
	size_t count = sent_end(own, unsent) - own->sent.read_tail;

	own->counters->own_echo_missing += count + own->flow_chars;
	own->flow_chars = 0;
	forget(own, count);
}

static bool hear(struct nring_own_echo *own, u8 byte)
{
	u8 *flow_char = memchr(own->flow_char, byte, own->flow_chars);

	if (nring_ring_used(&own->sent) && *nring_ring_at(&own->sent, own->sent.read_tail) == byte)
		forget(own, 1);
	else if (flow_char)
		*flow_char = own->flow_char[--own->flow_chars];
	else
		return false;
	return true;
}

/**
 * nring_own_echo_match() - tell our echo from other input
 * @own: what is awaited
 * @chunk: input that is seen for the first time. It learns how much after the
 *	echo is foreign; anything beyond that needs another call.
 *
 * Return: how many bytes at the front of @chunk are echo, for the caller to drop.
 */
size_t nring_own_echo_match(struct nring_own_echo *own, struct nring_chunk *chunk)
{
	size_t count;

	expire(own, chunk->now_ns);
	chunk->foreign_end = chunk->bytes + chunk->count;
	for (count = 0; count < chunk->count && nring_own_echo_awaited(own); count++) {
		u8 flag = chunk->flags ? chunk->flags[count] : TTY_NORMAL;
		u8 byte = chunk->bytes[count];
		bool is_byte = flag != TTY_OVERRUN && (flag != TTY_BREAK || byte);

		if (is_byte && flag != TTY_PARITY && flag != TTY_FRAME && hear(own, byte))
			continue;
		if (is_byte && nring_ring_used(&own->sent)) {
			own->counters->collisions++;
			forget(own, nring_ring_used(&own->sent));
		}
		/* A break may be our own, as on LIN, and XOFF comes in the midst of input. */
		if (nring_own_echo_awaited(own))
			chunk->foreign_end = chunk->bytes + count + 1;
		break;
	}
	if (count)
		own->heard_ns = chunk->now_ns;
	own->counters->own_echo_dropped += count;
	return count;
}
