/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The n_ring line discipline's interface to programs. See n_ring(7).
 *
 * Every structure has one layout for 32-bit and 64-bit programs. Reserved
 * fields read as zero and must be written as zero.
 */
#ifndef _UAPI_LINUX_N_RING_H
#define _UAPI_LINUX_N_RING_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The number can be moved at load time: find it by name in /proc/tty/ldiscs. */
#define N_RING_NAME			"n_ring"
#define N_RING_DEFAULT_LDISC		29

#define N_RING_SIZE_MIN			(1U << 12)
#define N_RING_SIZE_MAX			(1U << 24)
/* Above this, and above the module's default, a ring needs CAP_SYS_RESOURCE. */
#define N_RING_SIZE_UNPRIVILEGED	(1U << 20)

#define N_RING_VTIME_UNIT_MIN_US	10U
#define N_RING_VTIME_UNIT_MAX_US	100000U

#define N_RING_FRAME_GAP_MIN_US		10U
#define N_RING_FRAME_GAP_MAX_US		10000000U
/* With this many frames unread, the port takes no more input. */
#define N_RING_FRAMES_MAX		1024U

#define N_RING_DELAY_MAX_US		10000000U
#define N_RING_RX_BATCH_MAX		65536U
#define N_RING_RX_LATENCY_MAX_US	1000000U

/* Reprint a half-typed line that output has disturbed before erasing from it. */
#define N_RING_RETYPE			(1U << 0)
/* Drop received bytes that match, in order, what the port has just sent. */
#define N_RING_DROP_OWN_ECHO		(1U << 1)
/* In non-canonical mode a break ends the frame before it, and stores nothing. */
#define N_RING_BREAK_STARTS_FRAME	(1U << 2)
/* With frames, FIONREAD gives what the next read() would return. */
#define N_RING_DATAGRAM			(1U << 3)
/*
 * VDISCARD (^O) discards output, or is data. With neither flag it discards only
 * on a terminal that is attached by number. Both together are an error.
 */
#define N_RING_DISCARD_ON		(1U << 4)
#define N_RING_DISCARD_OFF		(1U << 5)
/* The turnaround is Modbus's, and follows the speed and format. turnaround_us must be 0. */
#define N_RING_TURNAROUND_MODBUS	(1U << 6)

/**
 * struct n_ring_settings - one port's settings: get them, change some, set them
 * @flags: N_RING_RETYPE and those that follow it
 * @ring_size: the bytes to which the input ring may grow, a power of two
 * @vtime_unit_us: what one count of VTIME stands for
 * @frame_gap_us: the silence that ends a frame in non-canonical mode; 0 is off
 * @turnaround_us: how long the line must have been silent before a write is sent
 * @output_delay_us: the pause after each byte has left the port
 * @output_line_delay_us: the pause after each line has
 * @rx_batch: the most bytes that the hardware gathers before it reports them; 0 is
 *	what the module knows of the driver
 * @rx_latency_us: how long a timer in the hardware, as in a USB adapter, can hold
 *	bytes back; 0 is what the module knows of the driver
 * @reserved: zero
 */
struct n_ring_settings {
	__u32 flags;
	__u32 ring_size;
	__u32 vtime_unit_us;
	__u32 frame_gap_us;
	__u32 turnaround_us;
	__u32 output_delay_us;
	__u32 output_line_delay_us;
	__u32 rx_batch;
	__u32 rx_latency_us;
	__u32 reserved[7];
};

/* A parity, framing or overrun error or a break fell within the frame. */
#define N_RING_FRAME_ERRORS		(1U << 0)
/* The frame reached half the ring and was ended there, not by a silence. */
#define N_RING_FRAME_SPLIT		(1U << 1)
/* A boundary in or before it may be wrong, as its bytes could not be timed well enough. */
#define N_RING_FRAME_UNCERTAIN		(1U << 2)
/* A break began it. */
#define N_RING_FRAME_AFTER_BREAK	(1U << 3)

/**
 * struct n_ring_frame_info - the frame that the last read() took bytes from
 * @first_ns: when its first byte arrived, on CLOCK_MONOTONIC
 * @last_ns: when its last byte arrived
 * @length: its whole length in bytes
 * @unread: how many of them a short buffer left for the next read()
 * @flags: N_RING_FRAME_*
 * @reserved: zero
 */
struct n_ring_frame_info {
	__aligned_u64 first_ns;
	__aligned_u64 last_ns;
	__u32 length;
	__u32 unread;
	__u32 flags;
	__u32 reserved[9];
};

/**
 * struct n_ring_counters - what a port has done since n_ring was attached
 * @bytes_in: bytes taken from the driver or TIOCSTI, before input processing
 * @bytes_out: bytes that the driver took, program output and echo together
 * @lines: lines finished in canonical mode
 * @frames: frames finished in frame mode
 * @high_water: the most unread bytes that the port has held
 * @input_dropped: input bytes lost for want of room
 * @echo_dropped: characters whose echo was lost for want of room
 * @parity_errors: bytes received with a parity error
 * @framing_errors: bytes received with a framing error
 * @overruns: overruns that the driver reported
 * @breaks: breaks received
 * @throttles: times that the driver was told to hold the sender back
 * @lookahead_keys: flow control and signal keys acted on behind a backlog
 * @own_echo_dropped: sent bytes that came back and were dropped
 * @own_echo_missing: sent bytes that did not come back in time
 * @collisions: times that something else came back
 * @growth_failures: times that there was no memory to grow a queue
 * @ring_allocated: no count, but the input ring's size at present
 * @over_budget: times that a queue did not grow because its user's budget was spent
 * @uncertain_frames: frames finished with N_RING_FRAME_UNCERTAIN
 * @turnaround_timeouts: writes sent although the line never fell silent
 * @reserved: zero
 */
struct n_ring_counters {
	__aligned_u64 bytes_in;
	__aligned_u64 bytes_out;
	__aligned_u64 lines;
	__aligned_u64 frames;
	__aligned_u64 high_water;
	__aligned_u64 input_dropped;
	__aligned_u64 echo_dropped;
	__aligned_u64 parity_errors;
	__aligned_u64 framing_errors;
	__aligned_u64 overruns;
	__aligned_u64 breaks;
	__aligned_u64 throttles;
	__aligned_u64 lookahead_keys;
	__aligned_u64 own_echo_dropped;
	__aligned_u64 own_echo_missing;
	__aligned_u64 collisions;
	__aligned_u64 growth_failures;
	__aligned_u64 ring_allocated;
	__aligned_u64 over_budget;
	__aligned_u64 uncertain_frames;
	__aligned_u64 turnaround_timeouts;
	__aligned_u64 reserved[11];
};

/* The kernel's name for a terminal: ttyS1, tty2, or pts3 and ptm3 for a pty's two ends. */
#define N_RING_TTY_NAME_SIZE		64

/* n_ring_terminal.state */
#define N_RING_STATE_CLOSED		0
#define N_RING_STATE_OTHER		1	/* open, on another discipline */
#define N_RING_STATE_ATTACHED		2	/* on n_ring by its number */
#define N_RING_STATE_BY_RULE		3	/* on n_ring as discipline 0 */

/* The counters are filled in. */
#define N_RING_TERMINAL_COUNTERS	(1U << 0)
/* A rule would put it on n_ring at its next first open. Only from the control device. */
#define N_RING_TERMINAL_HAS_RULE	(1U << 1)
/* ICANON is set. Not from N_RING_CTL_NEXT_TERMINAL. */
#define N_RING_TERMINAL_CANONICAL	(1U << 2)

/**
 * struct n_ring_terminal - what the module knows of one terminal
 * @name: the kernel's name for it
 * @instance: differs each time that n_ring is started on a terminal; 0 if it is not
 * @major: its device number
 * @minor: its device number
 * @state: N_RING_STATE_*
 * @flags: N_RING_TERMINAL_*
 * @ldisc: what TIOCGETD would give, or -1 if that is not known. A port that is
 *	hung up counts as closed, but has n_ring's number if an open would bring that back
 * @users: open files that can read or write it
 * @readable: what FIONREAD would give
 * @speed: its input speed in baud
 * @cflag: its c_cflag
 * @shortest_gap_us: with frames, the shortest silence that is sure to end one on this
 *	hardware at this speed; otherwise 0
 * @reserved: zero
 * @settings: its own or, if it is not on n_ring, those of its rule
 * @counters: a serial port that has a rule keeps them from one open to the next, by
 *	its device number
 *
 * N_RING_CTL_NEXT_TERMINAL leaves @users, @readable, @speed and @cflag zero.
 */
struct n_ring_terminal {
	char name[N_RING_TTY_NAME_SIZE];
	__aligned_u64 instance;
	__u32 major;
	__u32 minor;
	__u32 state;
	__u32 flags;
	__s32 ldisc;
	__u32 users;
	__u32 readable;
	__u32 speed;
	__u32 cflag;
	__u32 shortest_gap_us;
	__u32 reserved[4];
	struct n_ring_settings settings;
	struct n_ring_counters counters;
};

#define N_RING_IOC_MAGIC		0xBD

#define N_RING_GET_SETTINGS	_IOR(N_RING_IOC_MAGIC, 0, struct n_ring_settings)
/*
 * Changes all or nothing. EINVAL: a bad value. EBUSY: more input waits than the
 * new ring holds. EPERM: the size needs CAP_SYS_RESOURCE. ENOMEM: no memory.
 */
#define N_RING_SET_SETTINGS	_IOW(N_RING_IOC_MAGIC, 1, struct n_ring_settings)
#define N_RING_GET_COUNTERS	_IOR(N_RING_IOC_MAGIC, 2, struct n_ring_counters)
/* ENODATA until a frame has been read. */
#define N_RING_GET_FRAME_INFO	_IOR(N_RING_IOC_MAGIC, 3, struct n_ring_frame_info)
#define N_RING_GET_TERMINAL	_IOR(N_RING_IOC_MAGIC, 4, struct n_ring_terminal)

#endif /* _UAPI_LINUX_N_RING_H */
