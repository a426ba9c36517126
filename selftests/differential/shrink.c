// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "compare.h"
#include "fatal.h"
#include "shrink.h"
#include "stty.h"

/* For each size of cut. A flood, whose length is its point, would take thousands. */
#define MAX_TRIES	24

static bool keep_if_differs(struct script *script, struct script *trial)
{
	if (!differs(trial, true))
		return false;
	*script = *trial;
	return true;
}

static bool drop_step(struct script *script, unsigned int index)
{
	struct script trial = *script;

	trial.count--;
	memmove(&trial.steps[index], &trial.steps[index + 1],
		(trial.count - index) * sizeof(trial.steps[0]));
	return keep_if_differs(script, &trial);
}

/* The bytes of a trial that is kept are never freed. There are few. */
static bool drop_bytes(struct script *script, unsigned int index, size_t from, size_t len)
{
	struct script trial = *script;
	struct bytes *bytes = &trial.steps[index].bytes;
	char *data = calloc(1, bytes->len + 1);

	if (!data)
		fatal("out of memory");
	memcpy(data, bytes->data, from);
	memcpy(data + from, bytes->data + from + len, bytes->len - from - len);
	*bytes = bytes_of(data, bytes->len - len);
	if (keep_if_differs(script, &trial))
		return true;
	free(data);
	return false;
}

/* A step can vanish as the case shrinks. */
static size_t length_of(const struct script *script, unsigned int index)
{
	return index < script->count ? script->steps[index].bytes.len : 0;
}

static bool drop_settings(struct script *script, unsigned int index)
{
	bool shrunk = false;

	for (size_t from = 0; from < length_of(script, index) && is_stty(&script->steps[index]);) {
		size_t len = stty_setting_length(script->steps[index].bytes.data + from);

		if (drop_bytes(script, index, from, len))
			shrunk = true;
		else
			from += len;
	}
	return shrunk;
}

static bool drop_keys(struct script *script, unsigned int index)
{
	bool shrunk = false;

	for (size_t len = length_of(script, index) / 2; len; len /= 2) {
		size_t from = 0;

		for (int tries = 0; tries < MAX_TRIES; tries++) {
			if (from + len > length_of(script, index) || is_stty(&script->steps[index]))
				break;
			if (drop_bytes(script, index, from, len))
				shrunk = true;
			else
				from += len;
		}
	}
	return shrunk;
}

void shrink(struct script *script)
{
	bool shrunk;

	do {
		shrunk = false;
		for (unsigned int i = script->count; i--;)
			shrunk |= i < script->count && drop_step(script, i);
		for (unsigned int i = 0; i < script->count; i++)
			shrunk |= is_stty(&script->steps[i]) ? drop_settings(script, i) :
							       drop_keys(script, i);
	} while (shrunk);
}
