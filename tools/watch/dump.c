// SPDX-License-Identifier: GPL-2.0
/* Printing a device's bytes and their times, for "watch" and "frames". */
#include <stdio.h>
#include <string.h>

#include "watch/dump.h"

#define ROW_BYTES 16

int64_t now_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

int dump_time_of_day(int64_t realtime_ns)
{
	time_t seconds = realtime_ns / NSEC_PER_SEC;
	struct tm local;

	/* localtime() would look at the zone's file on every call. */
	localtime_r(&seconds, &local);
	return printf("%02d:%02d:%02d.%06lld", local.tm_hour, local.tm_min, local.tm_sec,
		      realtime_ns % NSEC_PER_SEC / NSEC_PER_USEC);
}

static void put_hex(unsigned char byte)
{
	static const char digits[] = "0123456789abcdef";

	putchar_unlocked(digits[byte >> 4]);
	putchar_unlocked(digits[byte & 15]);
}

static void dump_row(const unsigned char *bytes, size_t length, int padding)
{
	for (size_t i = 0; i < length; i++) {
		put_hex(bytes[i]);
		putchar_unlocked(' ');
	}

	/* Printable ASCII alone: above it lie the C1 controls, CSI among them. */
	printf("%*s |", 3 * padding, "");
	for (size_t i = 0; i < length; i++)
		putchar_unlocked(bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : '.');
	putchar_unlocked('|');
}

void dump_rows(const unsigned char *bytes, size_t length, int indent)
{
	size_t done = 0;

	for (; length - done > ROW_BYTES; done += ROW_BYTES) {
		dump_row(bytes + done, ROW_BYTES, 0);
		printf("\n%*s", indent, "");
	}
	dump_row(bytes + done, length - done, done ? ROW_BYTES - (length - done) : 0);
}

void dump_text(const unsigned char *bytes, size_t length)
{
	static const char special[] = "\r\n\t\\", letters[] = "rnt\\";

	for (size_t i = 0; i < length; i++) {
		const char *found = memchr(special, bytes[i], strlen(special));

		if (found)
			printf("\\%c", letters[found - special]);
		else if (bytes[i] >= ' ' && bytes[i] <= '~')
			putchar_unlocked(bytes[i]);
		else
			printf("\\x%02x", bytes[i]);
	}
}

void dump_json_time(int64_t realtime_ns)
{
	printf("{\"time\":%lld.%06lld", realtime_ns / NSEC_PER_SEC,
	       realtime_ns % NSEC_PER_SEC / NSEC_PER_USEC);
}

void dump_json_hex(const unsigned char *bytes, size_t length)
{
	fputs(",\"hex\":\"", stdout);
	for (size_t i = 0; i < length; i++)
		put_hex(bytes[i]);
	putchar_unlocked('"');
}
