// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <sys/ttydefaults.h>

#include "corpus.h"
#include "fatal.h"
#include "random.h"

char *buffer_new(size_t size)
{
	char *buffer = malloc(size);

	if (!buffer)
		fatal("allocating %zu bytes", size);
	explicit_bzero(buffer, size);
	return buffer;
}

void buffer_free(struct bytes buffer)
{
	free((char *)buffer.data);
}

struct bytes corpus_lines_of(size_t size, size_t line_len)
{
	struct random random = {};
	char *data = buffer_new(size);

	for (size_t i = 0; i < size; i++)
		data[i] = (i + 1) % line_len ? random_between(&random, ' ', '~') : '\n';
	data[size - 1] = '\n';
	return bytes_of(data, size);
}

struct bytes corpus_lines(size_t size)
{
	return corpus_lines_of(size, 64);
}

struct bytes corpus_short_lines(size_t size)
{
	return corpus_lines_of(size, 8);
}

/* Lines of 64 bytes or a word more. */
static struct bytes lines_of_words(size_t size, const char *const *words, unsigned int count)
{
	struct random random = {};
	char *data = buffer_new(size);
	size_t len = 0, line_start = 0;

	for (;;) {
		const char *word = words[random_below(&random, count)];

		if (len + strlen(word) >= size)
			break;
		len = stpcpy(data + len, word) - data;
		if (len - line_start >= 63) {
			data[len++] = '\n';
			line_start = len;
		}
	}
	memset(data + len, '\n', size - len);
	return bytes_of(data, size);
}

struct bytes corpus_utf8(size_t size)
{
	static const char *const words[] = {
		"plain ", "Größe ", "déjà ", "строка ", "γραμμή ", "日本語の文章", "한국어 ", "😀 ",
	};

	return lines_of_words(size, words, 8);
}

struct bytes corpus_coloured(size_t size)
{
	static const char *const words[] = {
		"\033[01;34msrc\033[0m\t", "\033[32m+\tif (x)\033[m", "\033[1;31merror:\033[0m ",
		"\033[38;5;208m42\033[K", "Makefile\t", "\t",
	};

	return lines_of_words(size, words, 6);
}

struct bytes corpus_binary(size_t size)
{
	struct random random = {};
	char *data = buffer_new(size);

	for (size_t i = 0; i < size; i++)
		data[i] = random_next(&random);
	return bytes_of(data, size);
}

struct bytes unchanged(struct bytes sent)
{
	return bytes_of(memcpy(buffer_new(sent.len), sent.data, sent.len), sent.len);
}

struct bytes with_crlf(struct bytes sent)
{
	char *data = buffer_new(2 * sent.len);
	size_t len = 0;

	for (size_t i = 0; i < sent.len; i++) {
		if (sent.data[i] == '\n')
			data[len++] = '\r';
		data[len++] = sent.data[i];
	}
	return bytes_of(data, len);
}

struct bytes without_flow_keys(struct bytes sent)
{
	char *data = buffer_new(sent.len);
	size_t len = 0;

	for (size_t i = 0; i < sent.len; i++) {
		if (sent.data[i] != CSTART && sent.data[i] != CSTOP)
			data[len++] = sent.data[i];
	}
	return bytes_of(data, len);
}
