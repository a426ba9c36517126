// SPDX-License-Identifier: GPL-2.0
/* Reads a text file into a string, without its byte-order mark, and out of UTF-16. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "conf/file.h"

#define TEXT_SIZE_MAX	(1 << 20)
#define UTF8_MARK	"\xef\xbb\xbf"
#define UTF8_NO_BREAK_SPACE "\xc2\xa0"
#define UTF16_MARK	0xfeff

static unsigned char bytes[TEXT_SIZE_MAX + 1];

/* Only comments can hold more than ASCII, so the rest need not be kept. */
static size_t narrow_utf16(size_t length, bool big_endian)
{
	size_t kept = 0;

	for (size_t i = 0; i + 1 < length; i += 2) {
		unsigned int unit = bytes[i + !big_endian] << 8 | bytes[i + big_endian];

		if (unit != UTF16_MARK)
			bytes[kept++] = unit < 0x80 ? unit : '?';
	}
	return kept;
}

/* The text lasts until the next call. */
enum status text_file_read(const char *path, char **text)
{
	FILE *file = fopen(path, "re");
	size_t length = file ? fread(bytes, 1, sizeof(bytes), file) : 0;
	enum status status = STATUS_OK;

	if (!file || ferror(file))
		status = fail(STATUS_FAILED, "cannot read %s: %m", path);
	if (file)
		fclose(file);
	if (status)
		return status;
	if (length > TEXT_SIZE_MAX)
		return fail(STATUS_USAGE, "%s is larger than 1MiB; is it the right file?", path);

	if (length >= 2 && (!bytes[0] || !memcmp(bytes, "\xfe\xff", 2)))
		length = narrow_utf16(length, true);
	else if (length >= 2 && (!bytes[1] || !memcmp(bytes, "\xff\xfe", 2)))
		length = narrow_utf16(length, false);
	if (memchr(bytes, '\0', length))
		return fail(STATUS_USAGE, "%s holds NUL bytes; save it as UTF-8 text", path);

	bytes[length] = '\0';
	*text = (char *)bytes;
	if (!strncmp(*text, UTF8_MARK, strlen(UTF8_MARK)))
		*text += strlen(UTF8_MARK);
	/* They come with text that is copied from a web page. */
	for (char *space = *text; (space = strstr(space, UTF8_NO_BREAK_SPACE));)
		memset(space, ' ', strlen(UTF8_NO_BREAK_SPACE));
	return STATUS_OK;
}
