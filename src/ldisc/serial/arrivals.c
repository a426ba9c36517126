// SPDX-License-Identifier: GPL-2.0
/* Sampling the flip buffers from a timer, and cutting input by what it saw. */
#include <linux/slab.h>
#include <linux/spinlock.h>

#include "../../compat.h"
#include "../../ttycore/flip.h"
#include "../storage.h"
#include "arrivals.h"

#define SAMPLES_PER_GAP	8
#define PERIOD_MIN_NS	(100 * NSEC_PER_USEC)
/* How long after a frame the timer goes on, in case another follows. */
#define LINGER_NS	(250 * NSEC_PER_MSEC)
#define SAMPLES		256

/* The input before @end, back to the sample before, came between the two times. */
struct sample {
	const u8 *end;
	u64 earliest_ns;
	u64 ns;
};

/**
 * struct nring_arrivals - one port's timer, and what it saw
 * @tty: fixed
 * @timer: runs in the interrupt, on PREEMPT_RT too
 * @begun: the last sample that was used; under port->lock
 * @lock: guards the rest
 * @sampling: @timer runs
 * @period_ns: between two runs
 * @until_ns: when it stops
 * @sampled_ns: when it last ran
 * @end: where the input ended then
 * @head: the next of @samples to fill
 * @tail: and to use
 * @samples: one for each run that found more input
 */
struct nring_arrivals {
	struct tty_struct *tty;
	struct hrtimer timer;
	struct sample begun;
	raw_spinlock_t lock;
	bool sampling;
	u64 period_ns;
	u64 until_ns;
	u64 sampled_ns;
	const u8 *end;
	unsigned int head;
	unsigned int tail;
	struct sample samples[SAMPLES];
};

static void take_sample(struct nring_arrivals *arrivals)
{
	const u8 *end = nring_flip_end(arrivals->tty);
	struct sample sample = { end, arrivals->sampling ? arrivals->sampled_ns : 0,
				 ktime_get_ns() };

	if (!end)
		return;
	arrivals->sampled_ns = sample.ns;
	if (end == arrivals->end && arrivals->sampling)
		return;
	arrivals->end = end;
	/* With no room the newest sample grows, and its span shows how little is known. */
	if (arrivals->head - arrivals->tail == SAMPLES)
		sample.earliest_ns = arrivals->samples[--arrivals->head % SAMPLES].earliest_ns;
	arrivals->samples[arrivals->head++ % SAMPLES] = sample;
}

static enum hrtimer_restart sample_due(struct hrtimer *timer)
{
	struct nring_arrivals *arrivals = container_of(timer, struct nring_arrivals, timer);
	unsigned long flags;
	bool again;

	raw_spin_lock_irqsave(&arrivals->lock, flags);
	take_sample(arrivals);
	again = ktime_get_ns() < arrivals->until_ns;
	arrivals->sampling = again;
	if (again)
		hrtimer_forward_now(timer, ns_to_ktime(arrivals->period_ns));
	raw_spin_unlock_irqrestore(&arrivals->lock, flags);
	return again ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

static void start_sampling(struct nring_arrivals *arrivals, u64 gap_ns)
{
	u64 period_ns = max_t(u64, gap_ns / SAMPLES_PER_GAP, PERIOD_MIN_NS);

	raw_spin_lock_irq(&arrivals->lock);
	take_sample(arrivals);
	arrivals->period_ns = period_ns;
	arrivals->until_ns = max(arrivals->until_ns, arrivals->sampled_ns + LINGER_NS);
	if (!arrivals->sampling)
		hrtimer_start(&arrivals->timer, ns_to_ktime(arrivals->sampled_ns + period_ns),
			      HRTIMER_MODE_ABS_HARD);
	arrivals->sampling = true;
	raw_spin_unlock_irq(&arrivals->lock);
}

static bool next_sample(struct nring_arrivals *arrivals)
{
	bool any;

	raw_spin_lock_irq(&arrivals->lock);
	any = arrivals->tail != arrivals->head;
	if (any)
		arrivals->begun = arrivals->samples[arrivals->tail++ % SAMPLES];
	raw_spin_unlock_irq(&arrivals->lock);
	return any;
}

/**
 * nring_arrivals_next() - tell how much input came together, and when
 * @arrivals: the port's
 * @bytes: the next input, in the first flip buffer; the caller is their worker
 * @gap_ns: the frame gap
 * @batch: gets a count that may reach into later buffers, or 0 if nothing is known.
 *	Its earliest time is 0 if the timer was not running.
 *
 * Return: false if @batch is the rest of the one before.
 */
bool nring_arrivals_next(struct nring_arrivals *arrivals, const u8 *bytes, u64 gap_ns,
			 struct nring_batch *batch)
{
	size_t count = nring_flip_distance(arrivals->tty, bytes, arrivals->begun.end);
	bool is_new = !count;

	start_sampling(arrivals, gap_ns);
	/* The input of some samples has been flushed, or received after lookahead. */
	while (!count && next_sample(arrivals))
		count = nring_flip_distance(arrivals->tty, bytes, arrivals->begun.end);
	*batch = (struct nring_batch){
		.earliest_ns = arrivals->begun.earliest_ns,
		.ns = arrivals->begun.ns,
		.count = count,
	};
	return is_new;
}

/* Drops the samples. Input that is still there gets a new one, with no claim to an exact time. */
void nring_arrivals_forget(struct nring_arrivals *arrivals)
{
	raw_spin_lock_irq(&arrivals->lock);
	if (arrivals->tail != arrivals->head)
		arrivals->sampled_ns = arrivals->samples[arrivals->tail % SAMPLES].earliest_ns;
	arrivals->tail = arrivals->head;
	arrivals->end = NULL;
	arrivals->begun.end = NULL;
	raw_spin_unlock_irq(&arrivals->lock);
}

/* A frame is arriving, which may not end before @deadline_ns. */
void nring_arrivals_keep_sampling(struct nring_arrivals *arrivals, u64 deadline_ns)
{
	raw_spin_lock_irq(&arrivals->lock);
	arrivals->until_ns = deadline_ns + LINGER_NS;
	raw_spin_unlock_irq(&arrivals->lock);
}

struct nring_arrivals *nring_arrivals_alloc(struct tty_struct *tty)
{
	struct nring_arrivals *arrivals = kzalloc(sizeof(*arrivals), NRING_GFP);

	if (!arrivals)
		return NULL;
	arrivals->tty = tty;
	raw_spin_lock_init(&arrivals->lock);
	nring_compat_timer_setup_in(&arrivals->timer, HRTIMER_MODE_ABS_HARD, sample_due);
	return arrivals;
}

void nring_arrivals_free(struct nring_arrivals *arrivals)
{
	if (arrivals)
		hrtimer_cancel(&arrivals->timer);
	kfree(arrivals);
}
