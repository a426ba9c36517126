// SPDX-License-Identifier: GPL-2.0
/* What a capture keeps of input in which own echo and a line error came at once. On the host. */
#include <kselftest_harness.h>

#include "watch/pcap.h"

static struct pcap pcap;

static void receive(__u64 time_ns, const char *text, __u32 flag)
{
	pcap_add(&pcap, &(struct event){ { time_ns, N_RING_EVENT_RX, strlen(text), flag },
					 (const unsigned char *)text });
}

static const char *kept_after_echo(__u32 count)
{
	pcap_add(&pcap, &(struct event){ { 9, N_RING_EVENT_OWN_ECHO, .value = count } });
	return strndup((const char *)pcap.received.bytes, pcap.received.length);
}

TEST(the_reply_and_not_the_echo)
{
	pcap.received.gap_ns = 1000;
	receive(1, "earlier ", N_RING_RX_NORMAL);
	receive(2, "requestreply", N_RING_RX_NORMAL);
	receive(2, "?", N_RING_RX_PARITY);
	EXPECT_STREQ("earlier reply?", kept_after_echo(strlen("request")));
}

TEST_HARNESS_MAIN
