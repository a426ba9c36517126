// SPDX-License-Identifier: GPL-2.0
/* Reads and writes sizes and times with their units. */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "text/units.h"

#define KIB		1024
#define MIB		(1024 * KIB)
#define GIB		(1024 * MIB)
#define MILLISECOND	1000
#define SECOND		1000000

/* With the largest unit, this many decimals still fit 64 bits. */
#define DECIMALS_MAX	9

struct unit {
	uint64_t scale;
	const char *spellings[6];
};

/* A ring is a power of two, so "64kB" can only mean 65,536. */
static const struct unit size_units[] = {
	{ 1,	{ "", "b" } },
	{ KIB,	{ "k", "kb", "ki", "kib" } },
	{ MIB,	{ "m", "mb", "mi", "mib" } },
	{ GIB,	{ "g", "gb", "gi", "gib" } },
	{ }
};

/* Keyboards give either the micro sign or the Greek letter. */
static const struct unit time_units[] = {
	{ 1,		{ "us", "usec", "\u00b5s", "\u03bcs" } },
	{ MILLISECOND,	{ "ms", "msec" } },
	{ SECOND,	{ "s", "sec" } },
	{ }
};

static uint64_t scale_of(const struct unit *unit, const char *suffix)
{
	for (; unit->scale; unit++)
		for (const char *const *name = unit->spellings; *name; name++)
			if (!strcasecmp(suffix, *name))
				return unit->scale;
	return 0;
}

/* Integers only: in floating point 0.29 s is not 290,000 us. */
static bool parse_quantity(const char *text, const struct unit *units, uint64_t *value)
{
	uint64_t whole = 0, fraction = 0, denominator = 1, scale;
	bool has_digits = false;

	for (; isdigit((unsigned char)*text); text++) {
		if (whole <= UINT32_MAX)
			whole = whole * 10 + (*text - '0');
		has_digits = true;
	}
	if (*text == '.') {
		text++;
		for (int i = 0; i < DECIMALS_MAX && isdigit((unsigned char)*text); i++) {
			fraction = fraction * 10 + (*text++ - '0');
			denominator *= 10;
			has_digits = true;
		}
	}

	scale = scale_of(units, text + strspn(text, " "));
	if (!has_digits || !scale || fraction * scale % denominator)
		return false;

	*value = whole > UINT32_MAX ? UINT64_MAX : whole * scale + fraction * scale / denominator;
	return true;
}

bool parse_size(const char *text, uint64_t *bytes)
{
	return parse_quantity(text, size_units, bytes);
}

bool parse_time(const char *text, uint64_t *us)
{
	return parse_quantity(text, time_units, us);
}

struct quantity format_size(uint64_t bytes)
{
	struct quantity size;

	if (bytes && bytes % MIB == 0)
		snprintf(size.text, sizeof(size.text), "%" PRIu64 "MiB", bytes / MIB);
	else if (bytes && bytes % KIB == 0)
		snprintf(size.text, sizeof(size.text), "%" PRIu64 "KiB", bytes / KIB);
	else
		snprintf(size.text, sizeof(size.text), "%" PRIu64 "B", bytes);
	return size;
}

struct quantity format_time(uint64_t us)
{
	struct quantity time;

	if (us >= SECOND)
		snprintf(time.text, sizeof(time.text), "%.15gs", (double)us / SECOND);
	else if (us >= MILLISECOND)
		snprintf(time.text, sizeof(time.text), "%.15gms", (double)us / MILLISECOND);
	else
		snprintf(time.text, sizeof(time.text), "%" PRIu64 "us", us);
	return time;
}
