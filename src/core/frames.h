/* SPDX-License-Identifier: GPL-2.0 */
/* Where the frames in a ring end, and what is known of each. */
#ifndef NRING_FRAMES_H
#define NRING_FRAMES_H

#include <uapi/linux/n_ring.h>

#include "ring.h"
#include "timing.h"

struct nring_frame {
	u64 first_ns;
	u64 last_ns;
	u32 length;
	u32 flags;
};

/**
 * struct nring_batch - input that the driver reported at one time
 * @earliest_ns: that was no sooner than this
 * @ns: and no later than this
 * @count: how many bytes
 */
struct nring_batch {
	u64 earliest_ns;
	u64 ns;
	u32 count;
};

/**
 * struct nring_frames - finished frames, queued from the producer to the consumer
 * @gap_ns: the silence that ends a frame, or 0 if none does; the producer's
 * @timing: how the hardware holds input back; the producer's
 * @batch: the latest; the producer's
 * @uncertain: a boundary may have been missed in or before it; the producer's
 * @flushed: since that batch; the producer's
 * @at_breaks: a break ends a frame; the producer's
 * @after_break: no frame has been finished since one did; the producer's
 * @arriving: the frame that lies past the ring's canon_head; the producer's
 * @is_arriving: there is one, perhaps still empty, with a slot kept; the producer's
 * @head: the next slot to fill; the producer's
 * @tail: the next slot to read; written by the consumer
 * @reading: the frame that was read from last; the consumer's
 * @unread: what is left of it; the consumer's
 * @finished: published along with the frames' bytes
 */
struct nring_frames {
	u64 gap_ns;
	struct nring_timing timing;
	struct nring_batch batch;
	bool uncertain;
	bool flushed;
	bool at_breaks;
	bool after_break;
	struct nring_frame arriving;
	bool is_arriving;
	unsigned int head;
	unsigned int tail;
	struct nring_frame reading;
	u32 unread;
	struct nring_frame finished[N_RING_FRAMES_MAX];
};

/* For the producer. */
static inline unsigned int nring_frames_used(const struct nring_frames *frames)
{
	/* Pairs with nring_frames_take(): it has copied the slot. */
	return frames->head - smp_load_acquire(&frames->tail);
}

static inline bool nring_frames_full(const struct nring_frames *frames)
{
	return nring_frames_used(frames) >= N_RING_FRAMES_MAX;
}

/* A silence in or after the arriving frame may be of our own making. */
static inline void nring_frames_mark_uncertain(struct nring_frames *frames)
{
	frames->arriving.flags |= N_RING_FRAME_UNCERTAIN;
}

/* Whether a silence would end a frame. */
static inline bool nring_frames_timed(const struct nring_frames *frames)
{
	return frames->is_arriving && frames->gap_ns;
}

/* When the arriving frame ends, unless more comes. */
static inline u64 nring_frames_deadline(const struct nring_frames *frames)
{
	return frames->arriving.last_ns +
	       nring_timing_wait_ns(&frames->timing, frames->gap_ns, frames->batch.count);
}

u64 nring_frames_silent_until(const struct nring_frames *frames, const struct nring_batch *batch);
void nring_frames_begin_batch(struct nring_frames *frames, const struct nring_batch *batch);
bool nring_frames_extend(struct nring_frames *frames, u64 now_ns, u32 flags);
bool nring_frames_finish(struct nring_frames *frames, struct nring_ring *ring, u32 flags);
void nring_frames_adopt(struct nring_frames *frames, size_t length, u64 now_ns);
size_t nring_frames_next_length(const struct nring_frames *frames);
void nring_frames_flush(struct nring_frames *frames);
size_t nring_frames_take(struct nring_frames *frames, struct nring_ring *ring, u8 *to,
			 size_t room);

#endif
