/* SPDX-License-Identifier: GPL-2.0 */
/* The timer that ends a frame when no more input comes to do so. */
#ifndef NRING_FRAME_TIMER_H
#define NRING_FRAME_TIMER_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>
#include <uapi/linux/n_ring.h>

struct nring_chunk;
struct nring_port;

/**
 * struct nring_frame_timer - a port's timing of silences
 * @timer: the frame gap; started under port->lock
 * @work: ends a frame for @timer, which cannot take port->lock
 * @late: bit 0: the gap ran out with input on its way to us; atomic
 * @arrivals: NULL until a serial port with a gap has had input; under port->lock
 * @stamped: the next input's batch has been begun; under port->lock
 * @modbus: the gap follows the termios; under both of the port's locks
 * @followed_us: what it was when it last did, or 0; as @modbus
 */
struct nring_frame_timer {
	struct hrtimer timer;
	struct work_struct work;
	unsigned long late;
	struct nring_arrivals *arrivals;
	bool stamped;
	bool modbus;
	u32 followed_us;
};

/* The gap in force. Needs either of the port's locks. */
static inline u32 nring_frame_timer_gap_us(const struct nring_frame_timer *timer,
					   const struct n_ring_settings *settings)
{
	return timer->modbus ? timer->followed_us : settings->frame_gap_us;
}

void nring_frame_timer_init(struct nring_port *port, bool modbus);
void nring_frame_timer_end(struct nring_port *port);
void nring_frame_timer_settle(struct nring_port *port);

/* These need both locks. */
void nring_frame_timer_set_gap(struct nring_port *port, u32 gap_us);
void nring_frame_timer_derive(struct nring_port *port);

/* These need port->lock. */
void nring_frame_timer_start(struct nring_port *port);
void nring_frame_timer_first_batch(struct nring_port *port, struct nring_chunk *chunk);
void nring_frame_timer_input_arrives(struct nring_port *port, struct nring_chunk *chunk);
u32 nring_frame_timer_shortest_gap_us(struct nring_port *port);

#endif
