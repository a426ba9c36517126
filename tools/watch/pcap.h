/* SPDX-License-Identifier: GPL-2.0 */
/* Events as a pcap file on standard output: a packet for each write, burst or frame. */
#ifndef RINGCTL_PCAP_H
#define RINGCTL_PCAP_H

#include <stdint.h>

#include "watch/events.h"

/* With its header, the most that Wireshark takes as one packet. */
#define PCAP_DATA_MAX (262144 - 12)

/**
 * struct packet - bytes in one direction, to which more may be joined
 * @kind: the RTAC event type
 * @first_ns: when the first of them passed
 * @last_ns: when the last did
 * @gap_ns: the silence that ends it
 * @errors: a bit for each N_RING_RX_* that fell within it
 * @latest: how many of them came at @last_ns
 * @length: how many there are
 * @bytes: the bytes
 */
struct packet {
	uint8_t kind;
	int64_t first_ns, last_ns, gap_ns;
	unsigned int errors;
	size_t latest, length;
	unsigned char bytes[PCAP_DATA_MAX];
};

/**
 * struct pcap - a capture in the making
 * @received: the burst or frame that is arriving
 * @sent: the write that is under way
 * @sent_may_be_whole: the module knows of no more to it
 * @baud: the port's speed, or 0
 * @settings: the port's
 */
struct pcap {
	struct packet received, sent;
	bool sent_may_be_whole;
	__u32 baud;
	struct n_ring_settings settings;
};

void pcap_begin(struct pcap *pcap);
/* What ends a packet depends on the port's speed and on its frames. */
void pcap_describe_port(struct pcap *pcap, const struct n_ring_terminal *terminal);
void pcap_add(struct pcap *pcap, const struct event *event);
/* Writes the packets that a silence has ended by that time. */
void pcap_expire(struct pcap *pcap, int64_t time_ns);
bool pcap_pending(const struct pcap *pcap);
void pcap_flush(struct pcap *pcap);

#endif
