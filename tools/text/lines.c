// SPDX-License-Identifier: GPL-2.0
/* Reads a file whole, drops its byte-order mark, and turns UTF-16 into UTF-8. */
#include <endian.h>
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "text/lines.h"
#include "text/units.h"

#define UTF8_BOM		"\xef\xbb\xbf"
#define HIGH_SURROGATE		0xd800
#define LOW_SURROGATE		0xdc00
#define SURROGATE_BITS		10

static char *put_utf8(char *out, uint32_t character)
{
	static const unsigned char leads[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

	*out++ = leads[more] | character >> 6 * more;
	while (more--)
		*out++ = 0x80 | (character >> 6 * more & 0x3f);
	return out;
}

static bool is_surrogate(uint32_t unit, uint32_t kind)
{
	return unit >> SURROGATE_BITS == kind >> SURROGATE_BITS;
}

/* Returns the length of the UTF-8, which is at most three bytes a unit. */
static size_t decode_utf16(const uint16_t *units, size_t count, bool big_endian, char *text)
{
	char *out = text;
	uint32_t high = 0;

	for (size_t i = 0; i < count; i++) {
		uint32_t unit = big_endian ? be16toh(units[i]) : le16toh(units[i]);

		if (high && is_surrogate(unit, LOW_SURROGATE))
			out = put_utf8(out, 0x10000 + ((high - HIGH_SURROGATE) << SURROGATE_BITS) +
					    (unit - LOW_SURROGATE));
		else if (!is_surrogate(unit, HIGH_SURROGATE))
			out = put_utf8(out, unit);
		high = is_surrogate(unit, HIGH_SURROGATE) ? unit : 0;
	}
	return out - text;
}

/* @text has room for twice @size. Without its mark, UTF-16 shows by its first character's NUL. */
static size_t decode(const void *bytes, size_t size, char *text)
{
	const unsigned char *first = bytes;

	if (size >= 2 && size % 2 == 0) {
		if ((first[0] == 0xff && first[1] == 0xfe) || (first[0] && !first[1]))
			return decode_utf16(bytes, size / 2, false, text);
		if ((first[0] == 0xfe && first[1] == 0xff) || (!first[0] && first[1]))
			return decode_utf16(bytes, size / 2, true, text);
	}
	memcpy(text, bytes, size);
	return size;
}

static enum status fail_read(const char *path)
{
	if (errno == EACCES)
		return fail(STATUS_NO_PERMISSION, "no permission to read %s; run as root", path);
	return fail(STATUS_FAILED, "cannot read %s: %m", path);
}

static enum status read_bytes(const char *path, void *bytes, size_t limit, size_t *size)
{
	FILE *file = fopen(path, "re");
	enum status status = STATUS_OK;

	if (!file)
		return fail_read(path);
	*size = fread(bytes, 1, limit + 1, file);
	if (ferror(file))
		status = fail_read(path);
	else if (*size > limit)
		status = fail(STATUS_USAGE, "%s is larger than the limit of %s", path,
			      format_size(limit).text);
	fclose(file);
	return status;
}

static enum status require_no_nul(const char *path, const char *text, size_t size)
{
	const char *end = text + strlen(text);
	unsigned int number = 1;

	if (end == text + size)
		return STATUS_OK;
	for (; text + text_line_length(text) < end; text = text_next_line(text))
		number++;
	return fail(STATUS_USAGE,
		    "%s:%u: a NUL byte, so this is not text in UTF-8 or UTF-16; save it as UTF-8",
		    path, number);
}

/* @text ends in its only NUL, and is for the caller to free. @limit is in bytes. */
enum status text_read(const char *path, size_t limit, char **text)
{
	char *bytes = allocate(limit + 1, 1);
	enum status status;
	size_t size = 0;

	*text = NULL;
	status = read_bytes(path, bytes, limit, &size);
	if (!status) {
		*text = allocate(size + 1, 2);
		size = decode(bytes, size, *text);
		status = require_no_nul(path, *text, size);
	}
	if (!status && !strncmp(*text, UTF8_BOM, strlen(UTF8_BOM)))
		memmove(*text, *text + strlen(UTF8_BOM), size + 1 - strlen(UTF8_BOM));
	free(bytes);
	return status;
}
