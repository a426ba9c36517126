// SPDX-License-Identifier: GPL-2.0
#include "stty.h"

#define IFLAG(bits)	{ #bits, offsetof(struct ktermios, c_iflag), bits }
#define OFLAG(bits)	{ #bits, offsetof(struct ktermios, c_oflag), bits }
#define CFLAG(bits)	{ #bits, offsetof(struct ktermios, c_cflag), bits }
#define LFLAG(bits)	{ #bits, offsetof(struct ktermios, c_lflag), bits }

static const struct flag {
	const char *name;
	size_t offset;
	tcflag_t bits;
} flags[] = {
	IFLAG(IGNBRK), IFLAG(BRKINT), IFLAG(IGNPAR), IFLAG(PARMRK), IFLAG(INPCK),
	IFLAG(ISTRIP), IFLAG(INLCR), IFLAG(IGNCR), IFLAG(ICRNL), IFLAG(IUCLC), IFLAG(IXON),
	IFLAG(IXANY), IFLAG(IXOFF), IFLAG(IMAXBEL), IFLAG(IUTF8),
	OFLAG(OPOST), OFLAG(ONLCR), OFLAG(OCRNL), OFLAG(ONOCR), OFLAG(ONLRET), OFLAG(OLCUC),
	OFLAG(XTABS),
	LFLAG(ISIG), LFLAG(ICANON), LFLAG(IEXTEN), LFLAG(EXTPROC), LFLAG(NOFLSH),
	LFLAG(FLUSHO), LFLAG(TOSTOP), LFLAG(ECHO), LFLAG(ECHOE), LFLAG(ECHOK), LFLAG(ECHOKE),
	LFLAG(ECHONL), LFLAG(ECHOCTL), LFLAG(ECHOPRT),
	CFLAG(CRTSCTS),
};

static const char *const characters[NCCS] = {
	[VINTR] = "intr", [VSTART] = "start", [VSTOP] = "stop", [VERASE] = "erase",
	[VWERASE] = "werase", [VKILL] = "kill", [VEOL] = "eol", [VEOL2] = "eol2",
	[VMIN] = "min", [VTIME] = "time",
};

static tcflag_t *field_of(struct ktermios *termios, const struct flag *flag)
{
	return (void *)termios + flag->offset;
}

static bool set_flag(struct ktermios *termios, const char *word)
{
	bool off = *word == '-';
	const struct flag *flag;

	for (flag = flags; flag < flags + ARRAY_SIZE(flags); flag++) {
		if (strcasecmp(word + off, flag->name))
			continue;
		*field_of(termios, flag) &= ~flag->bits;
		*field_of(termios, flag) |= off ? 0 : flag->bits;
		return true;
	}
	return false;
}

static bool set_character(struct ktermios *termios, const char *name, const char *value)
{
	unsigned int index;

	for (index = 0; index < NCCS; index++)
		if (characters[index] && !strcmp(name, characters[index]))
			return !kstrtou8(value, 0, &termios->c_cc[index]);
	return false;
}

void stty(struct kunit *test, struct ktermios *termios, const char *words)
{
	char copy[128], *rest = copy, *value;

	KUNIT_ASSERT_GE(test, strscpy(copy, words, sizeof(copy)), 0);
	while ((value = strsep(&rest, " "))) {
		const char *name = strsep(&value, "=");
		bool known = value ? set_character(termios, name, value) : set_flag(termios, name);

		KUNIT_ASSERT_TRUE_MSG(test, known || !*name, "unknown setting %s", name);
	}
}

/* For going through every flag. False once there are no more. */
bool stty_toggle(struct ktermios *termios, unsigned int nth_flag)
{
	if (nth_flag >= ARRAY_SIZE(flags))
		return false;
	*field_of(termios, &flags[nth_flag]) ^= flags[nth_flag].bits;
	return true;
}
