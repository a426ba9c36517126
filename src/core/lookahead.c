// SPDX-License-Identifier: GPL-2.0
/* Finding the keys in input that has to wait, and keeping a record of it in stretches. */
#include "lookahead.h"

static struct nring_stretch *last_stretch(const struct nring_lookahead *ahead)
{
	return &ahead->stretch[ahead->stretches - 1];
}

/* A finished stretch without keys needs no termios, so two in a row become one. */
static void merge_keyless(struct nring_lookahead *ahead)
{
	struct nring_stretch *last = last_stretch(ahead);

	if (last->has_keys)
		return;
	memset(&last->termios, 0, sizeof(last->termios));
	if (ahead->stretches > 1 && !last[-1].has_keys &&
	    last[-1].is_own_echo == last->is_own_echo) {
		last[-1].count += last->count;
		ahead->stretches--;
	}
}

static bool continues_last(const struct nring_lookahead *ahead, bool is_own_echo)
{
	return ahead->stretches && ahead->last_is_current &&
	       last_stretch(ahead)->is_own_echo == is_own_echo;
}

/* nring_lookahead() has seen to it that a stretch is free. */
static void keep(struct nring_lookahead *ahead, struct nring_chunk *chunk, size_t count,
		 bool is_own_echo)
{
	if (!continues_last(ahead, is_own_echo)) {
		if (ahead->stretches)
			merge_keyless(ahead);
		ahead->stretch[ahead->stretches++] = (struct nring_stretch){
			.termios = ahead->modes->termios,
			.is_own_echo = is_own_echo,
		};
		ahead->last_is_current = true;
	}
	last_stretch(ahead)->count += count;
	ahead->kept += count;
	nring_chunk_advance(chunk, count);
}

static enum nring_event look_at_byte(struct nring_lookahead *ahead, struct nring_chunk *chunk)
{
	const struct nring_modes *modes = ahead->modes;
	u8 action = nring_chunk_meaning(chunk, modes, ahead->quoted).action;
	enum nring_event event = nring_key_event(action);

	nring_count_error(ahead->counters, chunk);
	if (chunk->closing && nring_event_signals(event))
		event = NRING_EVENT_DONE;
	ahead->quoted = action == NRING_LNEXT && !chunk->closing;

	/* The key itself is kept, to be echoed in its turn. */
	if (nring_event_signals(event) && !(modes->termios.c_lflag & NOFLSH))
		nring_lookahead_reset(ahead, nring_lookahead_seen(ahead));
	keep(ahead, chunk, 1, false);
	last_stretch(ahead)->has_keys |= event || ahead->quoted;
	if (event)
		ahead->counters->lookahead_keys++;
	if (nring_event_signals(event))
		ahead->signalled = ahead->kept;
	return event;
}

/* Looks at up to @limit bytes that are not our own echo. */
static enum nring_event look_at_input(struct nring_lookahead *ahead, struct nring_chunk *chunk,
				      size_t limit)
{
	const struct nring_table *table = ahead->modes->table;
	size_t run = 0;

	if (ahead->stretches == ahead->capacity && !continues_last(ahead, false))
		return NRING_EVENT_FULL;
	if (nring_chunk_starts_output(chunk, ahead->modes, ahead->quoted))
		return NRING_EVENT_START;
	if (!ahead->quoted)
		run = nring_scan(&table->keys, table->action, NRING_FIRST_KEY, chunk->bytes,
				 nring_chunk_normal(chunk, limit));
	if (!run)
		return look_at_byte(ahead, chunk);
	keep(ahead, chunk, run, false);
	return NRING_EVENT_DONE;
}

static enum nring_event look_for_own_echo(struct nring_lookahead *ahead,
					  struct nring_own_echo *own, struct nring_chunk *chunk)
{
	size_t count;

	/* A verdict cannot be taken back, so there must be room for both of its parts. */
	if (ahead->stretches + 2 > ahead->capacity)
		return NRING_EVENT_FULL;
	count = nring_own_echo_judge(own, chunk);
	if (count)
		keep(ahead, chunk, count, true);
	return NRING_EVENT_DONE;
}

/**
 * nring_lookahead() - look at input that directly follows what was last looked at
 * @ahead: the record
 * @own: what we sent and expect back, or NULL
 * @chunk: the input, which will be received later
 *
 * Return: an urgent key's event; NRING_EVENT_DONE; or NRING_EVENT_FULL, if there
 * is no stretch left to remember more in.
 */
enum nring_event nring_lookahead(struct nring_lookahead *ahead, struct nring_own_echo *own,
				 struct nring_chunk *chunk)
{
	enum nring_event event = NRING_EVENT_DONE;

	if (chunk->closing)
		ahead->quoted = false;
	while (chunk->count && !event) {
		size_t foreign = own ? nring_chunk_foreign(chunk) : chunk->count;

		if (foreign)
			event = look_at_input(ahead, chunk, foreign);
		else
			event = look_for_own_echo(ahead, own, chunk);
	}
	return event;
}

/* @count bytes of the oldest stretch have been received. */
void nring_lookahead_received(struct nring_lookahead *ahead, size_t count)
{
	ahead->kept -= count;
	ahead->signalled -= min(ahead->signalled, count);
	ahead->stretch[0].count -= count;
	if (!ahead->stretch[0].count)
		memmove(ahead->stretch, ahead->stretch + 1,
			--ahead->stretches * sizeof(ahead->stretch[0]));
}

/* Moves into other memory, which must hold the stretches in use. */
void nring_lookahead_move(struct nring_lookahead *ahead, struct nring_stretch *to,
			  unsigned int capacity)
{
	if (ahead->stretches)
		memcpy(to, ahead->stretch, ahead->stretches * sizeof(*to));
	ahead->stretch = to;
	ahead->capacity = capacity;
}
