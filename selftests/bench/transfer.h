/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The timed part of the benchmark. Each way of moving @sent returns the
 * nanoseconds that it took. Only then does it compare what arrived with @want,
 * and a difference is fatal().
 */
#ifndef BENCH_TRANSFER_H
#define BENCH_TRANSFER_H

#include <stdint.h>

#include "port.h"

/* Opens a port on @ldisc with these settings, blocking at both ends. */
void bench_open(struct port *port, enum port_kind kind, int ldisc, const char *stty);
/* Reads exactly @len bytes. @into has room for a whole read buffer beyond them. */
void read_exactly(int fd, char *into, size_t len);
#define CALL_SIZE	65536

/* One process writes and another reads. */
int64_t stream_in(struct port *port, struct bytes sent, struct bytes want);
int64_t stream_out(struct port *port, struct bytes sent, struct bytes want);
/* The same, with a write for each 64-byte line. */
int64_t lines_out(struct port *port, struct bytes sent, struct bytes want);
/* A second process sends each byte back from the end under test, before the next is sent. */
int64_t replies(struct port *port, struct bytes sent, struct bytes want);
/* Those three through pipes, which change no byte. */
int64_t stream_piped(struct bytes sent);
int64_t lines_piped(struct bytes sent);
int64_t replies_piped(struct bytes sent);
/* One process writes 2 KiB, reads its lines and reads its echo, which is @want. */
int64_t paste(struct port *port, struct bytes sent, struct bytes want);
/* Each byte goes to the end under test and is sent back before the next. */
int64_t round_trips(struct port *port, struct bytes sent, struct bytes want);
/* One process sends a FIFO's worth and reads it. Waiting for the wire is not counted. */
int64_t receive_fifo_loads(struct port *port, struct bytes sent, struct bytes want);

#endif
