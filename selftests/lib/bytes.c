// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "bytes.h"
#include "fatal.h"
#include "random.h"

#define LONG_RUN	12
#define SHOWN_BEFORE	40
#define SHOWN		160

static char *allocate(size_t len)
{
	char *data = malloc(len + 1);

	if (!data)
		fatal("allocating %zu bytes", len);
	return data;
}

struct bytes bytes_repeat(char byte, size_t len)
{
	return bytes_of(memset(allocate(len), byte, len), len);
}

struct bytes bytes_text(size_t len)
{
	static const char alphabet[] = "abcdefghijklmnopqrstuvwxyz0123456789";
	struct random random = { .state = 1 };
	char *data = allocate(len);

	for (size_t i = 0; i < len; i++)
		data[i] = alphabet[random_below(&random, sizeof(alphabet) - 1)];
	return bytes_of(data, len);
}

bool bytes_equal(struct bytes a, struct bytes b)
{
	return a.len == b.len && (!a.len || !memcmp(a.data, b.data, a.len));
}

static void print_byte(FILE *out, unsigned char byte)
{
	static const char named[] = "\b\t\n\r\"\\";
	const char *name = byte ? strchr(named, byte) : NULL;

	if (name)
		fprintf(out, "\\%c", "btnr\"\\"[name - named]);
	else if (byte < ' ' || byte > '~')
		fprintf(out, "\\%03o", byte);
	else
		fputc(byte, out);
}

void bytes_print(FILE *out, struct bytes bytes)
{
	fputc('"', out);
	for (size_t i = 0; i < bytes.len; i++) {
		size_t more = 0;

		print_byte(out, bytes.data[i]);
		while (i + more + 1 < bytes.len && bytes.data[i + more + 1] == bytes.data[i])
			more++;
		if (more >= LONG_RUN) {
			fprintf(out, "\\{%zu}", more);
			i += more;
		}
	}
	fputc('"', out);
}

static void print_from(const char *label, struct bytes bytes, size_t from)
{
	size_t left = bytes.len - from;

	fprintf(stderr, "#   %s %5zu bytes: %s", label, bytes.len, from ? "..." : "");
	bytes_print(stderr, bytes_of(bytes.data + from, left < SHOWN ? left : SHOWN));
	fprintf(stderr, "%s\n", left > SHOWN ? "..." : "");
}

bool bytes_match(const char *what, struct bytes got, struct bytes want)
{
	size_t same = 0, from;

	if (bytes_equal(got, want))
		return true;
	while (same < got.len && same < want.len && got.data[same] == want.data[same])
		same++;
	from = same > SHOWN_BEFORE ? same - SHOWN_BEFORE : 0;
	fprintf(stderr, "# %s differs at byte %zu\n", what, same);
	print_from("want", want, from);
	print_from("got ", got, from);
	return false;
}
