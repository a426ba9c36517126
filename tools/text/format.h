/* SPDX-License-Identifier: GPL-2.0 */
/* A character's format and a port's flow control, as people write them. */
#ifndef RINGCTL_FORMAT_H
#define RINGCTL_FORMAT_H

#include "text/units.h"

bool parse_character_format(const char *text, unsigned int *cflag);
struct quantity format_character_format(unsigned int cflag);

/* These take and give N_RING_FLOW_*. */
bool parse_flow(const char *text, unsigned int *flow);
const char *format_flow(unsigned int flow);

#endif
