// SPDX-License-Identifier: GPL-2.0
#include "invariants.h"

struct marks {
	size_t all;
	size_t on_nul;
};

/* Counts the marks, each of which must lie between the tail and @end. */
static struct marks check_marks(const struct nring_ring *ring, unsigned long end)
{
	struct marks marks = {};

	for (size_t word = 0; word < BIT_WORD(ring->size); word++) {
		for (unsigned long bits = ring->marks[word]; bits; bits &= bits - 1) {
			size_t slot = word * BITS_PER_LONG + __ffs(bits);

			assert(nring_ring_slot(ring, slot - ring->read_tail) < end - ring->read_tail);
			marks.all++;
			marks.on_nul += !ring->bytes[slot];
		}
	}
	return marks;
}

/* The checkpoints that were kept are those that measuring afresh gives. */
static void check_checkpoints(const struct nring_line *line)
{
	struct nring_line fresh = *line;
	unsigned long past = line->start + line->checked * NRING_CHECKPOINT_STEP + 1;

	if (!line->checked)
		return;
	assert(!nring_ring_before(line->ring->head, past));
	fresh.checkpoints = malloc(line->checked);
	fresh.checked = 0;
	while (nring_line_tab_phase(&fresh, past) < 0)
		;
	assert(!memcmp(fresh.checkpoints, line->checkpoints, line->checked));
	free(fresh.checkpoints);
}

static void check_lines(const struct nring_term *term)
{
	const struct nring_ring *ring = &term->ring;

	assert(term->line.start == ring->canon_head);
	assert(nring_line_length(&term->line) < ring->size);
	assert(!nring_ring_readable(ring) ||
	       test_bit(nring_ring_slot(ring, ring->canon_head - 1), ring->marks));
	check_checkpoints(&term->line);
}

static void check_frames(const struct nring_frames *frames, const struct nring_ring *ring)
{
	size_t bytes = frames->unread;

	assert(frames->head - frames->tail + frames->is_arriving <= N_RING_FRAMES_MAX);
	assert(frames->is_arriving || ring->head == ring->canon_head);
	for (unsigned int slot = frames->tail; slot != frames->head; slot++) {
		const struct nring_frame *frame = &frames->finished[slot % N_RING_FRAMES_MAX];

		assert(frame->length && frame->first_ns <= frame->last_ns);
		bytes += frame->length;
	}
	assert(bytes == nring_ring_readable(ring));
}

static void check_lookahead(const struct nring_lookahead *ahead)
{
	size_t seen = ahead->trailing;

	assert(ahead->skips <= NRING_SKIPS_MAX && (ahead->skips || !ahead->must_skip));
	for (unsigned int i = 0; i < ahead->skips; i++) {
		assert(ahead->skip[i].count && (!i || ahead->skip[i].after));
		seen += ahead->skip[i].after + ahead->skip[i].count;
	}
	assert(seen == ahead->seen);
}

static void check_own_echo(const struct nring_own_echo *own)
{
	unsigned long end = own->sent.read_tail;

	assert(nring_ring_used(&own->sent) <= own->sent.size);
	assert(own->stamps <= NRING_OWN_ECHO_STAMPS && own->flow_chars <= NRING_OWN_ECHO_FLOW_CHARS);
	for (unsigned int i = 0; i < own->stamps; i++) {
		assert(nring_ring_before(end, own->stamp[i].end));
		end = own->stamp[i].end;
	}
	assert(!nring_ring_before(own->sent.head, end));
}

void check_invariants(const struct nring_term *term)
{
	const struct nring_ring *ring = &term->ring, *queue = &term->echo.queue;
	struct marks marks = check_marks(ring, ring->canon_head);

	assert(nring_ring_readable(ring) <= nring_ring_used(ring));
	assert(nring_ring_used(ring) <= ring->size);
	assert(nring_ring_used(ring) <= term->counters.high_water);
	assert(marks.on_nul == term->eofs_stored - term->eofs_taken);
	assert(term->style == NRING_LINES || !marks.all);
	assert(!term->signalled && !term->erased_word && !term->must_reprint);

	if (term->style == NRING_LINES)
		check_lines(term);
	else if (term->style == NRING_FRAMES)
		check_frames(term->frames, ring);
	else
		assert(ring->canon_head == ring->head);

	assert(nring_ring_used(queue) <= queue->size);
	check_marks(queue, queue->head);
	assert(nring_backlog_length(&term->backlog) <= term->backlog.size);
	check_marks(&term->backlog, term->backlog.head);
	check_lookahead(&term->ahead);
	if (term->own_echo)
		check_own_echo(term->own_echo);
}

/* Input is refused only if a reader can make room, now or once a frame's gap has passed. */
void check_refusal(const struct nring_term *term)
{
	assert(nring_ring_readable(&term->ring) ||
	       (term->style == NRING_FRAMES && term->frames->is_arriving));
}

/* Nothing is left outside the waiting bytes. */
void check_wiped(const struct nring_ring *ring)
{
	size_t free = nring_ring_free(ring);
	size_t first = nring_ring_span(ring, ring->head, free);

	assert(!memchr_inv(nring_ring_at(ring, ring->head), 0, first));
	assert(!memchr_inv(ring->bytes, 0, free - first));
}
