/* SPDX-License-Identifier: GPL-2.0 */
/* Every difference between the kernels that n_ring builds for. */
#ifndef NRING_COMPAT_H
#define NRING_COMPAT_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/tty.h>
#include <linux/version.h>
#include <linux/workqueue.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "n_ring needs Linux 6.1 or later, for the tty lookahead_buf() callback"
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

/* kernel.h brought it in when it was split off, and later ceased to. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/hex.h>
#endif

/* The types in the receive callbacks' prototypes. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
typedef char nring_flag_t;
typedef int nring_count_t;
typedef unsigned int nring_lookahead_count_t;
#else
typedef u8 nring_flag_t;
typedef size_t nring_count_t;
typedef size_t nring_lookahead_count_t;
#endif

/* What tty_port_operations.dtr_rts() is told. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
typedef int nring_dtr_rts_t;
#else
typedef bool nring_dtr_rts_t;
#endif

/* Newer kernels make it const. */
typedef typeof(((struct tty_ldisc *)NULL)->ops) nring_ldisc_ops_t;

static inline bool nring_compat_has_flags(const struct tty_buffer *buffer)
{
#ifdef TTYB_NORMAL
	return !(buffer->flags & TTYB_NORMAL);
#else
	return buffer->flags;
#endif
}

/* Newer kernels let an attribute have either of two functions. */
static inline ssize_t nring_compat_show(struct device *device, struct attribute *attribute,
					char *page)
{
	struct device_attribute *shown = container_of(attribute, struct device_attribute, attr);

#ifdef __DEVICE_ATTR_SHOW_STORE
	if (shown->show_const)
		return shown->show_const(device, shown, page);
#endif
	return shown->show ? shown->show(device, shown, page) : -EIO;
}

/* For a zeroed buffer. */
static inline void nring_compat_give_flags(struct tty_buffer *buffer)
{
#ifndef TTYB_NORMAL
	buffer->flags = true;
#endif
}

static inline struct workqueue_struct *nring_compat_unbound_wq(void)
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 19, 0)
	return system_unbound_wq;
#else
	return system_dfl_wq;
#endif
}

/* The workqueue on which the tty core runs this port's flip buffers. */
static inline struct workqueue_struct *nring_compat_flip_wq(struct tty_port *port)
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 1, 0)
	return nring_compat_unbound_wq();
#else
	return READ_ONCE(port->buf.flip_wq) ?: nring_compat_unbound_wq();
#endif
}

static inline void nring_compat_timer_setup_in(struct hrtimer *timer, enum hrtimer_mode mode,
					       enum hrtimer_restart (*expired)(struct hrtimer *))
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
	hrtimer_init(timer, CLOCK_MONOTONIC, mode);
	timer->function = expired;
#else
	hrtimer_setup(timer, expired, CLOCK_MONOTONIC, mode);
#endif
}

static inline void nring_compat_timer_setup(struct hrtimer *timer,
					    enum hrtimer_restart (*expired)(struct hrtimer *))
{
	nring_compat_timer_setup_in(timer, HRTIMER_MODE_ABS, expired);
}

#endif
