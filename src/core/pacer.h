/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Output that waits for a turnaround or for a delay, and when each byte of it
 * may go. The caller tells the time. All of it belongs to the producer.
 */
#ifndef NRING_PACER_H
#define NRING_PACER_H

#include <linux/limits.h>
#include <linux/time64.h>
#include <linux/types.h>

/* What a UART takes in one write. */
#define NRING_PACER_SIZE		4096U
/* No more is taken once the pauses in the queue come to this, or close() would take long. */
#define NRING_PACER_PAUSES_MAX_NS		(10ULL * NSEC_PER_SEC)
/* Beyond its turnaround, a write waits this long for a silence, and for a longest Modbus frame. */
#define NRING_PACER_SILENCE_WAIT_NS		NSEC_PER_SEC
#define NRING_PACER_SILENCE_WAIT_CHARACTERS	256
#define NRING_PACER_NEVER		U64_MAX

/**
 * struct nring_pace - the settings and the line; the caller may change them at any time
 * @turnaround_ns: the silence before each write
 * @byte_delay_ns: the pause after each byte
 * @line_delay_ns: the further pause after each line
 * @character_ns: a byte's time on the wire, or 0 if there is no wire
 * @start_delay_ns: how long an idle port may take to begin sending
 */
struct nring_pace {
	u64 turnaround_ns;
	u64 byte_delay_ns;
	u64 line_delay_ns;
	u64 character_ns;
	u64 start_delay_ns;
};

/**
 * struct nring_pacer - starts zeroed
 * @pace: the delays and the line's speed
 * @head: where the next byte goes; masked at use
 * @tail: the next byte to send; likewise
 * @line_ends: how many of the queued bytes are CR or NL
 * @writes: how many of them are marked in @starts
 * @overdue: how many were queued when a wait for silence last reached its bound
 * @queued_ns: when the queue last ceased to be empty
 * @has_sent: a byte has been sent, so a pause is owed
 * @ended_line: the last one sent ended a line
 * @sending: it is not yet known to have left the port
 * @blocked_ns: since when the driver has held it for longer than it should, or 0
 * @left_ns: when it left or, while @sending, when to ask whether it has
 * @heard_ns: when the last byte of input ended
 * @hidden_until_ns: until when more input may be on its way unseen
 * @starts: marks the first byte of each write
 * @bytes: the queue
 */
struct nring_pacer {
	struct nring_pace pace;
	unsigned int head;
	unsigned int tail;
	unsigned int line_ends;
	unsigned int writes;
	unsigned int overdue;
	u64 queued_ns;
	bool has_sent;
	bool ended_line;
	bool sending;
	u64 blocked_ns;
	u64 left_ns;
	u64 heard_ns;
	u64 hidden_until_ns;
	DECLARE_BITMAP(starts, NRING_PACER_SIZE);
	u8 bytes[NRING_PACER_SIZE];
};

static inline unsigned int nring_pacer_used(const struct nring_pacer *pacer)
{
	return pacer->head - pacer->tail;
}

bool nring_pacer_has_room(const struct nring_pacer *pacer, bool for_new_write);
size_t nring_pacer_add(struct nring_pacer *pacer, const u8 *bytes, size_t count, bool new_write,
		       u64 now_ns);
void nring_pacer_flush(struct nring_pacer *pacer, size_t withdrawn, u64 now_ns);

size_t nring_pacer_due(const struct nring_pacer *pacer, u64 now_ns, const u8 **bytes, bool *more);
bool nring_pacer_sent(struct nring_pacer *pacer, size_t count, u64 now_ns);
bool nring_pacer_ask_driver(struct nring_pacer *pacer, bool driver_holds_some, u64 now_ns);
void nring_pacer_left(struct nring_pacer *pacer, u64 now_ns);
void nring_pacer_heard(struct nring_pacer *pacer, u64 heard_ns, u64 hidden_until_ns);

u64 nring_pacer_next_ns(const struct nring_pacer *pacer, u64 now_ns);
bool nring_pacer_refused(const struct nring_pacer *pacer, u64 now_ns);
bool nring_pacer_idle(const struct nring_pacer *pacer, u64 now_ns);

#endif
