/* SPDX-License-Identifier: GPL-2.0 */
/* What each input byte means under a termios. */
#ifndef NRING_RULES_H
#define NRING_RULES_H

#include <linux/ctype.h>
#include <linux/termios.h>

#include "scan.h"

enum nring_action {
	NRING_PLAIN,		/* stored and echoed as it is, so copied in runs */
	NRING_DATA,		/* stored, but translated, doubled or echoed as ^X */
	NRING_RETURN,		/* a CR stored and echoed as NL, outside canonical mode */
	NRING_IGNORE,
	NRING_NEWLINE,
	NRING_EOF,
	NRING_EOL,
	NRING_ERASE,
	NRING_WERASE,
	NRING_KILL,
	NRING_REPRINT,
	NRING_DISCARD,
	/* The keys: what lookahead has to follow. From START on they are urgent. */
	NRING_LNEXT,
	NRING_START,
	NRING_STOP,
	NRING_INTR,
	NRING_QUIT,
	NRING_SUSP,
};

#define NRING_FIRST_KEY		NRING_LNEXT
#define NRING_FIRST_URGENT	NRING_START

/* @value is the byte after translation. */
struct nring_meaning {
	u8 action;
	u8 value;
};

/**
 * struct nring_rules - a termios, compiled
 * @termios: the source
 * @action: an enum nring_action for each byte
 * @value: its translation
 * @not_plain: finds bytes that end a run
 * @keys: finds keys
 * @echoing: input is echoed
 * @secret: input may be a password
 * @any_key_starts: IXANY is in force
 */
struct nring_rules {
	struct ktermios termios;
	u8 action[256];
	u8 value[256];
	struct nring_sieve not_plain;
	struct nring_sieve keys;
	bool echoing;
	bool secret;
	bool any_key_starts;
};

bool nring_rules_compile(struct nring_rules *rules, const struct ktermios *termios);
u8 nring_rules_fold(const struct ktermios *termios, u8 byte);
struct nring_meaning nring_rules_classify(const struct ktermios *key_termios,
					  const struct ktermios *termios, u8 byte);

static inline bool nring_rules_break_signals(const struct ktermios *termios)
{
	return (termios->c_iflag & (IGNBRK | BRKINT)) == BRKINT;
}

/* Whether @value is stored twice, to tell it from the start of an error mark. */
static inline bool nring_rules_doubles(const struct ktermios *termios, u8 value)
{
	return value == 0xff && (termios->c_iflag & PARMRK) && !(termios->c_lflag & EXTPROC);
}

/* Whether the echo of @value is the byte itself, sent through the output rules. */
static inline bool nring_echoes_as_text(const struct ktermios *termios, u8 value)
{
	if (iscntrl(value))
		return value == '\t' || !(termios->c_lflag & ECHOCTL);
	return value != 0xff;
}

#endif
