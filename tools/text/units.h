/* SPDX-License-Identifier: GPL-2.0 */
/* Sizes and times, as people write them. */
#ifndef RINGCTL_UNITS_H
#define RINGCTL_UNITS_H

#include <stdbool.h>
#include <stdint.h>

/* Returned by value, so that a call can stand among printf()'s arguments. */
struct quantity {
	char text[32];
};

/*
 * These fail unless the text is a whole number of bytes or microseconds. One
 * too large to hold comes back as UINT64_MAX, for the caller's range check.
 */
bool parse_size(const char *text, uint64_t *bytes);
bool parse_time(const char *text, uint64_t *us);

/* Exact, and in a form that the parsers take back. */
struct quantity format_size(uint64_t bytes);
struct quantity format_time(uint64_t us);

#endif
