// SPDX-License-Identifier: GPL-2.0
/* Events as a pcap file on standard output: a packet for each write, burst or frame. */
#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "text/report.h"
#include "watch/dump.h"
#include "watch/pcap.h"

#define PCAP_MAGIC		0xa1b2c3d4
#define LINKTYPE_RTAC_SERIAL	250

/* Longer than the pauses within a burst that an FTDI's timer, or a UART's FIFO, makes. */
#define BURST_SILENCE_NS	(20 * NSEC_PER_MSEC)
#define BURST_SILENCE_BYTES	16
/* A write that has more to come waits until the driver's buffer has drained. */
#define DRIVER_BUFFER_BYTES	4096
/* The tty core hands a longer write to the module in pieces of this size. */
#define WRITE_PIECE_BYTES	2048
#define MOST_BITS_PER_BYTE	12

enum {
	RTAC_STATUS_CHANGE	= 0,
	RTAC_DATA_TX_START	= 1,
	RTAC_DATA_RX_START	= 2,
	RTAC_CAPTURE_DATA_LOST	= 5,
	RTAC_FRAMING_ERROR	= 7,
	RTAC_PARITY_ERROR	= 8,
	RTAC_SERIAL_BREAK	= 9,
	RTAC_SERIAL_OVERFLOW	= 10,
};

struct rtac_header {
	__be32 seconds, microseconds;
	__u8 kind, control_lines, footer[2];
};

static void write_record(uint8_t kind, int64_t time_ns, const void *bytes, size_t length)
{
	__u32 seconds = time_ns / NSEC_PER_SEC, us = time_ns % NSEC_PER_SEC / NSEC_PER_USEC;
	struct rtac_header rtac = { htobe32(seconds), htobe32(us), .kind = kind };
	__u32 record[] = { seconds, us, sizeof(rtac) + length, sizeof(rtac) + length };

	fwrite(record, sizeof(record), 1, stdout);
	fwrite(&rtac, sizeof(rtac), 1, stdout);
	fwrite(bytes, 1, length, stdout);
}

static void write_marker(uint8_t kind, int64_t time_ns)
{
	write_record(kind, time_ns, "", 0);
}

/* Its errors follow it, so that they do not cut it in two. */
static void write_packet(struct packet *packet)
{
	static const uint8_t markers[] = {
		[N_RING_RX_FRAMING]	= RTAC_FRAMING_ERROR,
		[N_RING_RX_PARITY]	= RTAC_PARITY_ERROR,
		[N_RING_RX_OVERRUN]	= RTAC_SERIAL_OVERFLOW,
	};

	if (packet->length)
		write_record(packet->kind, packet->first_ns, packet->bytes, packet->length);
	for (size_t flag = N_RING_RX_FRAMING; flag < ARRAY_SIZE(markers); flag++) {
		if (packet->errors & 1U << flag)
			write_marker(markers[flag], packet->last_ns);
	}
	packet->errors = 0;
	packet->latest = 0;
	packet->length = 0;
}

/* An answer shows that the write before it was over. */
static void write_received(struct pcap *pcap)
{
	if (pcap->received.length && pcap->sent_may_be_whole)
		write_packet(&pcap->sent);
	write_packet(&pcap->received);
}

static void join(struct packet *packet, const struct event *event, size_t length)
{
	if (packet->length + length > sizeof(packet->bytes))
		write_packet(packet);
	if (!packet->length)
		packet->first_ns = event->head.time_ns;
	memcpy(packet->bytes + packet->length, event->bytes, length);
	packet->length += length;
	if ((int64_t)event->head.time_ns != packet->last_ns)
		packet->latest = 0;
	packet->latest += length;
	packet->last_ns = event->head.time_ns;
}

static void leave_out_own_echo(struct packet *packet, size_t count)
{
	/* The echo leads what came last, or fills that and reaches back into what came before. */
	size_t tail = MIN(MAX(count, packet->latest), packet->length);
	unsigned char *echo = packet->bytes + packet->length - tail;

	count = MIN(count, tail);
	memmove(echo, echo + count, tail - count);
	packet->length -= count;
	packet->latest = tail - count;
}

static int64_t wire_time_ns(const struct pcap *pcap, int bytes)
{
	return pcap->baud ? bytes * MOST_BITS_PER_BYTE * NSEC_PER_SEC / pcap->baud : 0;
}

static void choose_gaps(struct pcap *pcap)
{
	const struct n_ring_settings *settings = &pcap->settings;

	pcap->sent.gap_ns = NSEC_PER_SEC + wire_time_ns(pcap, DRIVER_BUFFER_BYTES);
	/* With frames the module says where each ends, and this only catches the last. */
	if (settings->frame_gap_us || settings->flags & N_RING_BREAK_STARTS_FRAME)
		pcap->received.gap_ns = NSEC_PER_SEC + settings->frame_gap_us * NSEC_PER_USEC;
	else
		pcap->received.gap_ns = MAX(BURST_SILENCE_NS,
					    wire_time_ns(pcap, BURST_SILENCE_BYTES));
}

void pcap_begin(struct pcap *pcap)
{
	static const struct {
		__u32 magic;
		__u16 major, minor;
		__u32 unused[2], snapshot_length, link_type;
	} header = {
		PCAP_MAGIC, 2, 4, { }, sizeof(struct rtac_header) + PCAP_DATA_MAX,
		LINKTYPE_RTAC_SERIAL
	};

	pcap->received.kind = RTAC_DATA_RX_START;
	pcap->sent.kind = RTAC_DATA_TX_START;
	choose_gaps(pcap);
	fwrite(&header, sizeof(header), 1, stdout);
}

void pcap_describe_port(struct pcap *pcap, const struct n_ring_terminal *terminal)
{
	pcap->baud = terminal->speed ?: pcap->baud;
	pcap->settings = terminal->settings;
	choose_gaps(pcap);
}

static void add_received(struct pcap *pcap, const struct event *event)
{
	__u32 flag = event->head.value;
	size_t length = event_data_length(event);

	if (flag == N_RING_RX_BREAK) {
		write_received(pcap);
		for (size_t left = length ? 1 : event->head.length; left; left--)
			write_marker(RTAC_SERIAL_BREAK, event->head.time_ns);
	}
	join(&pcap->received, event, length);
	if (flag >= N_RING_RX_FRAMING && flag <= N_RING_RX_OVERRUN)
		pcap->received.errors |= 1U << flag;
}

static void add_sent(struct pcap *pcap, const struct event *event)
{
	if (!pcap->sent.length || pcap->sent_may_be_whole)
		write_received(pcap);
	join(&pcap->sent, event, event->head.length);
	pcap->sent_may_be_whole = !event->head.value;
	if (pcap->sent_may_be_whole && pcap->sent.length % WRITE_PIECE_BYTES)
		write_packet(&pcap->sent);
}

void pcap_add(struct pcap *pcap, const struct event *event)
{
	const struct n_ring_event *head = &event->head;

	/* Whatever the clock says, it belongs to the input before it. */
	if (head->type == N_RING_EVENT_OWN_ECHO) {
		leave_out_own_echo(&pcap->received, head->value);
		return;
	}

	pcap_expire(pcap, head->time_ns);
	switch (head->type) {
	case N_RING_EVENT_RX:
		add_received(pcap, event);
		break;
	case N_RING_EVENT_TX:
		add_sent(pcap, event);
		break;
	case N_RING_EVENT_FRAME_END:
		/* Any other is told of only after the bytes that follow it. */
		if (head->extra & N_RING_FRAME_END_BY_SILENCE)
			write_received(pcap);
		break;
	case N_RING_EVENT_OPEN:
	case N_RING_EVENT_FORMAT:
		pcap->baud = head->value;
		choose_gaps(pcap);
		break;
	case N_RING_EVENT_CLOSE:
	case N_RING_EVENT_HANGUP:
		pcap_flush(pcap);
		break;
	case N_RING_EVENT_WITHHELD:
		pcap_flush(pcap);
		write_marker(RTAC_STATUS_CHANGE, head->time_ns);
		break;
	case N_RING_EVENT_LOST:
		pcap_flush(pcap);
		write_marker(RTAC_CAPTURE_DATA_LOST, head->time_ns);
		note("fell behind, and lost %u events", head->value);
		break;
	}
}

static bool expired(const struct packet *packet, int64_t time_ns)
{
	/* The clock may have been set back. */
	return llabs(time_ns - packet->last_ns) >= packet->gap_ns;
}

void pcap_expire(struct pcap *pcap, int64_t time_ns)
{
	if (expired(&pcap->sent, time_ns))
		write_packet(&pcap->sent);
	if (expired(&pcap->received, time_ns))
		write_received(pcap);
}

bool pcap_pending(const struct pcap *pcap)
{
	return pcap->sent.length || pcap->received.length || pcap->received.errors;
}

void pcap_flush(struct pcap *pcap)
{
	write_packet(&pcap->sent);
	write_packet(&pcap->received);
}
