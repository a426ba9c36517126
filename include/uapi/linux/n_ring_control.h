/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * n_ring's control device: the rules that put terminals on n_ring as they are
 * opened, and reaching or watching a terminal without opening it. See n_ring(7).
 *
 * Anyone may open the device. "Admin" is CAP_SYS_ADMIN in the first user
 * namespace. Reserved fields read as zero and must be written as zero.
 */
#ifndef _UAPI_LINUX_N_RING_CONTROL_H
#define _UAPI_LINUX_N_RING_CONTROL_H

#include <linux/n_ring.h>

#define N_RING_CONTROL_PATH		"/dev/n_ring"

#define N_RING_RULES_MAX		1024U
#define N_RING_LABEL_SIZE		288

/* n_ring_rule.scope. A device's rule beats its class's, which beats ALL. */
#define N_RING_SCOPE_DEVICE		0
#define N_RING_SCOPE_SERIAL		1	/* all that are in neither class below */
#define N_RING_SCOPE_PTY		2	/* a master gets a 4 KiB ring and no settings */
#define N_RING_SCOPE_CONSOLE		3	/* virtual consoles */
#define N_RING_SCOPE_ALL		4

/* The terminals stay on n_tty. */
#define N_RING_RULE_EXCLUDE		(1U << 0)
/* A serial port starts as after "stty raw -echo". */
#define N_RING_RULE_RAW			(1U << 1)
/*
 * The frame gap is Modbus's, and follows the port's speed and format. Setting
 * another gap ends that, and setting the one that it replaced resumes it.
 */
#define N_RING_RULE_MODBUS_GAP		(1U << 2)
/* Only kept: it is user space that sets the hardware up. */
#define N_RING_RULE_LOW_LATENCY		(1U << 3)
/* Opening a serial port does not raise DTR, nor RTS unless CRTSCTS is set. */
#define N_RING_RULE_NO_DTR_RTS		(1U << 4)
/* A serial port starts with the rule's @format. */
#define N_RING_RULE_FORMAT		(1U << 5)

/* n_ring_rule.flow */
#define N_RING_FLOW_UNCHANGED		0
#define N_RING_FLOW_NONE		1
#define N_RING_FLOW_RTSCTS		2
#define N_RING_FLOW_XONXOFF		3

/**
 * struct n_ring_rule - which terminals start on n_ring, and how
 * @scope: N_RING_SCOPE_*; of two rules that are equally specific the first wins
 * @flags: N_RING_RULE_*
 * @speed: the baud at which a serial port starts, or 0 to leave it
 * @format: with N_RING_RULE_FORMAT, c_cflag's CSIZE, PARENB, PARODD, CMSPAR and CSTOPB;
 *	otherwise 0
 * @flow: N_RING_FLOW_*, the flow control with which a serial port starts
 * @reserved: zero
 * @device: for N_RING_SCOPE_DEVICE the kernel's name, not a pty's; empty matches nothing
 * @label: only kept: the target as the user wrote it, such as a by-id link
 * @settings: a @ring_size or @vtime_unit_us of 0 stands for the default
 */
struct n_ring_rule {
	__u32 scope;
	__u32 flags;
	__u32 speed;
	__u32 format;
	__u32 flow;
	__u32 reserved[3];
	char device[N_RING_TTY_NAME_SIZE];
	char label[N_RING_LABEL_SIZE];
	struct n_ring_settings settings;
};

/* The module was loaded with rules=off, so rules are kept but do nothing. */
#define N_RING_RULES_OFF		(1U << 0)

/**
 * struct n_ring_rules - all the rules
 * @rules: the address of an array of struct n_ring_rule
 * @count: its length. Getting fills in what fits, and leaves the full count here.
 * @flags: N_RING_RULES_OFF when getting; 0 when setting
 * @fallbacks: when getting, the terminals that got n_tty for want of memory
 * @reserved: zero
 */
struct n_ring_rules {
	__aligned_u64 rules;
	__u32 count;
	__u32 flags;
	__aligned_u64 fallbacks;
	__aligned_u64 reserved[5];
};

/**
 * struct n_ring_request - about one terminal
 * @node: an O_PATH descriptor of its device node, which the caller must be
 *	allowed to read
 * @cursor: for N_RING_CTL_NEXT_TERMINAL, which uses no @node; start with 0
 * @terminal: the answer; N_RING_CTL_SET_SETTINGS takes its settings from here
 */
struct n_ring_request {
	__s32 node;
	__u32 cursor;
	struct n_ring_terminal terminal;
};

/**
 * struct n_ring_watch - what to watch
 * @name: the kernel's name for the terminal, which need not exist yet
 * @node: for a pty, an O_PATH descriptor of its slave's node; otherwise -1
 * @reserved: zero
 */
struct n_ring_watch {
	char name[N_RING_TTY_NAME_SIZE];
	__s32 node;
	__u32 reserved[7];
};

/* n_ring_event.type. A reader skips those that it does not know. */
#define N_RING_EVENT_RX			0	/* bytes; @value is N_RING_RX_* for them all */
#define N_RING_EVENT_TX			1	/* bytes; @value is 1 if the write goes on */
#define N_RING_EVENT_WITHHELD		2	/* input under ICANON with ECHO off */
#define N_RING_EVENT_LOST		3	/* @value events did not fit */
#define N_RING_EVENT_OPEN		4	/* n_ring starts; @value and @extra as for FORMAT */
#define N_RING_EVENT_CLOSE		5	/* n_ring ends */
#define N_RING_EVENT_HANGUP		6
#define N_RING_EVENT_FORMAT		7	/* @value is the baud and @extra is c_cflag */
#define N_RING_EVENT_FRAME_END		8	/* @value is its length, @extra N_RING_FRAME_* */
#define N_RING_EVENT_OWN_ECHO		9	/* @value bytes just shown were dropped */
#define N_RING_EVENT_COLLISION		10
#define N_RING_EVENT_STOP		11	/* output, by a key or tcflow() */
#define N_RING_EVENT_START		12
#define N_RING_EVENT_THROTTLE		13	/* the sender is held back */
#define N_RING_EVENT_UNTHROTTLE		14
#define N_RING_EVENT_FLUSH_INPUT	15
#define N_RING_EVENT_FLUSH_OUTPUT	16

/*
 * In @extra of N_RING_EVENT_FRAME_END: a silence ended the frame, and no later
 * byte has been shown. Without it, bytes of the next frame may have been.
 */
#define N_RING_FRAME_END_BY_SILENCE	(1U << 31)

/* What the driver said of received bytes. A break or an overrun comes as a NUL. */
#define N_RING_RX_NORMAL		0
#define N_RING_RX_BREAK			1
#define N_RING_RX_FRAMING		2
#define N_RING_RX_PARITY		3
#define N_RING_RX_OVERRUN		4

#define N_RING_EVENT_BYTES_MAX		4096U

/**
 * struct n_ring_event - a watcher reads a stream of these, each followed by its bytes
 * @time_ns: on CLOCK_REALTIME; the same for all the pieces of what came at once
 * @type: N_RING_EVENT_*
 * @length: how many bytes follow, with no padding; a read() may end anywhere
 * @value: by @type
 * @extra: by @type
 */
struct n_ring_event {
	__aligned_u64 time_ns;
	__u32 type;
	__u32 length;
	__u32 value;
	__u32 extra;
};

#define N_RING_CTL_GET_RULES	_IOWR(N_RING_IOC_MAGIC, 0x10, struct n_ring_rules)
/*
 * Admin. Replaces all or nothing. EINVAL: a bad rule. E2BIG: too many. EBUSY:
 * another module has discipline 0. The module cannot be unloaded while it has rules.
 */
#define N_RING_CTL_SET_RULES	_IOW(N_RING_IOC_MAGIC, 0x11, struct n_ring_rules)
/* The terminals that are on n_ring, then ENOENT. Only an admin gets counters. */
#define N_RING_CTL_NEXT_TERMINAL _IOWR(N_RING_IOC_MAGIC, 0x12, struct n_ring_request)
/*
 * These three fail with EACCES if the node may not be read, ENODEV if it is no
 * terminal, and ETXTBSY if the caller is no admin and it is in exclusive use, as
 * an open master of a BSD pty always is.
 * A pty that is not on n_ring is N_RING_STATE_OTHER with an unknown discipline.
 */
#define N_RING_CTL_GET_TERMINAL	_IOWR(N_RING_IOC_MAGIC, 0x13, struct n_ring_request)
/* As N_RING_SET_SETTINGS. ENOLINK: it is closed, or not on n_ring. */
#define N_RING_CTL_SET_SETTINGS	_IOW(N_RING_IOC_MAGIC, 0x14, struct n_ring_request)
/*
 * To n_tty, whatever the rules say, until a last close, hangup or TIOCSETD. ENOLINK
 * as above. EBUSY: a call on it, such as a draining tcsetattr(), did not end in 5 s.
 */
#define N_RING_CTL_DETACH	_IOW(N_RING_IOC_MAGIC, 0x15, struct n_ring_request)
/* Admin. Returns a descriptor to read events from. EACCES: the kernel is locked down. */
#define N_RING_CTL_WATCH	_IOW(N_RING_IOC_MAGIC, 0x16, struct n_ring_watch)

#endif /* _UAPI_LINUX_N_RING_CONTROL_H */
