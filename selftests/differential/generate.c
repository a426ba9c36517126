// SPDX-License-Identifier: GPL-2.0
/* Turns a seed into a case, leaning toward what has a meaning at that moment. */
#include <string.h>

#include "fatal.h"
#include "generate.h"
#include "port.h"
#include "random.h"
#include "stty.h"

#define COUNT(array)	(sizeof(array) / sizeof((array)[0]))
#define PICK(g, array)	((array)[random_below(&(g)->random, COUNT(array))])
#define PICK_BYTE(g, text) ((unsigned char)(text)[random_below(&(g)->random, sizeof(text) - 1)])

struct generator {
	struct random random;
	struct script *script;
	struct termios termios;
	/* IUTF8 may be set, so every character must be one column wide. */
	bool utf8;
	/* The ring will be filled, so IMAXBEL, which n_tty ignores, stays off. */
	bool floods;
	/* Tens of KiB are typed ahead, and read under changing modes. */
	bool pastes;
	/* Some reads block. With floods they would race with the backlog. */
	bool awaits;
	char text[MAX_STEP_BYTES];
	size_t len;
};

static const tcflag_t input_flags[] = {
	IGNBRK, BRKINT, IGNPAR, PARMRK, INPCK, ISTRIP, INLCR, IGNCR, ICRNL, IUCLC, IXON,
	IXANY, IXOFF, IMAXBEL, IUTF8,
};

static const tcflag_t output_flags[] = {
	OPOST, OLCUC, ONLCR, OCRNL, ONOCR, ONLRET, OFILL, OFDEL, XTABS,
};

/* All but FLUSHO, which n_tty ignores. */
static const tcflag_t local_flags[] = {
	ISIG, ICANON, XCASE, ECHO, ECHOE, ECHOK, ECHONL, NOFLSH, TOSTOP, ECHOCTL, ECHOPRT,
	ECHOKE, PENDIN, IEXTEN, EXTPROC,
};

static const int characters[] = {
	VINTR, VQUIT, VERASE, VKILL, VEOF, VSWTC, VSTART, VSTOP, VSUSP, VEOL, VREPRINT,
	VDISCARD, VWERASE, VLNEXT, VEOL2,
};

static const int editing_characters[] = {
	VERASE, VERASE, VERASE, VERASE, VWERASE, VWERASE, VKILL, VREPRINT, VLNEXT, VEOF,
};

static const int lasting_characters[] = { VLNEXT, VLNEXT, VERASE, VSTOP, VEOF };

/* A command's, a password prompt's, a line editor's and a full-screen program's. */
static const char *const usual_modes[] = { "sane", "sane -echo", "-icanon -echo -icrnl", "raw" };

static bool chance(struct generator *g, unsigned int percent)
{
	return random_percent(&g->random, percent);
}

static unsigned int between(struct generator *g, unsigned int low, unsigned int high)
{
	return random_between(&g->random, low, high);
}

static unsigned char any_byte(struct generator *g)
{
	/* No order or change of case makes a wide or combining character of these. */
	if (g->utf8 && chance(g, 50))
		return PICK_BYTE(g, "\xc2\xd4\xe2\xf4\x82\x94\xa9\xa4\xff");
	return between(g, 0, g->utf8 ? 0x7f : 0xff);
}

static void put(struct generator *g, unsigned char byte)
{
	g->text[g->len++] = byte;
}

static void put_utf8(struct generator *g)
{
	static const char * const narrow[] = {
		"\xc2\xa9", "\xd4\x94", "\xe2\x82\xa4", "\xe2\x94\x82", "\xf4\x82\xa9\xa4",
	};

	for (const char *byte = PICK(g, narrow); *byte; byte++)
		put(g, *byte);
}

static void put_text(struct generator *g)
{
	unsigned int roll = between(g, 0, 99);

	if (roll < 45)
		put(g, PICK_BYTE(g, "abzAZ09_   .-^"));
	else if (roll < 60)
		put(g, '\t');
	else if (roll < 74)
		put(g, PICK_BYTE(g, "\n\n\r"));
	else if (roll < 84)
		put_utf8(g);
	else if (roll < 92)
		put(g, PICK_BYTE(g, "\0\0\xff\xff\b\033\001"));
	else
		put(g, any_byte(g));
}

static void put_key(struct generator *g)
{
	unsigned int roll = between(g, 0, 99);
	unsigned char key;

	if (roll < 68) {
		put_text(g);
		return;
	}
	key = g->termios.c_cc[roll < 89 ? PICK(g, editing_characters) : PICK(g, characters)];
	/* ISTRIP and IUCLC can make a control character of another byte. */
	if (chance(g, 6))
		key ^= g->utf8 ? 0 : 0x80;
	else if (key >= 'a' && key <= 'z' && chance(g, 30))
		key ^= 0x20;
	put(g, key);
}

static void add_text(struct generator *g, enum step_action action)
{
	script_add(g->script, action, 0, bytes_of(g->text, g->len));
	g->len = 0;
}

static void add_number(struct generator *g, enum step_action action, unsigned int number)
{
	script_add(g->script, action, number, BYTES(""));
}

/* Long runs reach the word-at-a-time paths, and the tty core's 64-byte reads. */
static void add_burst(struct generator *g, enum step_action action,
		      void (*put_one)(struct generator *g))
{
	unsigned int count = between(g, 1, chance(g, 50) ? 4 : 16);

	while (count--) {
		unsigned int run = !chance(g, 4) ? 0 : chance(g, 50) ? between(g, 58, 66) :
								      between(g, 5, 130);

		while (run--)
			put(g, 'a' + g->len % 26);
		put_one(g);
	}
	add_text(g, action);
}

/* Fills the ring to about its limit, with one line or with many. */
static void add_flood(struct generator *g)
{
	unsigned int len = chance(g, 75) ? between(g, 4080, 4104) : between(g, 3900, 4700);
	unsigned int line = chance(g, 50) ? len + 1 : between(g, 20, 2000);
	unsigned int marks = chance(g, 25) ? between(g, 1, 6) : 0;

	while (g->len < len)
		put(g, (g->len + 1) % line ? 'f' + g->len / 500 : '\n');
	while (marks--)
		g->text[chance(g, 50) ? between(g, 0, len - 1) : len - between(g, 1, 12)] = '\xff';
	add_text(g, TYPE);
}

/* Short lines with keys among them that mean something else in another mode. */
static void add_paste(struct generator *g)
{
	unsigned int len = between(g, 2000, MAX_STEP_BYTES - 1000);
	unsigned int longest = chance(g, 50) ? 120 : 500;

	while (g->len < len) {
		for (unsigned int run = between(g, 0, longest); run; run--)
			put(g, 'f' + g->len / 500);
		if (chance(g, 20))
			put(g, g->termios.c_cc[PICK(g, editing_characters)]);
		if (chance(g, 30))
			put_text(g);
		put(g, '\n');
	}
	add_text(g, TYPE);
}

static void flip_flags(struct generator *g, tcflag_t *field, const tcflag_t *flags, size_t count,
		       unsigned int percent)
{
	for (size_t i = 0; i < count; i++)
		*field ^= chance(g, percent) ? flags[i] : 0;
}

static void move_character(struct generator *g, struct termios *termios)
{
	unsigned int roll = between(g, 0, 99);
	cc_t value;

	if (roll < 20)
		value = 0;
	else if (roll < 50)
		value = termios->c_cc[PICK(g, characters)];
	else if (roll < 85)
		value = PICK_BYTE(g, "\n\r\t\b aZ\xff\001");
	else
		value = any_byte(g);
	termios->c_cc[PICK(g, characters)] = value;
}

/* Changes about @percent of the settings. */
static void mutate(struct generator *g, struct termios *termios, unsigned int percent)
{
	static const cc_t minimums[] = { 0, 0, 1, 2, 3, 5, 10, 63, 64, 65, 255 };

	flip_flags(g, &termios->c_iflag, input_flags, COUNT(input_flags), percent);
	flip_flags(g, &termios->c_oflag, output_flags, COUNT(output_flags), percent);
	flip_flags(g, &termios->c_lflag, local_flags, COUNT(local_flags), percent);
	while (chance(g, percent * 3 / 2))
		move_character(g, termios);
	if (chance(g, percent * 2)) {
		termios->c_cc[VMIN] = PICK(g, minimums);
		/* No read may time out: a case takes as long as the host makes it. */
		termios->c_cc[VTIME] = chance(g, 50) ? 0 : 255;
	}
	/* EXTPROC hides most other flags. */
	if (chance(g, 60))
		termios->c_lflag &= ~EXTPROC;
}

static void add_stty(struct generator *g, enum step_action action, struct termios *next)
{
	FILE *words = fmemopen(g->text, sizeof(g->text), "w");

	if (!words)
		fatal("fmemopen");
	next->c_iflag &= ~((g->utf8 ? 0 : IUTF8) | (g->floods ? IMAXBEL : 0));
	stty_print(words, &g->termios, next);
	g->len = ftell(words);
	fclose(words);
	g->termios = *next;
	if (g->len || action == STTY_FLUSH)
		add_text(g, action);
}

static void add_first_stty(struct generator *g)
{
	static const unsigned int percents[] = { 0, 5, 10, 10, 20, 20, 50 };
	struct termios next = g->termios;

	if (chance(g, 12))
		cfmakeraw(&next);
	next.c_iflag |= IUTF8 | (g->floods && chance(g, 25) ? PARMRK : 0);
	mutate(g, &next, PICK(g, percents));
	if (g->awaits && chance(g, 40)) {
		next.c_lflag &= ~ICANON;
		next.c_cc[VMIN] = between(g, 2, 12);
	}
	add_stty(g, STTY, &next);
}

static void add_later_stty(struct generator *g)
{
	struct termios next = g->termios;

	if (g->pastes && chance(g, 50))
		stty_apply(&next, PICK(g, usual_modes));
	else if (chance(g, 50))
		next.c_lflag ^= ICANON;
	if (chance(g, 70))
		mutate(g, &next, 6);
	/* Some keys leave a state behind, which the change may or may not end. */
	if (chance(g, 15)) {
		put(g, g->termios.c_cc[PICK(g, lasting_characters)]);
		add_text(g, TYPE);
	}
	add_stty(g, chance(g, 12) ? STTY_FLUSH : STTY, &next);
}

static void add_step(struct generator *g)
{
	static const unsigned int sizes[] = {
		0, 1, 1, 2, 3, 5, 8, 63, 64, 65, 128, 200, 4095, 4096, 8192, 8192, 8192,
	};
	static const unsigned int flows[] = { TCOOFF, TCOOFF, TCOON, TCOON, TCOON, TCIOFF, TCION };
	unsigned int roll = between(g, 0, 99);

	if (roll < 44) {
		add_burst(g, TYPE, put_key);
	} else if (roll < 63) {
		add_number(g, g->awaits && chance(g, 70) ? AWAIT : READ, PICK(g, sizes));
	} else if (roll < 74) {
		add_burst(g, WRITE, put_text);
	} else if (roll < 86) {
		add_later_stty(g);
	} else if (roll < 90) {
		put_key(g);
		add_text(g, INJECT);
	} else if (roll < 94) {
		add_number(g, FLOW, PICK(g, flows));
	} else if (roll < 97) {
		add_number(g, FLUSH, between(g, TCIFLUSH, TCIOFLUSH));
	} else if (roll < 98) {
		add_number(g, FAR_FLUSH, between(g, TCIFLUSH, TCIOFLUSH));
	} else {
		add_number(g, PACKET, chance(g, 70));
	}
}

static void add_step_behind_paste(struct generator *g)
{
	unsigned int roll = between(g, 0, 99);

	if (roll < 35)
		add_number(g, DRAIN, between(g, 1, 6000));
	else if (roll < 70)
		add_later_stty(g);
	else
		add_step(g);
}

/* Brings out what is still held: stopped echo, and the unfinished line. */
static void add_ending(struct generator *g, unsigned int pastes)
{
	add_number(g, READ, MAX_STEP_BYTES);
	if (g->floods)
		add_number(g, READ, MAX_STEP_BYTES);
	script_add(g->script, STTY, 0, BYTES(" -icanon -ixon min 1"));
	while (pastes--)
		add_number(g, DRAIN, MAX_STEP_BYTES);
	add_number(g, READ, MAX_STEP_BYTES);
}

void generate(struct script *script, uint64_t seed, size_t ring_size)
{
	struct generator g = { .random = { seed }, .script = script };
	unsigned int steps = between(&g, 3, 14);
	unsigned int flood_at = between(&g, 0, 2), pastes;

	script->count = 0;
	stty_apply(&g.termios, "sane");
	g.utf8 = chance(&g, 40);
	g.floods = chance(&g, 40);
	g.pastes = g.floods && chance(&g, 50);
	pastes = g.pastes ? between(&g, 1, 6) : 0;
	g.awaits = chance(&g, 25) && !g.floods;
	if (chance(&g, ring_size == N_TTY_RING_SIZE ? 15 : 1))
		add_number(&g, ADVANCE, ring_size - between(&g, 1, 40));
	if (chance(&g, 12))
		add_number(&g, PACKET, 1);
	add_first_stty(&g);
	for (unsigned int i = 0; i < pastes; i++)
		add_paste(&g);
	for (unsigned int i = 0; i < steps; i++) {
		if (g.floods && !pastes && i == flood_at)
			add_flood(&g);
		if (pastes)
			add_step_behind_paste(&g);
		else
			add_step(&g);
	}
	add_ending(&g, pastes);
}
