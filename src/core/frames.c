// SPDX-License-Identifier: GPL-2.0
/* Starting, finishing and reading frames. */
#include "frames.h"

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
