// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include <linux/n_ring.h>

#include "fatal.h"
#include "script.h"
#include "stty.h"

#define MAX_NUMBER	N_RING_SIZE_MAX

static const struct syntax {
	const char *verb;
	enum { WORDS, STRING, NUMBER, CHOICE } operand;
	const char *choices[4];
} syntax[ACTIONS] = {
	[STTY]		= { "stty", WORDS },
	[STTY_FLUSH]	= { "stty-flush", WORDS },
	[TYPE]		= { "type", STRING },
	[INJECT]	= { "inject", STRING },
	[WRITE]		= { "write", STRING },
	[READ]		= { "read", NUMBER },
	[DRAIN]		= { "drain", NUMBER },
	[AWAIT]		= { "await", NUMBER },
	[FLUSH]		= { "tcflush", CHOICE, { "TCIFLUSH", "TCOFLUSH", "TCIOFLUSH" } },
	[FAR_FLUSH]	= { "far-tcflush", CHOICE, { "TCIFLUSH", "TCOFLUSH", "TCIOFLUSH" } },
	[FLOW]		= { "tcflow", CHOICE, { "TCOOFF", "TCOON", "TCIOFF", "TCION" } },
	[PACKET]	= { "packet", CHOICE, { "off", "on" } },
	[ADVANCE]	= { "advance", NUMBER },
};

void script_add(struct script *script, enum step_action action, unsigned int number,
		struct bytes bytes)
{
	char *copy = calloc(1, bytes.len + 1);

	if (!copy || script->count == MAX_STEPS)
		fatal("no room for step %u", script->count + 1);
	memcpy(copy, bytes.data, bytes.len);
	script->steps[script->count++] = (struct step){ action, number, { copy, bytes.len } };
}

void script_free(struct script *script)
{
	while (script->count)
		free((char *)script->steps[--script->count].bytes.data);
}

void step_print(FILE *out, const struct step *step)
{
	const struct syntax *form = &syntax[step->action];

	fputs(form->verb, out);
	switch (form->operand) {
	case WORDS:
		fputs(step->bytes.data, out);
		break;
	case STRING:
		fputc(' ', out);
		bytes_print(out, step->bytes);
		break;
	case NUMBER:
		fprintf(out, " %u", step->number);
		break;
	case CHOICE:
		fprintf(out, " %s", form->choices[step->number]);
		break;
	}
	fputc('\n', out);
}

/* Undoes bytes_print(). Returns the length, or -1. */
static int parse_string(const char *text, char data[MAX_STEP_BYTES])
{
	static const char names[] = "btnr\"\\";
	int len = 0;

	if (*text++ != '"')
		return -1;
	while (*text && *text != '"') {
		unsigned int byte = *text, count = 1;
		const char *name = text[1] ? strchr(names, text[1]) : NULL;
		int used = 0;

		if (*text != '\\') {
			used = 1;
		} else if (name) {
			byte = "\b\t\n\r\"\\"[name - names];
			used = 2;
		} else if (len && sscanf(text, "\\{%u}%n", &count, &used) == 1) {
			byte = data[len - 1];
		} else if (sscanf(text, "\\%3o%n", &byte, &used) != 1) {
			return -1;
		}
		if (!used || count > (unsigned int)(MAX_STEP_BYTES - len))
			return -1;
		memset(data + len, byte, count);
		len += count;
		text += used;
	}
	return strcmp(text, "\"") ? -1 : len;
}

/* @operand still has the space that follows the verb. */
static bool parse_step(struct script *script, enum step_action action, const char *operand)
{
	const struct syntax *form = &syntax[action];
	struct bytes bytes = BYTES("");
	char data[MAX_STEP_BYTES], *end;
	unsigned long number = 0;
	struct termios scratch = {};
	bool good = false;
	int len;

	switch (form->operand) {
	case WORDS:
		bytes = bytes_of(operand, strlen(operand));
		good = stty_apply(&scratch, operand);
		break;
	case STRING:
		len = *operand ? parse_string(operand + 1, data) : -1;
		bytes = bytes_of(data, len);
		good = len >= 0;
		break;
	case NUMBER:
		number = strtoul(operand, &end, 10);
		good = end != operand && !*end && number <= MAX_NUMBER;
		break;
	case CHOICE:
		for (int i = 0; !good && *operand && i < 4 && form->choices[i]; i++) {
			good = !strcmp(operand + 1, form->choices[i]);
			number = i;
		}
		break;
	}
	if (good)
		script_add(script, action, number, bytes);
	return good;
}

static bool parse_line(struct script *script, const char *line)
{
	size_t len = strcspn(line, " ");

	for (int action = 0; action < ACTIONS; action++) {
		if (strlen(syntax[action].verb) == len && !memcmp(line, syntax[action].verb, len))
			return script->count < MAX_STEPS && parse_step(script, action, line + len);
	}
	return !*line;
}

bool script_parse(struct script *script, FILE *in)
{
	char *line = NULL;
	bool good = true;
	size_t size;

	while (good && getline(&line, &size, in) > 0) {
		line[strcspn(line, "\n")] = '\0';
		/* The steps may be pasted with the TAP comment signs before them. */
		good = parse_line(script, line + strspn(line, "# \t"));
		if (!good)
			fprintf(stderr, "bad step, or more than %d: %s\n", MAX_STEPS, line);
	}
	free(line);
	return good;
}
