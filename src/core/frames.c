// SPDX-License-Identifier: GPL-2.0
/* Starting, finishing and reading frames. */
#include "frames.h"

/* Whether its time is known well enough to tell a gap by. */
static bool is_timed(const struct nring_frames *frames, const struct nring_batch *batch)
{
	return batch->ns - batch->earliest_ns <= frames->gap_ns / 2;
}

/* A short batch that is followed this soon was only the first part of one. */
static bool completes_batch(const struct nring_frames *frames, const struct nring_batch *batch)
{
	return frames->is_arriving && nring_timing_is_short(&frames->timing, frames->batch.count) &&
	       batch->ns - frames->batch.ns < 2 * frames->timing.character_ns;
}

/*
 * Whether a gap lay before @batch, if its bytes came back to back and the batch
 * before it was reported at @before_ns.
 */
static bool follows_gap(const struct nring_frames *frames, const struct nring_batch *batch,
			u64 before_ns)
{
	const struct nring_timing *timing = &frames->timing;
	u64 gathered_ns = (batch->count - 1) * timing->character_ns + timing->latency_ns;

	if (timing->bytes > 1 && (!timing->exact || batch->count < timing->bytes))
		gathered_ns += timing->timeout_ns;
	return batch->ns + nring_timing_held_ns(timing, frames->batch.count) >=
	       before_ns + gathered_ns + frames->gap_ns;
}

/* The time to give nring_input_silence(), now that @batch is about to be stored. */
u64 nring_frames_silent_until(const struct nring_frames *frames, const struct nring_batch *batch)
{
	if (!is_timed(frames, batch))
		return batch->earliest_ns;
	/* After a short batch the FIFO was empty, so this one's length tells when it began. */
	if (nring_timing_is_short(&frames->timing, frames->batch.count) &&
	    !completes_batch(frames, batch) && follows_gap(frames, batch, frames->batch.ns))
		return nring_frames_deadline(frames);
	return batch->ns;
}

static bool is_uncertain(const struct nring_frames *frames, const struct nring_batch *batch)
{
	if (!is_timed(frames, batch))
		return true;
	if (frames->is_arriving)
		return follows_gap(frames, batch, frames->batch.earliest_ns);
	/* The frame before may have been ended while its rest was gathering. */
	return frames->batch.count && nring_timing_is_short(&frames->timing, frames->batch.count) &&
	       !follows_gap(frames, batch, frames->batch.ns);
}

/* Call it after nring_input_silence(), and before any of @batch is stored. */
void nring_frames_begin_batch(struct nring_frames *frames, const struct nring_batch *batch)
{
	u32 count = batch->count;

	if (completes_batch(frames, batch)) {
		count += frames->batch.count;
		frames->uncertain = !is_timed(frames, batch);
	} else {
		frames->uncertain = is_uncertain(frames, batch);
	}
	frames->flushed = false;
	frames->batch = *batch;
	frames->batch.count = count;
	/* Whether it continues the frame has been settled. */
	if (frames->is_arriving && batch->ns >= nring_frames_deadline(frames))
		frames->arriving.last_ns = batch->ns;
}

/* Notes that input arrives, starting a frame if need be. False if there is no slot for one. */
bool nring_frames_extend(struct nring_frames *frames, u64 now_ns, u32 flags)
{
	if (!frames->is_arriving) {
		if (nring_frames_full(frames))
			return false;
		frames->arriving = (struct nring_frame){ .first_ns = now_ns };
		frames->is_arriving = true;
	}
	frames->arriving.last_ns = now_ns;
	frames->arriving.flags |= flags;
	if (frames->uncertain && frames->gap_ns)
		frames->arriving.flags |= N_RING_FRAME_UNCERTAIN;
	return true;
}

/* Publishes the arriving frame. False if input processing left nothing of it. */
bool nring_frames_finish(struct nring_frames *frames, struct nring_ring *ring, u32 flags)
{
	frames->is_arriving = false;
	frames->arriving.length = ring->head - ring->canon_head;
	frames->arriving.flags |= flags;
	if (!frames->arriving.length)
		return false;

	if (frames->after_break)
		frames->arriving.flags |= N_RING_FRAME_AFTER_BREAK;
	frames->after_break = false;
	frames->finished[frames->head++ % N_RING_FRAMES_MAX] = frames->arriving;
	nring_ring_publish(ring, ring->head);
	return true;
}

/* Makes the first frame out of input that was never timed. */
void nring_frames_adopt(struct nring_frames *frames, size_t length, u64 now_ns)
{
	frames->finished[frames->head++ % N_RING_FRAMES_MAX] = (struct nring_frame){
		.first_ns = now_ns,
		.last_ns = now_ns,
		.length = length,
		.flags = N_RING_FRAME_UNCERTAIN,
	};
}

/* What a read with room enough would return. Needs both sides held off. */
size_t nring_frames_next_length(const struct nring_frames *frames)
{
	if (frames->unread || frames->tail == frames->head)
		return frames->unread;
	return frames->finished[frames->tail % N_RING_FRAMES_MAX].length;
}

/* Needs both sides held off. */
void nring_frames_flush(struct nring_frames *frames)
{
	frames->flushed = true;
	frames->after_break = false;
	frames->is_arriving = false;
	frames->tail = frames->head;
	frames->unread = 0;
}

/* Consumes from one frame. The ring must have something readable. */
size_t nring_frames_take(struct nring_frames *frames, struct nring_ring *ring, u8 *to,
			 size_t room)
{
	if (!frames->unread) {
		frames->reading = frames->finished[frames->tail % N_RING_FRAMES_MAX];
		frames->unread = frames->reading.length;
		/* Pairs with nring_frames_used(). */
		smp_store_release(&frames->tail, frames->tail + 1);
	}
	room = min_t(size_t, room, frames->unread);
	nring_ring_take(ring, to, room);
	frames->unread -= room;
	return room;
}
