/* SPDX-License-Identifier: GPL-2.0 */
/* A watcher: an open file with a queue of one terminal's events. */
#ifndef NRING_WATCHER_H
#define NRING_WATCHER_H

#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/wait.h>
#include <uapi/linux/n_ring_control.h>

/**
 * struct nring_watcher - found by the terminal's name, so it outlasts any one tty
 * @link: in nring_watchers
 * @name: fixed
 * @devpts: for a pty, its mount; fixed
 * @node: keeps that mount, or NULL; fixed
 * @wait: for events
 * @read_lock: makes its holder the consumer of @queue
 * @lock: makes its holder the producer
 * @queue: events, each followed by its bytes
 * @lost: events that did not fit, and that the reader is yet to hear of; @lock
 * @withholding: the last input was withheld, and the reader knows; @lock
 */
struct nring_watcher {
	struct list_head link;
	char name[N_RING_TTY_NAME_SIZE];
	const void *devpts;
	struct file *node;
	wait_queue_head_t wait;
	struct mutex read_lock;	/* before @lock */
	spinlock_t lock;	/* innermost */
	struct kfifo queue;
	u32 lost;
	bool withholding;
};

/* Read under RCU. */
extern struct list_head nring_watchers;
/* Written under the list's lock. Not a static key: QEMU's emulated SMP can miss a code patch. */
extern unsigned int nring_watcher_count;

int nring_watcher_open(const char *name, struct file *node);
/* Needs watcher->lock. */
bool nring_watcher_put(struct nring_watcher *watcher, const struct n_ring_event *event,
		       const u8 *bytes);

#endif
