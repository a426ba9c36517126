// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "stty.h"

#define INPUT(mask)		{ #mask, offsetof(struct termios, c_iflag), mask }
#define OUTPUT(mask)		{ #mask, offsetof(struct termios, c_oflag), mask }
#define CONTROL(mask)		{ #mask, offsetof(struct termios, c_cflag), mask }
#define LOCAL(mask)		{ #mask, offsetof(struct termios, c_lflag), mask }

static const struct flag {
	const char *name;
	size_t offset;
	tcflag_t mask;
} flags[] = {
	INPUT(IGNBRK), INPUT(BRKINT), INPUT(IGNPAR), INPUT(PARMRK), INPUT(INPCK),
	INPUT(ISTRIP), INPUT(INLCR), INPUT(IGNCR), INPUT(ICRNL), INPUT(IUCLC),
	INPUT(IXON), INPUT(IXANY), INPUT(IXOFF), INPUT(IMAXBEL), INPUT(IUTF8),
	OUTPUT(OPOST), OUTPUT(OLCUC), OUTPUT(ONLCR), OUTPUT(OCRNL), OUTPUT(ONOCR),
	OUTPUT(ONLRET), OUTPUT(OFILL), OUTPUT(OFDEL), OUTPUT(XTABS),
	CONTROL(CSTOPB), CONTROL(CREAD), CONTROL(PARENB), CONTROL(PARODD),
	CONTROL(HUPCL), CONTROL(CLOCAL), CONTROL(CRTSCTS),
	LOCAL(ISIG), LOCAL(ICANON), LOCAL(XCASE), LOCAL(ECHO), LOCAL(ECHOE),
	LOCAL(ECHOK), LOCAL(ECHONL), LOCAL(NOFLSH), LOCAL(TOSTOP), LOCAL(ECHOCTL),
	LOCAL(ECHOPRT), LOCAL(ECHOKE), LOCAL(FLUSHO), LOCAL(PENDIN), LOCAL(IEXTEN),
	LOCAL(EXTPROC),
	{}
};

static const struct character {
	const char *name;
	int index;
	cc_t sane;
} characters[] = {
	{ "intr", VINTR, CINTR },	{ "quit", VQUIT, CQUIT },
	{ "erase", VERASE, CERASE },	{ "kill", VKILL, CKILL },
	{ "eof", VEOF, CEOF },		{ "eol", VEOL },
	{ "eol2", VEOL2 },		{ "swtch", VSWTC },
	{ "start", VSTART, CSTART },	{ "stop", VSTOP, CSTOP },
	{ "susp", VSUSP, CSUSP },	{ "rprnt", VREPRINT, CREPRINT },
	{ "werase", VWERASE, CWERASE },	{ "lnext", VLNEXT, CLNEXT },
	{ "discard", VDISCARD, CDISCARD },
	{ "min", VMIN, 1 },		{ "time", VTIME },
	{}
};

static tcflag_t *field_of(const struct termios *termios, const struct flag *flag)
{
	return (tcflag_t *)((char *)termios + flag->offset);
}

static bool is_count(const struct character *character)
{
	return character->index == VMIN || character->index == VTIME;
}

static void make_sane(struct termios *termios)
{
	termios->c_iflag = ICRNL | IXON;
	termios->c_oflag = OPOST | ONLCR;
	termios->c_lflag = ISIG | ICANON | ECHO | ECHOE | ECHOK | ECHOCTL | ECHOKE | IEXTEN;
	for (const struct character *c = characters; c->name; c++)
		termios->c_cc[c->index] = c->sane;
}

static bool set_character(struct termios *termios, const struct character *character,
			  const char *value)
{
	unsigned long number;
	char *end = "";

	if (!value)
		return false;
	if (!strcmp(value, "undef"))
		number = _POSIX_VDISABLE;
	else if (value[0] == '^' && strlen(value) == 2)
		number = toupper(value[1]) ^ 0x40;
	else if (!value[1] && !is_count(character))
		number = (unsigned char)value[0];
	else
		number = strtoul(value, &end, 0);
	termios->c_cc[character->index] = number;
	return !*end && number <= 0xff;
}

static bool apply_word(struct termios *termios, const char *word, char **rest)
{
	bool off = word[0] == '-';

	for (const struct flag *flag = flags; flag->name; flag++) {
		if (strcasecmp(word + off, flag->name))
			continue;
		*field_of(termios, flag) &= ~flag->mask;
		*field_of(termios, flag) |= off ? 0 : flag->mask;
		return true;
	}
	for (const struct character *c = characters; c->name; c++) {
		if (!strcmp(word, c->name))
			return set_character(termios, c, strtok_r(NULL, " ", rest));
	}
	if (!strcmp(word, "sane"))
		make_sane(termios);
	else if (!strcmp(word, "raw"))
		cfmakeraw(termios);
	else
		return false;
	return true;
}

bool stty_apply(struct termios *termios, const char *words)
{
	char *rest, *word = strtok_r(strdupa(words), " ", &rest);

	for (; word; word = strtok_r(NULL, " ", &rest)) {
		if (!apply_word(termios, word, &rest)) {
			fprintf(stderr, "# bad setting \"%s\" in \"%s\"\n", word, words);
			return false;
		}
	}
	return true;
}

size_t stty_setting_length(const char *words)
{
	const char *name = words + strspn(words, " ");
	const char *end = strchrnul(name, ' ');

	for (const struct character *c = characters; *end && c->name; c++) {
		if (!strncmp(name, c->name, end - name) && !c->name[end - name])
			return strchrnul(end + 1, ' ') - words;
	}
	return end - words;
}

void stty_print(FILE *out, const struct termios *from, const struct termios *to)
{
	for (const struct flag *flag = flags; flag->name; flag++) {
		tcflag_t wanted = *field_of(to, flag) & flag->mask;

		if (wanted == (*field_of(from, flag) & flag->mask))
			continue;
		fputs(wanted ? " " : " -", out);
		for (const char *letter = flag->name; *letter; letter++)
			fputc(tolower(*letter), out);
	}
	for (const struct character *c = characters; c->name; c++) {
		cc_t value = to->c_cc[c->index];

		if (value == from->c_cc[c->index])
			continue;
		if (is_count(c))
			fprintf(out, " %s %u", c->name, value);
		else if (value == _POSIX_VDISABLE)
			fprintf(out, " %s undef", c->name);
		else if (iscntrl(value))
			fprintf(out, " %s ^%c", c->name, value ^ 0x40);
		else
			fprintf(out, isalpha(value) ? " %s %c" : " %s %#x", c->name, value);
	}
}
