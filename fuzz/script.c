// SPDX-License-Identifier: GPL-2.0
/*
 * The libFuzzer target. It reads its input as a script, plays each step on
 * terminals that get their input in different ways, and compares the results.
 * With N_RING_FUZZ_TRACE set it prints the steps.
 */
#include <stdio.h>
#include <sys/ttydefaults.h>

#include "invariants.h"
#include "player.h"

#define PLAYERS			3
#define PATTERN_MAX		64
#define FIRST_GAP_NS		8
#define LONGER_THAN_ANY_GAP	(1 << 20)
#define LAST_READS		3
#define SHOWN_MAX		64
#define REPEAT			0xff

struct script {
	const u8 *next;
	const u8 *end;
	struct ktermios termios;
	struct player players[PLAYERS];
	bool comparable;
	bool screens_comparable;
	bool trace;
};

static u8 input_bytes[INPUT_MAX], input_flags[INPUT_MAX];

#define FLAG(field, bits)	{ #bits, offsetof(struct ktermios, c_##field), bits }

static const struct {
	const char *name;
	size_t offset;
	tcflag_t bits;
} termios_flags[] = {
	FLAG(iflag, IGNBRK), FLAG(iflag, BRKINT), FLAG(iflag, IGNPAR), FLAG(iflag, PARMRK),
	FLAG(iflag, INPCK), FLAG(iflag, ISTRIP), FLAG(iflag, INLCR), FLAG(iflag, IGNCR),
	FLAG(iflag, ICRNL), FLAG(iflag, IUCLC), FLAG(iflag, IXON), FLAG(iflag, IXANY),
	FLAG(iflag, IMAXBEL), FLAG(iflag, IUTF8), FLAG(oflag, OPOST), FLAG(oflag, ONLCR),
	FLAG(oflag, OCRNL), FLAG(oflag, ONOCR), FLAG(oflag, ONLRET), FLAG(oflag, OLCUC),
	FLAG(oflag, XTABS), FLAG(lflag, ISIG), FLAG(lflag, ICANON), FLAG(lflag, ECHO),
	FLAG(lflag, ECHOE), FLAG(lflag, ECHOK), FLAG(lflag, ECHOKE), FLAG(lflag, ECHONL),
	FLAG(lflag, ECHOCTL), FLAG(lflag, ECHOPRT), FLAG(lflag, NOFLSH), FLAG(lflag, IEXTEN),
	FLAG(lflag, EXTPROC), FLAG(lflag, FLUSHO),
};

static const struct ktermios first_termios = {
	.c_iflag = BRKINT | ICRNL | IXON | IUTF8,
	.c_oflag = OPOST | ONLCR,
	.c_lflag = ISIG | ICANON | IEXTEN | ECHO | ECHOE | ECHOK | ECHOKE | ECHOCTL,
	.c_cc = {
		[VINTR] = CINTR, [VQUIT] = CQUIT, [VSUSP] = CSUSP, [VSTART] = CSTART,
		[VSTOP] = CSTOP, [VERASE] = CERASE, [VWERASE] = CWERASE, [VKILL] = CKILL,
		[VEOF] = CEOF, [VLNEXT] = CLNEXT, [VREPRINT] = CREPRINT, [VDISCARD] = CDISCARD,
		[VEOL] = ';', [VMIN] = 1,
	},
};

/* A byte of the script picks one of these, a control character or a line error. */
static const char *const texts[] = {
	"a", "B", " ", "\t", "\n", "\r", "\b", "\x01", "\xff", "\x80", "\xe6", "\x83",
	"\u00e9", "\u65e5", "\u0301", "\U0001f600", "a word_1 ", "0123456789abcdef",
	"\ufe0f", "\u200d",
};

/* The core takes any power of two, and a small ring is soon full. */
static const size_t ring_sizes[] = { 64, 64, 128, 512, 4096, 8192, 8192, 32768 };

static u8 next_byte(struct script *script)
{
	return script->next < script->end ? *script->next++ : 0;
}

/* Mostly small, and up to some thousands. */
static size_t next_count(struct script *script)
{
	u8 code = next_byte(script);

	return code < 192 ? code % 24 : (code % 8 + 1UL) << (code / 8 % 8 + 3);
}

static size_t next_long_time(struct script *script)
{
	return next_count(script) * NRING_OWN_ECHO_TICK_NS;
}

static size_t next_switch(struct script *script)
{
	return next_byte(script) % 2;
}

static size_t next_ring_size(struct script *script)
{
	return ring_sizes[next_byte(script) % ARRAY_SIZE(ring_sizes)];
}

static size_t next_key(struct script *script)
{
	u8 code = next_byte(script);

	return code % 2 ? script->termios.c_cc[code / 2 % (VEOL2 + 1)] : next_byte(script);
}

static size_t next_token(struct script *script, u8 *bytes, u8 *flags)
{
	u8 code = next_byte(script);
	const char *text = texts[code % ARRAY_SIZE(texts)];

	if (code < 128) {
		memcpy(bytes, text, strlen(text));
		return strlen(text);
	}
	*bytes = code < 224 ? script->termios.c_cc[code % (VEOL2 + 1)] : next_byte(script);
	if (code >= 240)
		*flags = TTY_BREAK + code % 4;
	return 1;
}

static void print_bytes(const u8 *bytes, const u8 *flags, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (flags && flags[i])
			fprintf(stderr, "<flag %d>", flags[i]);
		fprintf(stderr, bytes[i] >= ' ' && bytes[i] < 0x7f ? "%c" : "\\x%02x", bytes[i]);
	}
}

/* Puts a pattern of @tokens, @times over, after the input so far. Returns the length. */
static size_t next_pattern(struct script *script, int tokens, size_t times)
{
	size_t at = script->players[0].arrived, length = 0, count;
	u8 bytes[2 * PATTERN_MAX], flags[2 * PATTERN_MAX] = {};

	while (tokens-- && length < PATTERN_MAX)
		length += next_token(script, bytes + length, flags + length);
	count = min(length * times, INPUT_MAX - at);
	for (size_t i = 0; i < count; i++) {
		input_bytes[at + i] = bytes[i % length];
		input_flags[at + i] = flags[i % length];
	}
	if (script->trace)
		print_bytes(bytes, flags, length);
	return count;
}

static size_t next_text(struct script *script)
{
	u8 code = next_byte(script);

	return next_pattern(script, code % 16, code < 192 ? 1 : next_count(script));
}

/* Few patterns of many tokens lack a key, so long lines need this. */
static size_t next_flood(struct script *script)
{
	u8 code = next_byte(script);

	return next_pattern(script, 1 + code % 2, 1 + code / 2 * 48);
}

static size_t toggle_flag(struct script *script)
{
	size_t i = next_byte(script) % ARRAY_SIZE(termios_flags);
	tcflag_t *field = (void *)&script->termios + termios_flags[i].offset;

	*field ^= termios_flags[i].bits;
	if (script->trace)
		fprintf(stderr, "%s", termios_flags[i].name);
	return !!(*field & termios_flags[i].bits);
}

static size_t move_key(struct script *script)
{
	size_t index = next_byte(script) % (VEOL2 + 1);

	script->termios.c_cc[index] = next_key(script);
	if (script->trace)
		fprintf(stderr, "c_cc[%zu]", index);
	return script->termios.c_cc[index];
}

static size_t next_read_size(struct script *script)
{
	return next_count(script) ?: INPUT_MAX;
}

/* Without @play, @parse has changed the termios. */
static const struct step {
	const char *name;
	size_t (*parse)(struct script *script);
	void (*play)(struct player *player, size_t argument);
} steps[] = {
	{ "type", next_text, player_type },
	{ "type", next_text, player_type },
	{ "type", next_text, player_type },
	{ "type", next_flood, player_type },
	{ "queue", next_text, player_queue },
	{ "write", next_text, player_write },
	{ "inject", next_key, player_inject },
	{ "read", next_read_size, player_read },
	{ "hold", next_switch, player_hold },
	{ "room", next_count, player_make_room },
	{ "flush", next_switch, player_flush },
	{ "resize", next_ring_size, player_resize },
	{ "gap", next_count, player_set_gap },
	{ "retype", next_switch, player_set_retype },
	{ "wait", next_count, player_wait },
	{ "wait", next_long_time, player_wait },
	{ "at breaks", next_switch, player_set_at_breaks },
	{ "own echo", next_switch, player_set_own_echo },
	{ "send", next_text, player_send },
	{ "send and hear", next_text, player_send_and_hear },
	{ "send flow", next_key, player_send_flow_char },
	{ "withdraw", next_count, player_withdraw },
	{ "toggle", toggle_flag },
	{ "bind", move_key },
};

static void compare(const struct player *one, const struct player *other, enum result result)
{
	static const char *const names[RESULTS] = { "reads", "screen", "signals", "state" };
	const struct record *a = &one->results[result], *b = &other->results[result];
	size_t at = 0;

	if (a->count == b->count && (!a->count || !memcmp(a->bytes, b->bytes, a->count)))
		return;
	while (at < min(a->count, b->count) && a->bytes[at] == b->bytes[at])
		at++;
	at -= min_t(size_t, at, SHOWN_MAX / 2);
	fprintf(stderr, "mismatch in %s, shown from byte %zu\n%s: ", names[result], at, one->name);
	print_bytes(a->bytes + at, NULL, min_t(size_t, a->count - at, SHOWN_MAX));
	fprintf(stderr, "\n%s: ", other->name);
	print_bytes(b->bytes + at, NULL, min_t(size_t, b->count - at, SHOWN_MAX));
	fprintf(stderr, "\n");
	abort();
}

static void play(struct script *script, void (*step)(struct player *, size_t), size_t argument)
{
	struct player *players = script->players;

	if (script->trace)
		fprintf(stderr, " (%zu)\n", argument);
	for (struct player *player = players; player < players + PLAYERS; player++) {
		unsigned long reprint_op = player->term->echo.reprint_op;
		u64 echo_dropped = player->term->echo.dropped;

		player_begin_step(player);
		if (step)
			step(player, argument);
		else
			player_set_termios(player, &script->termios);
		player_end_step(player);
		/* When lookahead's record is full depends on how much was looked at. */
		script->comparable &= !player->declined;
		/* Keys behind it may have acted first. */
		script->comparable &= !player->signalled_late;
		/* A key that acts early ends ^O then, and leaves no trace in the frame that it lay in. */
		if ((player->term->frames || player->has_discarded) &&
		    player->term->counters.lookahead_keys)
			script->comparable = false;
		/* A signal key is echoed when it acts, which may be ahead of earlier input. */
		if (player->signalled_without_flush && player->term->counters.lookahead_keys)
			script->screens_comparable = false;
		/*
		 * If the queue has room for a retyped line, it is shown and then rubbed
		 * out. If not, the erased part is never shown. Only the bytes differ.
		 */
		if (player->term->retype && player->term->echo.reprint_op != reprint_op)
			script->screens_comparable = false;
		/*
		 * ECHOPRT queues an erased character at once, and one of thousands of
		 * stray UTF-8 bytes loses as much as the queue lacks at that moment.
		 */
		if ((script->termios.c_lflag & ECHOPRT) && (script->termios.c_iflag & IUTF8) &&
		    player->term->echo.dropped != echo_dropped)
			script->screens_comparable = false;
	}
	for (int i = 1; i < PLAYERS && script->comparable; i++)
		for (int result = 0; result < RESULTS; result++)
			if (result != SCREEN || script->screens_comparable)
				compare(players, players + i, result);
}

static void play_next(struct script *script)
{
	const struct step *step = &steps[next_byte(script) % ARRAY_SIZE(steps)];

	if (script->trace)
		fprintf(stderr, "%s ", step->name);
	play(script, step->play, step->parse(script));
}

/* Once in a script, two steps may be played in turn often enough to fill lookahead's record. */
static void play_all(struct script *script)
{
	int repeats = NRING_SKIPS_MAX * 2 + 4;

	while (script->next < script->end) {
		const u8 *pair = script->next + 1;

		if (*script->next != REPEAT || !repeats) {
			play_next(script);
			continue;
		}
		for (; repeats; repeats--) {
			script->next = pair;
			play_next(script);
			play_next(script);
		}
	}
}

/* A script starts with the settings that would otherwise take it many steps to reach. */
static void begin(struct script *script)
{
	size_t ring_size = next_ring_size(script);
	u8 seed = next_byte(script), mode = next_byte(script), bus = seed / 2;

	script->termios.c_lflag ^= (mode & 1 ? ICANON : 0) | (mode & 2 ? ECHO : 0) |
				   (mode & 4 ? NOFLSH : 0) | (mode & 8 ? ECHOPRT : 0);
	script->termios.c_iflag ^= mode & 16 ? PARMRK | INPCK | IMAXBEL | IXANY : 0;
	if (script->trace)
		fprintf(stderr, "ring %zu, mode %#x\n", ring_size, mode);

	script->players[2].cuts = seed % 2;
	for (struct player *player = script->players; player < script->players + PLAYERS; player++) {
		player->random = seed++;
		player->bytes = input_bytes;
		player->flags = input_flags;
		player_open(player, ring_size, &script->termios);
		player_set_gap(player, mode & 32 ? FIRST_GAP_NS : 0);
		player_set_at_breaks(player, bus & 1);
		player_set_own_echo(player, bus & 2);
		player_set_retype(player, mode & 64);
		player_hold(player, mode & 128);
	}
}

/* Brings to light what the script has left waiting. */
static void finish(struct script *script)
{
	if (script->trace)
		fprintf(stderr, "release the echo, then receive, wait and read in turns\n");
	play(script, player_hold, false);
	for (int round = 0; round < LAST_READS; round++) {
		play(script, player_type, 0);
		play(script, player_wait, LONGER_THAN_ANY_GAP);
		play(script, player_read, INPUT_MAX);
	}
	for (int i = 0; i < PLAYERS; i++)
		player_close(&script->players[i]);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct script script = {
		.next = data,
		.end = data + size,
		.termios = first_termios,
		.players = {
			{ .name = "whole" },
			{ .name = "cut", .cuts = true, .first_index = -37UL },
			{ .name = "looked at", .looks_first = true, .first_index = LONG_MAX - 1000 },
		},
		.comparable = true,
		.screens_comparable = true,
		.trace = getenv("N_RING_FUZZ_TRACE"),
	};

	begin(&script);
	play_all(&script);
	finish(&script);
	return 0;
}
