// SPDX-License-Identifier: GPL-2.0
/* Reads and writes "8E1" and "rtscts". */
#include <asm/termbits.h>
#include <ctype.h>
#include <linux/n_ring_control.h>
#include <strings.h>

#include "text/format.h"
#include "text/report.h"

#define PARITY_BITS (PARENB | PARODD | CMSPAR)

static const struct parity {
	char letter;
	unsigned int cflag;
} parities[] = {
	{ 'N', 0 },
	{ 'E', PARENB },
	{ 'O', PARENB | PARODD },
	{ 'S', PARENB | CMSPAR },
	{ 'M', PARENB | CMSPAR | PARODD },
};

static const char *const flows[] = {
	[N_RING_FLOW_NONE]	= "none",
	[N_RING_FLOW_RTSCTS]	= "rtscts",
	[N_RING_FLOW_XONXOFF]	= "xonxoff",
};

bool parse_character_format(const char *text, unsigned int *cflag)
{
	if (strlen(text) != 3 || !strchr("5678", text[0]) || !strchr("12", text[2]))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(parities); i++) {
		if (toupper((unsigned char)text[1]) != parities[i].letter)
			continue;
		*cflag = (text[0] - '5') * CS6 | parities[i].cflag | (text[2] == '2' ? CSTOPB : 0);
		return true;
	}
	return false;
}

struct quantity format_character_format(unsigned int cflag)
{
	struct quantity format = { { '5' + (cflag & CSIZE) / CS6, 'N', cflag & CSTOPB ? '2' : '1' } };

	for (size_t i = 0; i < ARRAY_SIZE(parities); i++)
		if ((cflag & PARITY_BITS) == parities[i].cflag)
			format.text[1] = parities[i].letter;
	return format;
}

bool parse_flow(const char *text, unsigned int *flow)
{
	for (*flow = N_RING_FLOW_NONE; *flow < ARRAY_SIZE(flows); ++*flow)
		if (!strcasecmp(text, flows[*flow]))
			return true;
	return false;
}

const char *format_flow(unsigned int flow)
{
	return flow && flow < ARRAY_SIZE(flows) ? flows[flow] : "unknown";
}
