/* SPDX-License-Identifier: GPL-2.0 */
/* Printing a device's bytes and their times, for "watch" and "frames". */
#ifndef RINGCTL_DUMP_H
#define RINGCTL_DUMP_H

#include <stddef.h>
#include <stdint.h>
#include <time.h>

#define NSEC_PER_USEC	1000LL
#define NSEC_PER_MSEC	1000000LL
#define NSEC_PER_SEC	1000000000LL

int64_t now_ns(clockid_t clock);

/* Returns how many columns it took. */
int dump_time_of_day(int64_t realtime_ns);
/* Hex and text. Further rows start at column @indent, and the last is left open. */
void dump_rows(const unsigned char *bytes, size_t length, int indent);

/* A JSON object's opening and its "time"; and its "hex". */
void dump_json_time(int64_t realtime_ns);
void dump_json_hex(const unsigned char *bytes, size_t length);
/* Printable ASCII as it is, and all else as C would escape it. */
void dump_text(const unsigned char *bytes, size_t length);

#endif
