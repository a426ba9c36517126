/* SPDX-License-Identifier: GPL-2.0 */
/* Telling whether a write follows straight on from the one before. */
#ifndef NRING_LAST_WRITER_H
#define NRING_LAST_WRITER_H

#include <linux/sched.h>

/**
 * struct nring_last_writer - under the lock of what holds it
 * @task: who wrote last, or NULL; only ever compared
 * @sleeps: how often it had slept by then
 */
struct nring_last_writer {
	const struct task_struct *task;
	unsigned long sleeps;
};

static inline void nring_last_writer_note(struct nring_last_writer *last)
{
	last->task = current;
	last->sleeps = current->nvcsw;
}

static inline void nring_last_writer_forget(struct nring_last_writer *last)
{
	last->task = NULL;
}

/* Whether the same task writes again, and has not slept since unless it @had_to. */
static inline bool nring_last_writer_goes_on(const struct nring_last_writer *last, bool had_to)
{
	return last->task == current && (had_to || last->sleeps == current->nvcsw);
}

#endif
