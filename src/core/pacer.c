// SPDX-License-Identifier: GPL-2.0
/* The queue of paced output, and its timing. */
#include <linux/bitmap.h>
#include <linux/minmax.h>

#include "pacer.h"

/* A driver that holds output back is asked again after an eighth of the time so far. */
#define BLOCKED_POLL_DIVISOR	8
#define BLOCKED_POLL_MIN_NS	(100ULL * NSEC_PER_USEC)
#define BLOCKED_POLL_MAX_NS	(50ULL * NSEC_PER_MSEC)

static unsigned int slot(unsigned int index)
{
	return index % NRING_PACER_SIZE;
}

static bool is_cr_or_nl(u8 byte)
{
	return byte == '\r' || byte == '\n';
}

/* CR NL is one line's end, if the NL is there already. */
static bool ends_line(const struct nring_pacer *pacer, unsigned int index)
{
	u8 byte = pacer->bytes[slot(index)];

	if (byte == '\r' && index + 1 != pacer->head && pacer->bytes[slot(index + 1)] == '\n')
		return false;
	return is_cr_or_nl(byte);
}

static bool awaits_silence(const struct nring_pacer *pacer, unsigned int index)
{
	return pacer->pace.turnaround_ns && test_bit(slot(index), pacer->starts);
}

bool nring_pacer_has_room(const struct nring_pacer *pacer, bool for_new_write)
{
	const struct nring_pace *pace = &pacer->pace;
	unsigned int used = nring_pacer_used(pacer);
	u64 pauses = used * pace->byte_delay_ns + pacer->line_ends * pace->line_delay_ns;

	/* A turnaround never cuts a write short. */
	if (for_new_write)
		pauses += pacer->writes * pace->turnaround_ns;
	return used < NRING_PACER_SIZE && pauses < NRING_PACER_PAUSES_MAX_NS;
}

/* Returns how many of @bytes are taken. */
size_t nring_pacer_add(struct nring_pacer *pacer, const u8 *bytes, size_t count, bool new_write,
		       u64 now_ns)
{
	size_t taken;

	if (!nring_pacer_used(pacer)) {
		/* So that the driver gets a write in one piece. */
		pacer->head = 0;
		pacer->tail = 0;
		pacer->queued_ns = now_ns;
	}
	for (taken = 0; taken < count && nring_pacer_has_room(pacer, new_write); taken++) {
		__assign_bit(slot(pacer->head), pacer->starts, new_write);
		pacer->bytes[slot(pacer->head++)] = bytes[taken];
		pacer->line_ends += is_cr_or_nl(bytes[taken]);
		pacer->writes += new_write;
		new_write = false;
	}
	return taken;
}

/* Empties the queue. The driver is about to drop @withdrawn bytes as well. */
void nring_pacer_flush(struct nring_pacer *pacer, size_t withdrawn, u64 now_ns)
{
	pacer->tail = pacer->head;
	pacer->line_ends = 0;
	pacer->writes = 0;
	pacer->overdue = 0;
	if (pacer->sending && pacer->left_ns > now_ns)
		pacer->left_ns -= min(pacer->left_ns - now_ns,
				      withdrawn * pacer->pace.character_ns);
}

static u64 pause_ns(const struct nring_pacer *pacer)
{
	if (!pacer->has_sent)
		return 0;
	return pacer->pace.byte_delay_ns + (pacer->ended_line ? pacer->pace.line_delay_ns : 0);
}

/* When input will have been silent for the turnaround. */
static u64 silent_ns(const struct nring_pacer *pacer)
{
	return max(pacer->heard_ns + pacer->pace.turnaround_ns, pacer->hidden_until_ns);
}

/* When the first byte in the queue may go. */
static u64 ready_ns(const struct nring_pacer *pacer)
{
	const struct nring_pace *pace = &pacer->pace;
	u64 pause = pause_ns(pacer), ready, bound;

	if (!pause && !awaits_silence(pacer, pacer->tail))
		return 0;
	if (pacer->sending)
		return NRING_PACER_NEVER;
	if (!awaits_silence(pacer, pacer->tail))
		return pacer->left_ns + pause;

	ready = pacer->left_ns + max(pause, pace->turnaround_ns);
	/* The writes behind one that reached the bound have waited as well. */
	if (pacer->overdue)
		return ready;
	bound = max(pacer->left_ns, pacer->queued_ns) + pace->turnaround_ns +
		NRING_PACER_SILENCE_WAIT_NS +
		NRING_PACER_SILENCE_WAIT_CHARACTERS * pace->character_ns;
	return max(ready, min(silent_ns(pacer), bound));
}

static bool pause_follows(const struct nring_pacer *pacer, unsigned int index)
{
	return pacer->pace.byte_delay_ns || (pacer->pace.line_delay_ns && ends_line(pacer, index));
}

/* Returns how many @bytes may go now. @more is set if they do not end their write. */
size_t nring_pacer_due(const struct nring_pacer *pacer, u64 now_ns, const u8 **bytes, bool *more)
{
	unsigned int end = pacer->tail + 1;

	if (!nring_pacer_used(pacer) || now_ns < ready_ns(pacer))
		return 0;
	while (end != pacer->head && slot(end) && !pause_follows(pacer, end - 1) &&
	       !awaits_silence(pacer, end))
		end++;
	*bytes = pacer->bytes + slot(pacer->tail);
	*more = end != pacer->head && !test_bit(slot(end), pacer->starts);
	return end - pacer->tail;
}

/* The driver has just taken @count due bytes. Returns whether they went without their silence. */
bool nring_pacer_sent(struct nring_pacer *pacer, size_t count, u64 now_ns)
{
	bool timed_out = awaits_silence(pacer, pacer->tail) && now_ns < silent_ns(pacer);
	u64 begins_ns = now_ns + pacer->pace.start_delay_ns;

	if (timed_out && !pacer->overdue)
		pacer->overdue = nring_pacer_used(pacer);
	pacer->overdue -= min_t(size_t, pacer->overdue, count);
	pacer->left_ns = max(pacer->left_ns, begins_ns) + count * pacer->pace.character_ns;
	pacer->has_sent = true;
	pacer->sending = true;
	pacer->blocked_ns = 0;
	pacer->ended_line = ends_line(pacer, pacer->tail + count - 1);
	for (; count; count--, pacer->tail++) {
		pacer->line_ends -= is_cr_or_nl(pacer->bytes[slot(pacer->tail)]);
		pacer->writes -= test_bit(slot(pacer->tail), pacer->starts);
	}
	return timed_out;
}

/*
 * By the line's speed all should have left the port, but flow control may have
 * held it. Returns true if only the hardware could still have any.
 */
bool nring_pacer_ask_driver(struct nring_pacer *pacer, bool driver_holds_some, u64 now_ns)
{
	if (driver_holds_some) {
		pacer->blocked_ns = pacer->blocked_ns ?: now_ns;
		pacer->left_ns = now_ns + clamp((now_ns - pacer->blocked_ns) / BLOCKED_POLL_DIVISOR,
						BLOCKED_POLL_MIN_NS, BLOCKED_POLL_MAX_NS);
		return false;
	}
	if (!pacer->blocked_ns)
		return true;
	/* The last byte may only just have begun. */
	pacer->blocked_ns = 0;
	pacer->left_ns = now_ns + pacer->pace.start_delay_ns + pacer->pace.character_ns;
	return false;
}

/* All that was sent has left the port. */
void nring_pacer_left(struct nring_pacer *pacer, u64 now_ns)
{
	pacer->sending = false;
	pacer->left_ns = now_ns;
}

void nring_pacer_heard(struct nring_pacer *pacer, u64 heard_ns, u64 hidden_until_ns)
{
	/* Later input answers whether there was more. */
	if (heard_ns > pacer->heard_ns) {
		pacer->heard_ns = heard_ns;
		pacer->hidden_until_ns = hidden_until_ns;
	} else {
		pacer->hidden_until_ns = max(pacer->hidden_until_ns, hidden_until_ns);
	}
}

/* When there is next something to do, other than sending what is due already. */
u64 nring_pacer_next_ns(const struct nring_pacer *pacer, u64 now_ns)
{
	u64 next_ns;

	if (pacer->sending)
		return pacer->left_ns;
	next_ns = nring_pacer_used(pacer) ? ready_ns(pacer) : pacer->left_ns + pause_ns(pacer);
	return next_ns > now_ns ? next_ns : NRING_PACER_NEVER;
}

/* For a caller that has sent all it could: whether some of what is due is left. */
bool nring_pacer_refused(const struct nring_pacer *pacer, u64 now_ns)
{
	return nring_pacer_used(pacer) && now_ns >= ready_ns(pacer);
}

/* Whether nothing is queued and no pause is owed, so that all this can be forgotten. */
bool nring_pacer_idle(const struct nring_pacer *pacer, u64 now_ns)
{
	u64 pause = pause_ns(pacer);

	return !nring_pacer_used(pacer) &&
	       (!pause || (!pacer->sending && now_ns >= pacer->left_ns + pause));
}
