// SPDX-License-Identifier: GPL-2.0
#include "term.h"

/* A finished stretch without keys needs no termios, so two in a row become one. */
static void merge_keyless(struct nring_lookahead *ahead)
{
	struct nring_stretch *last = &ahead->stretch[ahead->stretches - 1];

	if (last->has_keys)
		return;
	memset(&last->termios, 0, sizeof(last->termios));
	if (ahead->stretches > 1 && !last[-1].has_keys) {
		last[-1].count += last->count;
		ahead->stretches--;
	}
}

/* nring_look() has seen to it that a stretch is free. */
static void keep(struct nring_term *term, struct nring_chunk *chunk, size_t count, bool is_key)
{
	struct nring_lookahead *ahead = &term->ahead;
	struct nring_stretch *last;

	if (!ahead->stretches || !ahead->last_is_current) {
		if (ahead->stretches)
			merge_keyless(ahead);
		ahead->stretch[ahead->stretches++] =
			(struct nring_stretch){ .termios = term->rules.termios };
		ahead->last_is_current = true;
	}
	last = &ahead->stretch[ahead->stretches - 1];
	last->count += count;
	last->has_keys |= is_key;
	ahead->kept += count;
	nring_chunk_advance(chunk, count);
}

static enum nring_event look_at_byte(struct nring_term *term, struct nring_chunk *chunk)
{
	const struct ktermios *termios = &term->rules.termios;
	struct nring_lookahead *ahead = &term->ahead;
	enum nring_event event = NRING_EVENT_DONE;
	u8 flag = nring_chunk_flag(chunk);
	u8 action = NRING_DATA;

	if (flag != TTY_NORMAL) {
		nring_count_error(&term->counters, flag);
		if (flag == TTY_BREAK && nring_rules_break_signals(termios))
			event = NRING_EVENT_BREAK;
	} else if (!ahead->quoted) {
		action = term->rules.action[*chunk->bytes];
		if (action >= NRING_FIRST_URGENT)
			event = nring_urgent_event(action);
	}
	if (chunk->closing && nring_event_signals(event))
		event = NRING_EVENT_DONE;
	ahead->quoted = action == NRING_LNEXT && !chunk->closing;

	/* The key itself is kept, to be echoed in its turn. */
	if (nring_event_signals(event) && !(termios->c_lflag & NOFLSH))
		nring_term_doom(term, nring_lookahead_seen(ahead));
	if (event)
		term->counters.lookahead_keys++;
	keep(term, chunk, 1, event || ahead->quoted);
	return event;
}

/**
 * nring_look() - look at input that directly follows what was last looked at
 * @term: the terminal
 * @chunk: the input, which nring_input() will be offered later
 *
 * Return: an urgent key's event; NRING_EVENT_DONE; or NRING_EVENT_FULL, if too
 * many changes of the keys lie in the backlog to remember another.
 */
enum nring_event nring_look(struct nring_term *term, struct nring_chunk *chunk)
{
	const struct nring_rules *rules = &term->rules;
	struct nring_lookahead *ahead = &term->ahead;
	enum nring_event event = NRING_EVENT_DONE;

	if (!ahead->kept)
		ahead->quoted = term->quoted;
	if (chunk->closing)
		ahead->quoted = false;
	if (ahead->stretches == NRING_STRETCHES_MAX && !ahead->last_is_current)
		return NRING_EVENT_FULL;

	while (chunk->count && !event) {
		size_t run = 0;

		if (nring_chunk_starts_output(chunk, rules, ahead->quoted))
			return NRING_EVENT_START;
		if (!ahead->quoted) {
			run = nring_scan(&rules->keys, rules->action, NRING_FIRST_KEY, chunk->bytes,
					 nring_chunk_normal(chunk, chunk->count));
		}
		if (run)
			keep(term, chunk, run, false);
		else
			event = look_at_byte(term, chunk);
	}
	return event;
}

/* @count bytes of the oldest stretch have been received. */
void nring_lookahead_received(struct nring_lookahead *ahead, size_t count)
{
	ahead->kept -= count;
	ahead->stretch[0].count -= count;
	if (!ahead->stretch[0].count)
		memmove(ahead->stretch, ahead->stretch + 1,
			--ahead->stretches * sizeof(ahead->stretch[0]));
}
