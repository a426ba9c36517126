// SPDX-License-Identifier: GPL-2.0
/* Quotes any string of bytes for JSON. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "text/json.h"

#define UNICODE_MAX		0x10ffff
#define UNICODE_REPLACEMENT	0xfffd

/* JSON must be UTF-8, which a file name need not be. NULL is null. */
void json_print_string(const char *text)
{
	if (!text) {
		fputs("null", stdout);
		return;
	}
	setlocale(LC_CTYPE, "C.UTF-8");
	putchar('"');
	while (*text) {
		wchar_t character;
		int length = mbtowc(&character, text, MB_CUR_MAX);

		if (length < 0 || character > UNICODE_MAX) {
			character = UNICODE_REPLACEMENT;
			length = 1;
		}
		if (character < ' ' || character == '"' || character == '\\' ||
		    character == UNICODE_REPLACEMENT)
			printf("\\u%04x", (unsigned int)character);
		else
			fwrite(text, 1, length, stdout);
		text += length;
	}
	putchar('"');
}
