/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The turnaround and the output delays. Output waits in a queue on its way to the
 * driver, so that to a program a paced port is only a slower one.
 */
#ifndef NRING_PACING_H
#define NRING_PACING_H

#include "../../core/pacer.h"
#include "../last_writer.h"
#include "../port.h"

/**
 * struct nring_pacing - under port->lock; kept from its first use until the port ends
 * @port: fixed
 * @send: hands the driver what is due; fixed
 * @timer: queues @work
 * @work: finds out whether output has left the port, and calls @send
 * @queued: the bytes in @pacer; also read with no lock
 * @full: a new write would find no room; also read with no lock
 * @idle: see nring_pacer_idle(); also read with no lock
 * @refused: the driver has not taken what is due; also read with no lock
 * @on: a turnaround or an output delay is set
 * @closed: there has been no write since the last close
 * @writing: a program's write is under way
 * @new_write: the next byte is its first
 * @unfinished: the last write left some of its bytes for another call
 * @split_writer: of the last write, if that was as long as the tty core's pieces
 * @batch: the size of the last batch of input
 * @batch_ns: when it was reported
 * @now_ns: when nring_pacing_due() last looked
 * @error: the driver's, for the next write
 * @pacer: the queue
 */
struct nring_pacing {
	struct nring_port *port;
	void (*send)(struct nring_port *port);
	struct hrtimer timer;
	struct work_struct work;
	unsigned int queued;
	bool full;
	bool idle;
	bool refused;
	bool on;
	bool closed;
	bool writing;
	bool new_write;
	bool unfinished;
	struct nring_last_writer split_writer;
	u32 batch;
	u64 batch_ns;
	u64 now_ns;
	int error;
	struct nring_pacer pacer;
};

static inline bool nring_pacing_wanted(const struct n_ring_settings *settings)
{
	return settings->turnaround_us || (settings->flags & N_RING_TURNAROUND_MODBUS) ||
	       settings->output_delay_us || settings->output_line_delay_us;
}

struct nring_pacing *nring_pacing_alloc(struct nring_port *port,
					void (*send)(struct nring_port *port));
/* Its port must be ending, or never have had it. */
void nring_pacing_free(struct nring_pacing *pacing);

/* These take port->lock. The first two go around each call of the discipline's write(). */
void nring_pacing_write_begins(struct nring_pacing *pacing);
void nring_pacing_write_ends(struct nring_pacing *pacing, size_t count, ssize_t written);
void nring_pacing_close(struct nring_pacing *pacing);

/* The rest need port->lock. */
void nring_pacing_configure(struct nring_pacing *pacing);
size_t nring_pacing_add(struct nring_pacing *pacing, const u8 *bytes, size_t count);
size_t nring_pacing_due(struct nring_pacing *pacing, const u8 **bytes, bool *more);
void nring_pacing_sent(struct nring_pacing *pacing, ssize_t taken);
void nring_pacing_schedule(struct nring_pacing *pacing);
void nring_pacing_drop(struct nring_pacing *pacing);
void nring_pacing_heard(struct nring_pacing *pacing, size_t count);
bool nring_pacing_send_flow_char(struct nring_pacing *pacing, u8 byte);

/* Whether output has to go through the queue. */
static inline bool nring_pacing_active(const struct nring_pacing *pacing)
{
	return pacing->on || pacing->queued;
}

/* Returns the error with which the driver refused queued output, once. */
static inline int nring_pacing_take_error(struct nring_pacing *pacing)
{
	int error = pacing->error;

	pacing->error = 0;
	return error;
}

/* Call it just before the driver's output is flushed. */
static inline void nring_pacing_flush(struct nring_port *port)
{
	if (unlikely(port->pacing))
		nring_pacing_drop(port->pacing);
}

/* The driver has reported @count bytes, which are seen for the first time. */
static inline void nring_pacing_input_arrives(struct nring_port *port, size_t count)
{
	if (unlikely(port->pacing))
		nring_pacing_heard(port->pacing, count);
}

/* For callers without port->lock. NULL on a port that has never been paced. */
static inline struct nring_pacing *nring_pacing_of(struct nring_port *port)
{
	/* Pairs with the release in change_pacing(). */
	return READ_ONCE(port->pacing);
}

/* Needs no lock. A change to false is followed by a wake-up. */
static inline bool nring_pacing_full(struct nring_port *port)
{
	const struct nring_pacing *pacing = nring_pacing_of(port);

	return unlikely(pacing) && READ_ONCE(pacing->full);
}

#endif
