// SPDX-License-Identifier: GPL-2.0
/* Queueing echo. */
#include "echo.h"
#include "modes.h"

#define TO_RUB_MAX	0x40000000U

static void put_op(struct nring_echo *echo, u8 op)
{
	nring_ring_mark(&echo->queue, echo->queue.head);
	nring_ring_put(&echo->queue, op);
}

/* Moves the count of columns to rub out into the queue, if @more entries fit after it. */
static noinline bool queue_rub_outs(struct nring_echo *echo, size_t more)
{
	if (nring_ring_free(&echo->queue) < hweight32(echo->to_rub) + more)
		return false;

	for (; echo->to_rub; echo->to_rub &= echo->to_rub - 1)
		put_op(echo, NRING_ECHO_RUB_OUT + __ffs(echo->to_rub));
	return true;
}

/* Readies the queue for @count entries, leaving enough over to finish a character. */
static __always_inline bool reserve(struct nring_echo *echo, size_t count)
{
	size_t needed = count + NRING_UTF8_MAX - 1;

	if (unlikely(echo->to_rub))
		return queue_rub_outs(echo, needed);
	return nring_ring_free(&echo->queue) >= needed;
}

static bool reserve_char(struct nring_echo *echo)
{
	if (reserve(echo, 1)) {
		echo->unshown = 0;
		return true;
	}
	echo->unshown++;
	echo->dropped++;
	return false;
}

/* Echoes @byte through output processing. */
void nring_echo_byte(struct nring_echo *echo, u8 byte)
{
	bool fits;

	/* The rest of a character shares the fate of its first byte. */
	if ((echo->termios->c_iflag & IUTF8) && nring_utf8_continues(byte)) {
		if (echo->unshown)
			return;
		fits = echo->to_rub || !nring_ring_free(&echo->queue) ? reserve_char(echo) : true;
	} else {
		fits = reserve_char(echo);
	}
	if (fits)
		nring_ring_put(&echo->queue, byte);
}

void nring_echo_text(struct nring_echo *echo, const u8 *text, size_t count)
{
	if (likely(!echo->unshown && reserve(echo, count))) {
		nring_ring_append(&echo->queue, text, count);
		return;
	}
	while (count--)
		nring_echo_byte(echo, *text++);
}

/* Echoes @value the way a typed character is shown. */
void nring_echo_char(struct nring_echo *echo, u8 value)
{
	if (nring_echoes_as_text(echo->termios, value))
		nring_echo_byte(echo, value);
	else if (reserve_char(echo))
		put_op(echo, value);
}

/* For an operation that shows nothing, and so is no loss. */
void nring_echo_op(struct nring_echo *echo, enum nring_echo_op op)
{
	if (reserve(echo, 1))
		put_op(echo, op);
}

static void add_to_rub(struct nring_echo *echo, unsigned int columns)
{
	echo->to_rub = min(echo->to_rub + columns, TO_RUB_MAX);
}

/* Rubs out one character. Only a count is kept, so a KILL of any length fits. */
void nring_echo_rub_out(struct nring_echo *echo, unsigned int columns)
{
	if (echo->unshown)
		echo->unshown--;
	else
		add_to_rub(echo, columns);
}

/* Backs over a tab. With the queue short, rubbing it out looks the same and takes no room. */
void nring_echo_untab(struct nring_echo *echo, u8 phase)
{
	if (echo->unshown || nring_ring_free(&echo->queue) < echo->queue.size / 4)
		nring_echo_rub_out(echo, nring_echo_untab_columns(echo, phase));
	else
		nring_echo_op(echo, NRING_ECHO_UNTAB + phase);
}

void nring_echo_cancel_reprint(struct nring_echo *echo)
{
	echo->dropped += echo->reprint_end - echo->reprint_next;
	echo->reprint_next = echo->reprint_end;
}

/* Gives up the bytes of a long reprint that were overwritten, or that a reader may be wiping. */
void nring_echo_check_reprint(struct nring_echo *echo)
{
	const struct nring_ring *input = echo->input;
	unsigned long next = echo->reprint_next;

	if (echo->backward) {
		/* A killed line lies past the head, where new input eats into it. */
		if (!nring_ring_before(next, input->head))
			return;
		echo->reprint_next += min(input->head - next, echo->reprint_end - next);
		echo->dropped += echo->reprint_next - next;
	} else if (input->head - next > input->size ||
		   (nring_ring_secret(input, next) && nring_ring_before(next, input->canon_head))) {
		nring_echo_cancel_reprint(echo);
	}
}

/* Cuts short the long reprint before it, so that a flood of them costs little. */
static void queue_reprint(struct nring_echo *echo, unsigned long from, unsigned long end,
			  bool backward)
{
	if (!reserve(echo, 1)) {
		echo->unshown += end - from;
		echo->dropped += end - from;
		return;
	}
	nring_echo_cancel_reprint(echo);
	echo->reprint_op = echo->queue.head;
	echo->reprint_next = from;
	echo->reprint_end = end;
	echo->backward = backward;
	echo->unshown = 0;
	put_op(echo, NRING_ECHO_REPRINT);
}

/* Shows the input from @from on again. */
void nring_echo_reprint(struct nring_echo *echo, unsigned long from)
{
	unsigned long end = echo->input->head;

	if (end - from > NRING_ECHO_COPY_MAX || !reserve(echo, end - from)) {
		queue_reprint(echo, from, end, false);
		return;
	}
	for (; from != end; from++)
		nring_echo_char(echo, *nring_ring_at(echo->input, from));
}

/* Shows backward the input that has just been cut back from @end. */
void nring_echo_killed(struct nring_echo *echo, unsigned long end)
{
	queue_reprint(echo, echo->input->head, end, true);
}

/*
 * To be called before the input is cut back to @head. Returns true if a long
 * reprint had yet to show what goes, which then needs no rubbing out.
 */
bool nring_echo_retract(struct nring_echo *echo, unsigned long head)
{
	if (likely(!nring_echo_reprinting(echo)))
		return false;

	nring_echo_check_reprint(echo);
	if (echo->backward || !nring_echo_reprinting(echo) ||
	    !nring_ring_before(head, echo->reprint_end))
		return false;
	if (nring_ring_before(head, echo->reprint_next)) {
		echo->reprint_end = echo->reprint_next;
		return false;
	}
	echo->reprint_end = head;
	return true;
}

void nring_echo_flush(struct nring_echo *echo)
{
	nring_ring_flush(&echo->queue);
	echo->rubbing = 0;
	echo->to_rub = 0;
	echo->unshown = 0;
	echo->reprint_next = echo->reprint_end;
}
