// SPDX-License-Identifier: GPL-2.0
/* A watcher's file: its queue, reading it, and its life. */
#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/rculist.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "../ttycore/kind.h"
#include "watcher.h"

#define QUEUE_SIZE	SZ_1M

unsigned int nring_watcher_count __read_mostly;
LIST_HEAD(nring_watchers);
static DEFINE_MUTEX(list_lock);

static void report_loss(struct nring_watcher *watcher, u64 now_ns)
{
	struct n_ring_event event = {
		.time_ns = now_ns, .type = N_RING_EVENT_LOST, .value = watcher->lost,
	};

	kfifo_in(&watcher->queue, &event, sizeof(event));
	watcher->lost = 0;
}

/* Queues the event whole, or counts it as lost and returns false. */
bool nring_watcher_put(struct nring_watcher *watcher, const struct n_ring_event *event,
		       const u8 *bytes)
{
	if (kfifo_avail(&watcher->queue) < 2 * sizeof(*event) + event->length) {
		watcher->lost += watcher->lost < U32_MAX;
		return false;
	}
	/* Pairs with the barrier in kfifo_to_user(): the reader is done with that room. */
	smp_mb();
	if (watcher->lost)
		report_loss(watcher, event->time_ns);
	kfifo_in(&watcher->queue, event, sizeof(*event));
	if (event->length)
		kfifo_in(&watcher->queue, bytes, event->length);
	if (wq_has_sleeper(&watcher->wait))
		wake_up_interruptible_poll(&watcher->wait, EPOLLIN | EPOLLRDNORM);
	return true;
}

/* How much can be read. A loss that no event has followed is reported once all else is. */
static unsigned int readable(struct nring_watcher *watcher)
{
	unsigned int count;

	spin_lock(&watcher->lock);
	if (watcher->lost && kfifo_is_empty(&watcher->queue))
		report_loss(watcher, ktime_get_real_ns());
	count = kfifo_len(&watcher->queue);
	spin_unlock(&watcher->lock);
	return count;
}

static ssize_t watcher_read(struct file *file, char __user *to, size_t room, loff_t *position)
{
	struct nring_watcher *watcher = file->private_data;
	unsigned int copied = 0;
	int ret = 0;

	while (room && !copied && !ret) {
		if (!readable(watcher) && (file->f_flags & O_NONBLOCK))
			return -EAGAIN;
		if (wait_event_interruptible(watcher->wait, readable(watcher)) ||
		    mutex_lock_interruptible(&watcher->read_lock))
			return -ERESTARTSYS;
		ret = kfifo_to_user(&watcher->queue, to, min_t(size_t, room, readable(watcher)),
				    &copied);
		mutex_unlock(&watcher->read_lock);
	}
	return copied ? (ssize_t)copied : ret;
}

static __poll_t watcher_poll(struct file *file, struct poll_table_struct *table)
{
	struct nring_watcher *watcher = file->private_data;

	poll_wait(file, &watcher->wait, table);
	return readable(watcher) ? EPOLLIN | EPOLLRDNORM : 0;
}

static void end_watcher(struct nring_watcher *watcher)
{
	mutex_lock(&list_lock);
	list_del_rcu(&watcher->link);
	WRITE_ONCE(nring_watcher_count, nring_watcher_count - 1);
	mutex_unlock(&list_lock);
	synchronize_rcu();

	if (watcher->node)
		fput(watcher->node);
	kvfree_sensitive(watcher->queue.kfifo.data, QUEUE_SIZE);
	kfree(watcher);
}

static int watcher_release(struct inode *inode, struct file *file)
{
	end_watcher(file->private_data);
	return 0;
}

static const struct file_operations watcher_operations = {
	.owner		= THIS_MODULE,
	.read		= watcher_read,
	.poll		= watcher_poll,
	.release	= watcher_release,
};

/* Returns a descriptor. @node is a pty's, or NULL. The caller has checked who is asking. */
int nring_watcher_open(const char *name, struct file *node)
{
	struct nring_watcher *watcher = kzalloc(sizeof(*watcher), GFP_KERNEL_ACCOUNT);
	void *buffer = kvmalloc(QUEUE_SIZE, GFP_KERNEL_ACCOUNT);
	int fd;

	if (!watcher || !buffer || kfifo_init(&watcher->queue, buffer, QUEUE_SIZE)) {
		kvfree(buffer);
		kfree(watcher);
		return -ENOMEM;
	}
	strscpy(watcher->name, name, sizeof(watcher->name));
	if (node) {
		watcher->node = get_file(node);
		watcher->devpts = nring_devpts_of_node(file_inode(node));
	}
	init_waitqueue_head(&watcher->wait);
	mutex_init(&watcher->read_lock);
	spin_lock_init(&watcher->lock);

	mutex_lock(&list_lock);
	list_add_rcu(&watcher->link, &nring_watchers);
	WRITE_ONCE(nring_watcher_count, nring_watcher_count + 1);
	mutex_unlock(&list_lock);

	fd = anon_inode_getfd("[n_ring-watch]", &watcher_operations, watcher, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		end_watcher(watcher);
	return fd;
}
