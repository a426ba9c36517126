/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the time of a report says of the wire, when hardware reports bytes in
 * batches. All times are in nanoseconds. ringctl includes this too.
 */
#ifndef NRING_TIMING_H
#define NRING_TIMING_H

#include <linux/types.h>

/* Modbus lets a sender pause 1.5 characters after a byte. A batch may hold this many pauses. */
#define NRING_PAUSES_MAX	16
/* After a pause, a frame waits for at most this many bytes to gather. */
#define NRING_RESUMED_MAX	64
/* Few frames fill a larger buffer exactly, so those are left out of the shortest gap. */
#define NRING_FIFO_MAX		256

/**
 * struct nring_batching - when hardware reports what it has received
 * @bytes: once it has this many
 * @latency_us: when a timer runs out, which takes at most this long; or 0
 * @timeout_bits: after a silence of this many bits
 * @timeout_characters: and this many characters
 * @exact: @bytes is its level, and not just an upper limit for that
 * @short_is_silence: fewer than @bytes come only after that silence; needs @exact
 */
struct nring_batching {
	__u32 bytes;
	__u32 latency_us;
	__u8 timeout_bits;
	__u8 timeout_characters;
	bool exact;
	bool short_is_silence;
};

/**
 * struct nring_timing - struct nring_batching at one speed; all zero if nothing is held back
 * @character_ns: one character on the wire
 * @timeout_ns: the silence after which a short batch is reported
 * @latency_ns: the timer
 * @bytes: a full batch
 * @exact: as in struct nring_batching
 * @short_is_silence: as in struct nring_batching
 */
struct nring_timing {
	__u64 character_ns;
	__u64 timeout_ns;
	__u64 latency_ns;
	__u32 bytes;
	bool exact;
	bool short_is_silence;
};

static inline __u64 nring_longer(__u64 a, __u64 b)
{
	return a > b ? a : b;
}

static inline __u32 nring_at_most(__u32 count, __u32 limit)
{
	return count < limit ? count : limit;
}

/* @bits is a character's length, with its start and stop bits. */
static inline struct nring_timing nring_timing_of(const struct nring_batching *batching,
						  __u32 baud, __u32 bits)
{
	__u64 bit_ns = baud ? (1000000000U - 1) / baud + 1 : 0;

	return (struct nring_timing){
		.character_ns = bit_ns * bits,
		.timeout_ns = bit_ns * (batching->timeout_bits +
					batching->timeout_characters * bits),
		.latency_ns = batching->latency_us * 1000ULL,
		.bytes = batching->bytes,
		.exact = batching->exact,
		.short_is_silence = batching->short_is_silence && baud,
	};
}

/* The hardware's level, or the most that it can be if this report of @count bytes was full. */
static inline __u32 nring_timing_level(const struct nring_timing *timing, __u32 count)
{
	return timing->exact ? timing->bytes : nring_at_most(count, timing->bytes);
}

/* Whether a report of @count bytes proves the timeout. */
static inline bool nring_timing_is_short(const struct nring_timing *timing, __u32 count)
{
	return timing->short_is_silence && count < timing->bytes;
}

/* How long the line is known to have been silent when @count bytes were reported. */
static inline __u64 nring_timing_held_ns(const struct nring_timing *timing, __u32 count)
{
	return nring_timing_is_short(timing, count) ? timing->timeout_ns : 0;
}

/*
 * How long after a report of @count bytes the next of an unbroken burst may come,
 * or 0 if nothing can be hidden. At worst the burst ends one short of the level.
 */
static inline __u64 nring_timing_hidden_ns(const struct nring_timing *timing, __u32 count)
{
	__u32 level = nring_timing_level(timing, count);

	if (level <= 1 || nring_timing_is_short(timing, count))
		return timing->latency_ns;
	return (level - 1) * timing->character_ns + timing->timeout_ns + timing->latency_ns;
}

static inline __u64 nring_timing_wait_after_short(const struct nring_timing *timing, __u64 gap_ns)
{
	__u64 character_ns = timing->character_ns;

	/* The timeout has proved the gap. Two characters let the rest of a batch catch up. */
	if (gap_ns <= timing->timeout_ns + character_ns)
		return 2 * character_ns;
	return gap_ns + (nring_at_most(timing->bytes, NRING_RESUMED_MAX) - 2) * character_ns;
}

/* How long after a report of @count bytes a frame ends, unless there is another. */
static inline __u64 nring_timing_wait_ns(const struct nring_timing *timing, __u64 gap_ns,
					 __u32 count)
{
	__u64 hidden_ns = nring_timing_hidden_ns(timing, count), pauses_ns;
	__u32 pauses = nring_at_most(nring_timing_level(timing, count), NRING_PAUSES_MAX);

	if (nring_timing_is_short(timing, count))
		return nring_timing_wait_after_short(timing, gap_ns);
	if (!hidden_ns)
		return gap_ns;

	pauses_ns = (3 * pauses * timing->character_ns) >> 1;
	/* A gap that is longer than a timer allows for it already. */
	if (timing->latency_ns)
		return nring_longer(gap_ns,
				    hidden_ns + pauses_ns + timing->character_ns + (gap_ns >> 3));
	return hidden_ns + nring_longer(gap_ns, pauses_ns + timing->character_ns) -
	       timing->character_ns;
}

/* The shortest silence on the wire that is sure to end a frame. */
static inline __u64 nring_timing_shortest_gap_ns(const struct nring_timing *timing, __u64 gap_ns)
{
	__u64 wait_ns = nring_timing_wait_ns(timing, gap_ns, timing->bytes);
	__u64 fill_ns = (timing->bytes - 1) * timing->character_ns;

	/* The frame's last byte may be reported as late as can be, and the next at once. */
	if (!timing->short_is_silence)
		return wait_ns + timing->latency_ns + (timing->bytes > 1 ? timing->timeout_ns : 0);
	if (timing->bytes > NRING_FIFO_MAX)
		return nring_longer(gap_ns, timing->timeout_ns);
	/* The next frame's first byte is held back too. */
	wait_ns -= fill_ns < timing->timeout_ns ? fill_ns : timing->timeout_ns;
	return nring_longer(wait_ns, timing->timeout_ns);
}

#endif
