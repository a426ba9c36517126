/* SPDX-License-Identifier: GPL-2.0 */
/* Every difference between the kernels that n_ring builds for. */
#ifndef NRING_COMPAT_H
#define NRING_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/tty.h>
#include <linux/version.h>
#include <linux/workqueue.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 0, 0)
#error "n_ring needs Linux 6.0 or later: older kernels lack the tty lookahead_buf() callback"
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

/* The types in the receive callbacks' prototypes. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define NRING_FLAG_T		char
#define NRING_COUNT_T		int
#define NRING_LOOKAHEAD_COUNT_T	unsigned int
#else
#define NRING_FLAG_T		u8
#define NRING_COUNT_T		size_t
#define NRING_LOOKAHEAD_COUNT_T	size_t
#endif

static inline bool nring_compat_has_flags(const struct tty_buffer *buffer)
{
#ifdef TTYB_NORMAL
	return !(buffer->flags & TTYB_NORMAL);
#else
	return buffer->flags;
#endif
}

/* The workqueue on which the tty core runs this port's flip buffers. */
static inline struct workqueue_struct *nring_compat_flip_wq(struct tty_port *port)
{
	return system_unbound_wq;
}

static inline void nring_compat_timer_setup(struct hrtimer *timer,
					    enum hrtimer_restart (*expired)(struct hrtimer *))
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->function = expired;
#else
	hrtimer_setup(timer, expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#endif
}

#endif
